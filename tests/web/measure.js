// node tests/web/measure.js PAGE...: how long each page takes to show its first line.

import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const RUNS = 5;
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
});
const system = await browser.newBrowserCDPSession();

/** The seconds that each of the browser's processes has used, by its id. */
async function processorTimes() {
  const { processInfo } = await system.send("SystemInfo.getProcessInfo");
  return new Map(processInfo.map(({ id, cpuTime }) => [id, cpuTime]));
}

/** Milliseconds on the clock and on the processors, in a new profile. */
async function measure(path) {
  const page = await browser.newPage({ reducedMotion: "reduce" });
  await page.addInitScript(() => {
    window.firstLine = new Promise((shown) => {
      addEventListener("fate:line", () => requestAnimationFrame(() => shown(performance.now())));
    });
  });
  // A new window has work of its own to finish.
  await page.waitForTimeout(2000);
  const before = await processorTimes();
  await page.goto(pathToFileURL(path).href);
  const clock = await page.evaluate(() => window.firstLine);
  let processor = 0;
  for (const [id, time] of await processorTimes()) processor += time - (before.get(id) ?? 0);
  await page.close();
  return [clock, 1000 * processor];
}

for (const path of process.argv.slice(2)) {
  const runs = [];
  while (runs.length < RUNS) runs.push(await measure(path));
  const median = (column) => runs.map((run) => run[column]).sort((a, b) => a - b)[RUNS >> 1];
  console.log(
    `${path}: ${median(0).toFixed()} ms, and ${median(1).toFixed()} ms of processor time`,
  );
}
await browser.close();
