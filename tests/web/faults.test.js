import assert from "node:assert/strict";
import { test } from "node:test";

import { onDisk, open } from "./reader.js";

const TRIALS = onDisk("trials.html");

test("a fault is shown with its place, and can be undone", async (t) => {
  const reader = await open(t, TRIALS);
  const opening = await reader.screen();
  await reader.click("A fault");
  assert.match(await reader.text("#story"), /Before the fault\.$/);
  const report = /^trials\.fate:\d+:\d+: division by zero\n {2}visited from trials\.fate:\d+:\d+$/;
  assert.match(await reader.text(".fault pre"), report);
  await reader.passesAxe();
  await reader.click("Undo");
  assert.deepEqual(await reader.screen(), opening);
});

test("endless recursion is a fault", async (t) => {
  const reader = await open(t, TRIALS);
  await reader.click("Endless recursion");
  assert.match(
    await reader.text(".fault pre"),
    /^trials\.fate:\d+:\d+: lambdas are nested \d+ calls/,
  );
});

for (const trial of ["An endless loop", "A long computation"]) {
  test(`${trial.toLowerCase()} leaves the page alive, and can be undone`, async (t) => {
    const reader = await open(t, TRIALS);
    const opening = await reader.screen();
    await reader.button(trial).click();
    await reader.sees("#status", "Working…");
    await reader.click("Undo");
    assert.deepEqual(await reader.screen(), opening);
    assert.equal(await reader.text("#status"), "Undone.");
    await reader.click("Counting");
    assert.match(await reader.text("#story"), /You have taken 0 steps/);
  });
}

test("after the engine itself fails, undo goes back to the last question", async (t) => {
  const reader = await open(t, TRIALS);
  await reader.click("Counting");
  const before = await reader.screen();
  await reader.page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function () {
      Worker.prototype.postMessage = postMessage;
      this.postMessage(null);
    };
  });
  await reader.click("Step on");
  assert.match(await reader.text(".fault pre"), /TypeError/);
  await reader.click("Undo");
  assert.deepEqual(await reader.screen(), before);
  await reader.click("Step on");
  assert.match(await reader.text("#story"), /You have taken 1 steps/);
});

test("endless text comes a part at a time", async (t) => {
  const reader = await open(t, TRIALS);
  await reader.click("A flood");
  assert.equal((await reader.texts(".line")).at(-1), "Drop 200.");
  for (let parts = 0; parts < 4; parts++) await reader.click("Continue");
  const lines = await reader.texts(".line");
  assert.deepEqual([lines.length, lines.at(-1)], [600, "Drop 1000."]);
  await reader.click("Undo");
  assert.equal((await reader.texts(".line")).at(-1), "Drop 800.");
});

test("a browser that cannot run the story says so", async (t) => {
  const reader = await open(t, null, { prepare: () => delete window.Worker });
  await reader.page.goto(TRIALS);
  await reader.sees(".fault", "could not be started in this browser");
});
