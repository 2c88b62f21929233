// The JavaScript side of the border to the WebAssembly, which src/lib.rs describes. It is no part of the API.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} semvm_room
 * @property {(length: number) => number} semvm_answer
 * @property {() => number} semvm_length
 * @property {(slot: number, length: number) => number} semvm_matches
 * @property {(slot: number, rows: number) => number} semvm_mask
 */

/** How many compiled constraints are kept. */
const SLOTS = 16384;
const LEAST_ROOM = 1 << 16;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** @type {WebAssembly.Module} */
let compiled;
/** @type {Exports} */
let library;
/** The input buffer. It has no length once the memory has grown. */
let room = new Uint8Array(0);
/** The constraints get rising tickets, and a ticket's slot is its remainder by `SLOTS`. */
let nextTicket = 0;

/** @type {(module: WebAssembly.Module, instance: WebAssembly.Instance) => void} */
export function start(module, instance) {
  [compiled, library, room] = [module, /** @type {Exports} */ (instance.exports), new Uint8Array(0)];
  nextTicket += SLOTS;
}

/** Starts in a browser, by default with the module that lies beside this file. @type {(address?: URL) => Promise<void>} */
export async function startInBrowser(address = new URL("semvm.wasm", import.meta.url)) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`cannot load ${response.url}: status ${response.status}`);
  const { module, instance } = await WebAssembly.instantiate(await response.arrayBuffer());
  start(module, instance);
}

/** @type {(length: number) => Uint8Array} */
function roomFor(length) {
  if (room.length < length || room.length === 0) {
    const size = Math.max(length, LEAST_ROOM);
    const place = library.semvm_room(size) >>> 0;
    room = new Uint8Array(library.memory.buffer, place, size);
  }
  return room;
}

/** @type {(place: number) => Uint8Array} */
const output = (place) => new Uint8Array(library.memory.buffer, place >>> 0, library.semvm_length() >>> 0);

/** Half of a surrogate pair is no text to Rust, so it goes as U+FFFD. @type {(json: string) => string} */
const wellFormed = (json) => json.replace(/\\\\|\\ud[89a-f]../g, (escape) => (escape === "\\\\" ? escape : "\ufffd"));

/** Puts a question to the library. @type {(request: object) => any} */
export function ask(request) {
  const bytes = encoder.encode(wellFormed(JSON.stringify(request)));
  try {
    roomFor(bytes.length).set(bytes);
    return JSON.parse(decoder.decode(output(library.semvm_answer(bytes.length))));
  } catch (error) {
    // A trap, as when memory runs out, leaves the instance in no known state.
    start(compiled, new WebAssembly.Instance(compiled));
    throw error;
  }
}

/** A ticket for the slot that has gone longest without a new constraint. @type {() => number} */
export const takeTicket = () => nextTicket++;

/** The slot of a ticket, or -1 if another has taken it since. @type {(ticket: number) => number} */
export const slotOf = (ticket) => (nextTicket - ticket <= SLOTS ? ticket % SLOTS : -1);

/** 1 or 0 for whether the text matches. It is -1 if it is no version or is not ASCII. @type {(slot: number, text: string) => number} */
export function matchOne(slot, text) {
  const bytes = roomFor(text.length);
  let seen = 0;
  for (let at = 0; at < text.length; at++) seen |= bytes[at] = text.charCodeAt(at);
  return seen < 0x80 ? library.semvm_matches(slot, text.length) : -1;
}

/** Writes the offsets of the items and then their text, and says whether there was room. @type {(items: readonly unknown[], bytes: Uint8Array) => boolean} */
function writeRows(items, bytes) {
  const head = 4 * (items.length + 1);
  const offsets = new DataView(bytes.buffer, bytes.byteOffset, head);
  let end = head;
  offsets.setUint32(0, 0, true);
  for (let row = 0; row < items.length; row++) {
    const text = items[row];
    if (typeof text === "string") {
      const { length } = text;
      if (end + 3 * length > bytes.length) return false;
      let seen = 0;
      for (let at = 0; at < length; at++) seen |= bytes[end + at] = text.charCodeAt(at);
      end += seen < 0x80 ? length : encoder.encodeInto(text, bytes.subarray(end)).written;
    }
    offsets.setUint32(4 * row + 4, end - head, true);
  }
  return true;
}

/**
 * A bit for each item that matches, and one for each that is a version. What is not a string counts as no version.
 * @type {(slot: number, items: readonly unknown[]) => [Int32Array, Int32Array]}
 */
export function matchAll(slot, items) {
  let size = 20 * items.length + 4;
  while (!writeRows(items, roomFor(size))) size *= 2;
  const words = new Int32Array(output(library.semvm_mask(slot, items.length)).slice().buffer);
  return [words.subarray(0, words.length / 2), words.subarray(words.length / 2)];
}
