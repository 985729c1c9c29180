import assert from "node:assert/strict";
import { test } from "node:test";

import { onDisk, open } from "./reader.js";

const TRIALS = onDisk("trials.html");

test("speakers, effects, greyed options and prompts are shown", async (t) => {
  const reader = await open(t, TRIALS);
  await reader.click("Looks");
  assert.equal(await reader.text(".speaker-ann.tag-mood .speaker"), "Ann");
  assert.equal(await reader.text("strong.effect-bold"), "bold");
  assert.equal(await reader.text(".effect-wobble-3"), "wobbling");
  assert.equal(await reader.style(".effect-colour-red", "color"), "rgb(179, 38, 30)");
  assert.equal(await reader.text(".assertion"), "Assertion failed: Zero is not one.");
  assert.deepEqual(await reader.texts(".option"), ["1Go on", "Pay the fare", "2knock 3"]);
  assert.ok(await reader.button("Pay the fare").isDisabled());
  await reader.passesAxe();

  await reader.press("2");
  assert.equal(await reader.text("#hint"), "(a whole number from 1 to 9223372036854775807)");
  await reader.page.keyboard.type("many\n");
  await reader.sees("#hint", "The answer must be a whole number from 1 to");
  assert.equal(await reader.page.locator("#answer").inputValue(), "many");
  await reader.passesAxe();
  await reader.answer("9007199254740993");
  await reader.answer("0.25");
  assert.match(await reader.text("#story"), /knocks\.[^]*That is 9007199254740993 and 0\.25\.$/);
  await reader.passesAxe();
});

test("Tab and Enter take an option, and a double click takes only one", async (t) => {
  const reader = await open(t, TRIALS);
  for (let tabs = 0; tabs < 3; tabs++) await reader.page.keyboard.press("Tab");
  await reader.press("Enter");
  await reader.page.keyboard.press("Tab");
  await reader.press("Enter");
  await reader.step(() => reader.button("Step on").dblclick({ delay: 60 }));
  assert.deepEqual(await reader.texts(".answer"), ["Counting", "Step on", "Step on"]);
});

test("hostile prose and answers stay text, through a reload too", async (t) => {
  const name = `"><img src=x onerror="wasHacked = true">{name}</script>`;
  const reader = await open(t, TRIALS);
  await reader.click("Hostile prose");
  assert.equal(await reader.text("#question label"), "<b>Your name?</b>");
  await reader.answer(name);
  await reader.openMenu();
  await reader.page.locator("#save-name").fill(name);
  await reader.button("Save").click();
  assert.equal(await reader.text("#menu-status"), `Saved as ${name}.`);
  await reader.reload();
  await reader.openMenu();

  assert.match(await reader.text("#story"), /<script>window.wasHacked = true<\/script> <img /);
  assert.equal(await reader.text(".spoken"), `${name} I am ${name}.`);
  assert.equal(await reader.text(".option .label"), `<i>${name}</i>`);
  assert.equal(await reader.text("#saves bdi"), name);
  assert.equal(await reader.page.locator("img, i, main script, main [style]").count(), 0);
  assert.equal(await reader.page.evaluate(() => window.wasHacked), undefined);
});

test("an author's title, style and script take effect", async (t) => {
  const reader = await open(t, onDisk("dressed.html"));
  const heard = () => reader.page.evaluate(() => window.heard);
  assert.equal(await reader.page.title(), '</title><i>Trials</i> & "more"');
  await reader.click("Looks");
  assert.equal(await reader.style(".effect-wobble", "letter-spacing"), "3px");
  assert.equal(await reader.style(".spoken", "font-style"), "italic");
  assert.equal(await reader.style(".speaker", "text-transform"), "none");
  assert.deepEqual(await heard(), [{ name: "picture", args: ["gull"], replayed: false }]);
  const line = await reader.page.evaluate(() => window.lastLine);
  assert.deepEqual([line.speaker.id, line.tags], ["ann", [{ tag: "mood", args: ["wary"] }]]);

  await reader.reload();
  assert.deepEqual(await heard(), [{ name: "picture", args: ["gull"], replayed: true }]);
  assert.equal(await reader.text(".command-picture figure"), "<!--</script>gull");
  await reader.openMenu();
  await reader.click("Start again");
  assert.equal(await reader.page.locator("figure").count(), 0);
});

test("the size and the colours are remembered", async (t) => {
  const reader = await open(t, TRIALS, { colorScheme: "light" });
  const size = parseFloat(await reader.style(".line", "font-size"));
  await reader.openMenu();
  await reader.page.getByLabel("Text size").fill("150");
  await reader.page.getByLabel("Colours").selectOption("Dark");
  await reader.reload();
  assert.equal(parseFloat(await reader.style(".line", "font-size")), size * 1.5);
  assert.equal(await reader.style("body", "background-color"), "rgb(23, 25, 29)");
});

test("nothing moves for a reader who asks for that", async (t) => {
  const reader = await open(t, TRIALS, { reducedMotion: "no-preference" });
  assert.equal(await reader.style(".line", "animation-name"), "arrive");
  await reader.page.emulateMedia({ reducedMotion: "reduce" });
  assert.equal(await reader.style(".line", "animation-name"), "none");
  assert.equal(await reader.style("html", "scroll-behavior"), "auto");
});

test("the page follows the browser's language, and its direction", async (t) => {
  const reader = await open(t, TRIALS, { locale: "ar-EG" });
  assert.equal(await reader.text(".line"), "أهلاً بك في الاختبارات.");
  assert.equal(await reader.page.locator("html").getAttribute("lang"), "ar");
  assert.equal(await reader.style(".option", "direction"), "rtl");
  assert.equal(await reader.text("#undo"), "تراجع");
  assert.equal(await reader.page.locator("#close-menu").getAttribute("lang"), "en");
  await reader.passesAxe();

  const stranger = await open(t, TRIALS, { locale: "fi" });
  assert.equal(await stranger.text(".line"), "Welcome to the trials.");
});

test("a change of language shows the turn again, and is remembered", async (t) => {
  const reader = await open(t, TRIALS);
  await reader.click("Counting");
  const [roll] = (await reader.text("#story")).match(/\d{3,}/);
  await reader.openMenu();
  assert.deepEqual(await reader.texts("#language option"), ["English", "العربية", "עברית"]);
  await reader.step(() => reader.page.locator("#language").selectOption("he"));
  await reader.page.keyboard.press("Escape");
  assert.equal(await reader.text(".line[lang=he][dir=rtl]"), `צעדים: 0. הטלה: ${roll}.`);
  assert.equal(await reader.text(".line[lang=en][dir=ltr]"), "Welcome to the trials.");

  await reader.step(() => reader.page.locator("#undo").click());
  assert.equal(await reader.text(".line"), "ברוכים הבאים למבחנים.");
  await reader.reload();
  assert.equal(await reader.style("html", "direction"), "rtl");
});
