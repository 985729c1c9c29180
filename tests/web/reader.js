// A reader at a browser, with the pages that `build` has made.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, before } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import axe from "axe-core";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BUILT = join(ROOT, "target/web");

let browser;
let server;

before(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  server = createServer(async (request, response) => {
    const html = await readFile(join(BUILT, request.url)).catch(() => undefined);
    response.writeHead(html ? 200 : 404, { "content-type": "text/html" }).end(html);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
});

after(async () => {
  await browser.close();
  server.close();
});

export const onDisk = (name) => pathToFileURL(join(BUILT, name)).href;
export const onSite = (name, host = "127.0.0.1") =>
  `http://${host}:${server.address().port}/${name}`;

/** Opens a page in a new profile. The test fails if the page throws, or asks for any other file. */
export async function open(test, url, { prepare, ...options } = {}) {
  const context = await browser.newContext({ reducedMotion: "reduce", locale: "en", ...options });
  if (prepare) await context.addInitScript(prepare);
  const page = await context.newPage();
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  context.on("request", (request) => {
    const isOwn = request.isNavigationRequest() || request.url().startsWith("blob:");
    if (!isOwn) problems.push(`asked for ${request.url()}`);
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(problems, []);
  });
  const reader = new Reader(page);
  if (url) await reader.visit(url);
  return reader;
}

export class Reader {
  constructor(page) {
    this.page = page;
  }

  async visit(url) {
    await this.page.goto(url);
    await this.page.waitForSelector("#question[data-wait]");
  }

  reload() {
    return this.visit(this.page.url());
  }

  /** Does something, and waits until the story has gone on to a new wait. */
  async step(act) {
    await this.page.evaluate(() => {
      window.lastWait = document.querySelector("#question > *");
    });
    await act();
    await this.page.waitForFunction(() => {
      const wait = document.querySelector("#question > *");
      return wait && wait !== window.lastWait;
    });
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  click(name) {
    return this.step(() => this.button(name).click());
  }

  press(key) {
    return this.step(() => this.page.keyboard.press(key));
  }

  async answer(text) {
    await this.page.locator("#answer").fill(text);
    await this.press("Enter");
  }

  openMenu() {
    return this.page.locator("#open-menu").click();
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  async text(selector) {
    return (await this.texts(selector)).join("\n");
  }

  /** Waits until an element holds these words. */
  sees(selector, hasText) {
    return this.page.locator(selector, { hasText }).waitFor();
  }

  /** The story so far, and the open question. */
  screen() {
    return this.texts("#story > *, #question .label, #question label");
  }

  style(selector, property) {
    const read = (element, name) => getComputedStyle(element).getPropertyValue(name);
    return this.page.locator(selector).first().evaluate(read, property);
  }

  async download(name) {
    const started = this.page.waitForEvent("download");
    await this.button(name).click();
    return started;
  }

  async passesAxe() {
    await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate(() => window.axe.run());
    const found = violations.flatMap(({ id, nodes }) => nodes.map((it) => `${id}: ${it.html}`));
    assert.deepEqual(found, []);
  }
}
