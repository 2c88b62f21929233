// Runs the library off the page's thread, so that a long list does not hold up typing.

import { ask, startInBrowser } from "./semvm/border.js";

// The readers of manifests are large, so they are in a module that only their own worker loads.
const started = startInBrowser(self.name === "manifest" ? new URL("manifests.wasm", import.meta.url) : undefined);

addEventListener("message", async (/** @type {MessageEvent<object>} */ { data }) => {
  try {
    await started;
    postMessage(ask({ ask: "page", ...data }).value);
  } catch (error) {
    postMessage({ failure: `semvm could not answer: ${error}` });
  }
});
