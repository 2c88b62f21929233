// The entry point in Node.js, which needs no `await`.

import { readFileSync } from "node:fs";

import { start } from "./border.js";

const module = new WebAssembly.Module(readFileSync(new URL("semvm.wasm", import.meta.url)));
start(module, new WebAssembly.Instance(module));

export * from "./api.js";
