// The page's side of the story's module, which runs in a worker.

import { fromBase64 } from "./base64.js";
import { byId } from "./dom.js";
import { unpack } from "./lzma.js";

/** @import { Message } from "./types.js" */

export function drawSeed() {
  return crypto.getRandomValues(new Uint32Array(1))[0];
}

export function unpackModule() {
  return unpack(fromBase64(byId("module").textContent)).buffer;
}

export class Engine {
  /** After a failure, such as a lack of memory, the module's state cannot be trusted. */
  hasFailed = false;
  #worker;
  /** @type {{ resolve: (reply: Uint8Array<ArrayBuffer>) => void, reject: (error: Error) => void }[]} */
  #waiting = [];

  /** @param {ArrayBuffer} code */
  constructor(code) {
    const script = new Blob([byId("worker").textContent], { type: "text/javascript" });
    this.#worker = new Worker(URL.createObjectURL(script));
    this.#worker.addEventListener("message", ({ data }) => {
      if (data.reply) this.#waiting.shift()?.resolve(data.reply);
      else this.#fail(data.failure);
    });
    this.#worker.addEventListener("error", ({ message }) => {
      this.#fail(message || "the browser would not start a worker");
    });
    this.#worker.postMessage({ code, seed: drawSeed() });
  }

  /**
   * @param {string} name
   * @param {string | Uint8Array} argument
   * @returns {Promise<Message[]>}
   */
  async ask(name, argument = "") {
    const reply = new TextDecoder().decode(await this.#send(name, argument));
    return reply.split("\n").flatMap((line) => (line ? [JSON.parse(line)] : []));
  }

  save() {
    return this.#send("save", "");
  }

  /** Whatever it has been asked is never answered. */
  stop() {
    this.#worker.terminate();
    this.#waiting = [];
  }

  /**
   * @param {string} name
   * @param {string | Uint8Array} argument
   * @returns {Promise<Uint8Array<ArrayBuffer>>}
   */
  #send(name, argument) {
    const encoder = new TextEncoder();
    const tail = typeof argument === "string" ? encoder.encode(argument) : argument;
    const request = new Uint8Array(name.length + 1 + tail.length);
    request.set(encoder.encode(`${name} `));
    request.set(tail, name.length + 1);
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      this.#worker.postMessage(request);
    });
  }

  /** @param {string} reason */
  #fail(reason) {
    this.hasFailed = true;
    for (const { reject } of this.#waiting.splice(0)) reject(new Error(reason));
  }
}
