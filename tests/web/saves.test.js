import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { BUILT, Reader, onSite, open } from "./reader.js";

async function count(reader, steps) {
  await reader.click("Counting");
  for (let step = 0; step < steps; step++) await reader.click("Step on");
}

const lastLine = async (reader) => (await reader.texts(".line")).at(-1);

test("play resumes in a new version of the story", async (t) => {
  const reader = await open(t, onSite("trials.html"));
  await count(reader, 2);
  await reader.visit(onSite("edited.html"));
  await reader.press("1");
  assert.match(await lastLine(reader), /^You have taken 3 steps/);
  assert.equal(await reader.text(".option .label"), "Stride on");
});

test("undo takes chance back too", async (t) => {
  const reader = await open(t, onSite("trials.html"));
  await count(reader, 1);
  const rolled = await lastLine(reader);
  await reader.click("Undo");
  await reader.click("Step on");
  assert.equal(await lastLine(reader), rolled);
});

test("a named save is kept, loaded and deleted", async (t) => {
  const reader = await open(t, onSite("trials.html"));
  await count(reader, 1);
  const saved = await reader.screen();
  await reader.openMenu();
  await reader.page.getByLabel("Name for a new save").fill("One step");
  await reader.page.keyboard.press("Enter");
  await reader.page.keyboard.press("Escape");
  await reader.click("Step on");
  await reader.reload();

  await reader.openMenu();
  await reader.click("Load");
  assert.deepEqual(await reader.screen(), saved);
  await reader.click("Undo");
  assert.match(await lastLine(reader), /^You have taken 2 steps/);

  await reader.openMenu();
  await reader.button("Delete").click();
  assert.deepEqual(await reader.texts("#saves bdi"), ["One step"]);
  await reader.button("Really delete?").click();
  assert.deepEqual(await reader.texts("#saves bdi"), []);
});

test("a refused save is explained and kept", async (t) => {
  const reader = await open(t, onSite("trials.html"));
  await count(reader, 2);
  await reader.visit(onSite("usurper.html"));
  assert.match(await reader.text("#warning"), /cannot be resumed: the save is from another story/);
  await reader.passesAxe();
  await reader.answer("Goudie");

  await reader.visit(onSite("trials.html"));
  await reader.openMenu();
  assert.deepEqual(await reader.texts("#saves bdi"), ["Earlier game 2", "Earlier game"]);
  await reader.step(() => reader.button("Load").last().click());
  assert.match(await lastLine(reader), /^You have taken 2 steps/);
});

for (const [what, damage] of [
  ["a record that is cut short", (record) => record.slice(0, 40)],
  ["a save that is cut short", (record) => record.replace(/(?<="save":".{40})[^"]*/, "")],
]) {
  test(`${what} is explained, and play starts again`, async (t) => {
    const reader = await open(t, onSite("trials.html"));
    await count(reader, 0);
    const key = "fate/Trials/automatic";
    const record = damage(await reader.page.evaluate((key) => localStorage[key], key));
    await reader.page.evaluate((entry) => localStorage.setItem(...entry), [key, record]);
    await reader.reload();
    assert.match(await reader.text("#warning"), /not a save|truncated/);
    assert.equal(await lastLine(reader), "Welcome to the trials.");
  });
}

test("a save whose stored text is damaged resumes without it", async (t) => {
  const reader = await open(t, onSite("trials.html"));
  await count(reader, 1);
  await reader.page.evaluate((key) => {
    const log = [null, { type: "text" }, { type: "later" }];
    localStorage[key] = JSON.stringify({ ...JSON.parse(localStorage[key]), log });
  }, "fate/Trials/automatic");
  await reader.reload();
  await reader.click("Step on");
  assert.match(await lastLine(reader), /^You have taken 2 steps/);
});

test("a file that is no save is refused, and play goes on", async (t) => {
  const reader = await open(t, onSite("trials.html"));
  await count(reader, 1);
  await reader.openMenu();
  const file = { name: "notes.txt", mimeType: "text/plain", buffer: Buffer.from("Buy milk") };
  await reader.page.locator("#file").setInputFiles(file);
  await reader.sees("#menu-status", "Cannot load notes.txt: this is not a save of a Fate story.");
  await reader.page.keyboard.press("Escape");
  await reader.click("Step on");
  assert.match(await lastLine(reader), /^You have taken 2 steps/);
});

test("two stories on one site keep their saves apart", async (t) => {
  const pages = ["first/index.html", "second/index.html", "trials.html"];
  const reader = await open(t, onSite("showcase.html"));
  await reader.answer("Goudie");
  for (const [steps, name] of pages.entries()) {
    await reader.visit(onSite(name));
    await count(reader, steps);
  }
  for (const [steps, name] of pages.entries()) {
    await reader.visit(onSite(name));
    assert.match(await lastLine(reader), new RegExp(`^You have taken ${steps} steps`));
  }
  await reader.visit(onSite("showcase.html"));
  assert.match(await reader.text("#story"), /Miss Goudie/);
});

test("full storage is told once, and play goes on", async (t) => {
  const fill = () => {
    for (let size = 1 << 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(key, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  };
  const reader = await open(t, onSite("trials.html"), { prepare: fill });
  assert.match(await reader.text("#warning"), /storage is blocked or full/);
  await reader.button("Close").click();
  await count(reader, 1);
  assert.ok(await reader.page.locator("#warning").isHidden());
  await reader.openMenu();
  await reader.button("Save").click();
  assert.match(await reader.text("#menu-status"), /storage is blocked or full/);
  assert.equal((await reader.download("Save to a file")).suggestedFilename(), "trials.save");
});

// Sites such as itch.io show a game in a frame. A private profile or a strict sandbox denies it storage.
for (const [host, sandbox, isBlocked] of [
  ["127.0.0.1", "allow-scripts allow-same-origin", false],
  ["localhost", "allow-scripts", true],
]) {
  test(`it plays in a frame on ${host} with ${sandbox}`, async (t) => {
    const frame = `<iframe sandbox="${sandbox}" src="${onSite("trials.html")}" width=800 height=600>`;
    writeFileSync(join(BUILT, "host.html"), `<link rel=icon href=data:,>${frame}</iframe>`);
    const { page } = await open(t, null);
    await page.goto(onSite("host.html", host));
    const reader = new Reader(page.frames()[1]);
    await count(reader, 1);
    assert.match(await lastLine(reader), /^You have taken 1 steps/);
    assert.equal(await reader.page.locator("#warning").isVisible(), isBlocked);
  });
}
