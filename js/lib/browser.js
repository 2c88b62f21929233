// The entry point in browsers and bundlers. An `import` of it waits until the WebAssembly has loaded.

import { startInBrowser } from "./border.js";

await startInBrowser();

export * from "./api.js";
