import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { BUILT, ROOT, onDisk, open } from "./reader.js";

const SHOWCASE = join(ROOT, "examples/showcase");
const PAGE = onDisk("showcase.html");

/** A transcript's line as the page words it, without its effects. */
function plain(line) {
  const words = line.replace(/^(\* \d+|\?[^|]*\||(@\w+ )?\|) /, "");
  return words.replace(/\{\w+\||\}/g, "").replaceAll("\\n", "\n");
}

function paragraphs(reader) {
  return reader.page.locator("#story .line").evaluateAll((lines) =>
    lines.map((line) => {
      const name = line.querySelector(".speaker")?.textContent;
      return line.textContent.slice(name ? name.length + 1 : 0).trim();
    }),
  );
}

function playNatively(options, input) {
  const player = join(BUILT, "showcase");
  return execFileSync(player, ["--transcript", ...options], { input, encoding: "utf8" });
}

const optionsIn = (transcript) =>
  transcript
    .match(/(^\* .*\n)+$(?![^])/m)[0]
    .trim()
    .split("\n");

const transcripts = readdirSync(SHOWCASE).filter((name) => name.endsWith(".transcript"));

test("there is a transcript for each of the four endings", () => {
  const read = (name) => readFileSync(join(SHOWCASE, name), "utf8");
  const endings = transcripts.flatMap((name) => read(name).match(/.*one of four endings/) ?? []);
  assert.ok(new Set(endings).size >= 4);
});

for (const name of transcripts) {
  const transcript = readFileSync(join(SHOWCASE, name), "utf8");
  const locale = transcript.match(/^# --lang (.*)/m)?.[1] ?? "en";

  test(`the page plays ${name} by the keyboard alone`, async (t) => {
    const reader = await open(t, PAGE, { locale });
    const expected = [];
    let options = [];
    for (const line of transcript.split("\n")) {
      if (/^(@\w+ )?\|/.test(line)) expected.push(plain(line));
      if (line.startsWith("* ")) options.push(plain(line));
      if (!line.startsWith("> ")) continue;
      assert.deepEqual(await reader.texts(".option:not([aria-disabled]) .label"), options);
      if (options.length > 0) {
        await reader.press(line.slice(2));
      } else {
        await reader.page.keyboard.type(line.slice(2));
        await reader.press("Enter");
      }
      options = [];
    }
    assert.deepEqual(await paragraphs(reader), expected);
    assert.deepEqual(await reader.texts(".option:not([aria-disabled]) .label"), options);
    assert.equal(await reader.page.locator(".end").isVisible(), transcript.endsWith("\nend\n"));
  });
}

test("the page is under 350 kB", () => {
  const { size } = statSync(join(BUILT, "showcase.html"));
  assert.ok(size < 350_000, `it is ${size} bytes`);
});

test("a reload in mid-story resumes, with the text so far", async (t) => {
  const reader = await open(t, PAGE);
  await reader.answer("Goudie");
  await reader.press("2");
  const before = await reader.screen();
  await reader.reload();
  assert.deepEqual(await reader.screen(), before);
  await reader.click("Ask Mr Pell for more time");
  assert.match(await reader.text("#story"), /Midnight is in the schedule/);
});

test("undo takes back answers, and a restart", async (t) => {
  const reader = await open(t, PAGE);
  const opening = await reader.screen();
  assert.ok(await reader.button("Undo").isDisabled());
  await reader.answer("Goudie");
  const asked = await reader.screen();
  await reader.press("1");
  await reader.click("Undo");
  assert.deepEqual(await reader.screen(), asked);

  await reader.openMenu();
  await reader.click("Start again");
  assert.deepEqual(await reader.screen(), opening);
  await reader.click("Undo");
  assert.deepEqual(await reader.screen(), asked);
  await reader.click("Undo");
  await reader.reload();
  assert.deepEqual(await reader.screen(), opening);
});

test("a save goes to the native player, and another comes back", async (t) => {
  const reader = await open(t, PAGE);
  await reader.answer("Goudie");
  await reader.press("2");
  await reader.openMenu();
  const download = await reader.download("Save to a file");
  assert.equal(download.suggestedFilename(), "main.save");

  const file = join(BUILT, "native.save");
  rmSync(file, { force: true });
  const played = playNatively(["--load", await download.path(), "--save", file], "6\n1\n");
  assert.match(played, /earlier than you do, Miss Goudie/);

  await reader.step(() => reader.page.locator("#file").setInputFiles(file));
  assert.deepEqual(await reader.texts(".option .label"), optionsIn(played).map(plain));
  await reader.press("1");
  const onwards = playNatively(["--load", file], "1\n").match(/^(@\w+ )?\|.*/gm);
  assert.deepEqual(await paragraphs(reader), onwards.map(plain));
});

for (const colorScheme of ["light", "dark"]) {
  for (const width of [1280, 320]) {
    test(`axe finds nothing at ${width} pixels, ${colorScheme}`, async (t) => {
      const reader = await open(t, PAGE, { colorScheme, viewport: { width, height: 720 } });
      await reader.passesAxe();
      await reader.answer("W".repeat(24));
      await reader.press("2");
      await reader.passesAxe();
      await reader.openMenu();
      await reader.button("Save").click();
      await reader.page.locator("#size").fill("180");
      await reader.passesAxe();
      const isTooWide = (element) => element.scrollWidth > element.clientWidth;
      assert.ok(!(await reader.page.locator("html").evaluate(isTooWide)));
      assert.ok(!(await reader.page.locator("#menu").evaluate(isTooWide)));
    });
  }
}

test("on a phone, new text starts in view", async (t) => {
  const reader = await open(t, PAGE, { viewport: { width: 360, height: 560 }, hasTouch: true });
  assert.equal(await reader.page.evaluate(() => scrollY), 0);
  await reader.answer("Goudie");
  await reader.click('"His good jacket? To lift lines?"');
  const bar = await reader.page.locator("#bar").boundingBox();
  const { y } = await reader.page.locator(".answer").last().boundingBox();
  assert.ok(y >= bar.height && y < bar.height + 40, `it is at ${y}`);
});
