// Runs the library off the page's thread, so that a long list does not hold up typing.

/**
 * @typedef {object} Library
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} semvm_room
 * @property {() => number} semvm_answer
 * @property {() => number} semvm_length
 */

const compiled = fetch("semvm.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer()));

/** @returns {Promise<Library>} */
async function start() {
  return /** @type {Library} */ ((await WebAssembly.instantiate(await compiled)).exports);
}

let started = start();

addEventListener("message", async (/** @type {MessageEvent<object>} */ { data }) => {
  try {
    const library = await started;
    const request = new TextEncoder().encode(JSON.stringify(data));
    const room = library.semvm_room(request.length) >>> 0;
    new Uint8Array(library.memory.buffer, room).set(request);
    const answer = library.semvm_answer() >>> 0;
    const bytes = new Uint8Array(library.memory.buffer, answer, library.semvm_length());
    postMessage(JSON.parse(new TextDecoder().decode(bytes)));
  } catch (error) {
    started = start();
    postMessage({ failure: `semvm could not answer: ${error}` });
  }
});
