// Runs the story's module. Nothing can interrupt a computation, so it is kept off the page's thread.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(seed: number) => void} fate_open
 * @property {(length: number) => number} fate_buffer
 * @property {() => number} fate_serve
 */

/** @type {Promise<Exports> | undefined} */
let opened;

/** @param {{ code: ArrayBuffer, seed: number }} opening */
async function instantiate({ code, seed }) {
  const { instance } = await WebAssembly.instantiate(code);
  const story = /** @type {Exports} */ (instance.exports);
  story.fate_open(seed);
  return story;
}

/**
 * @param {Exports} story
 * @param {Uint8Array} request
 */
function serve(story, request) {
  /** @param {number} length */
  const buffer = (length) => {
    // This may grow the memory, so it comes before the view is made. The address arrives signed.
    const address = story.fate_buffer(length) >>> 0;
    return new Uint8Array(story.memory.buffer, address, length);
  };
  buffer(request.length).set(request);
  return buffer(story.fate_serve() >>> 0).slice();
}

// The first message is the module. Each later one is a request, and gets one reply.
addEventListener("message", async ({ data }) => {
  if (!opened) {
    opened = instantiate(data);
    return;
  }
  try {
    postMessage({ reply: serve(await opened, data) });
  } catch (error) {
    postMessage({ failure: String(error) });
  }
});
