// Follows what the user types, and puts the questions to the library.

import { LONGEST_SHOWN, load, save } from "./address.js";
import { byId, showConstraint, showManifest, showTools } from "./view.js";

/** @typedef {import("./address.js").State} State */

const FIELDS = { d: "dialect", c: "constraint", v: "versions", to: "target", f: "name", m: "manifest" };
/** After a pause of this many milliseconds, typing starts a new question, from which Back returns. */
const PAUSE = 2000;

let state = load();
let lastTyped = { key: "", at: 0 };
let isSaved = true;
/** @type {import("./view.js").Tool[]} */
let tools = [];
let [isBusy, isStale] = [true, false];

/** @type {Map<string, Worker>} */
const workers = new Map();

/** Each view has a worker, which starts when it is first needed. @type {(name: string) => Worker} */
function workerOf(name) {
  const known = workers.get(name);
  if (known) return known;
  const worker = new Worker("worker.js", { type: "module", name });
  worker.addEventListener("error", () => report("semvm could not be loaded. Try a reload."));
  workers.set(name, worker);
  byId("loading").hidden = false;
  return worker;
}

/** One question is open at a time. @type {(request: Record<string, string>) => Promise<any>} */
const ask = (request) =>
  new Promise((resolve) => {
    const worker = workerOf(request.view === "manifest" ? "manifest" : "constraint");
    worker.addEventListener("message", ({ data }) => resolve(data), { once: true });
    worker.postMessage(request);
  });

/** @type {(failure?: string) => void} */
function report(failure) {
  byId("loading").hidden = true;
  Object.assign(byId("failure"), { hidden: !failure, textContent: failure ?? "" });
}

/** Answers for the present state. Changes that come in the meantime are answered together. */
async function refresh() {
  isStale = true;
  if (isBusy) return;
  isBusy = true;
  document.body.ariaBusy = "true";
  while (isStale) {
    isStale = false;
    const { d: dialect, c: constraint, v: versions, to: target, f: name, m: text, tab } = state;
    const answer = await ask(tab ? { view: "manifest", name, text } : { dialect, constraint, versions, target });
    report(answer.failure);
    if (answer.failure || isStale) continue;
    if (tab) showManifest(answer, name, tools);
    else showConstraint(answer, tools, (chosen) => change("d", chosen));
  }
  isBusy = false;
  document.body.ariaBusy = "false";
}

function showState() {
  const isHeld = state.v.length > LONGEST_SHOWN;
  for (const [key, id] of Object.entries(FIELDS)) {
    const value = key === "v" && isHeld ? "" : state[/** @type {keyof FIELDS} */ (key)];
    if (key !== "d" && byId(id).value !== value) byId(id).value = value;
  }
  byId("versions").hidden = isHeld;
  byId("held").hidden = !isHeld;
  byId("kept").textContent = isSaved ? "A reload keeps it." : "This browser will not keep it over a reload.";
  byId("left").hidden = !state.left || state.v !== "";
  for (const [view, isOpen] of Object.entries({ constraint: !state.tab, manifest: Boolean(state.tab) })) {
    byId(`${view}-view`).hidden = !isOpen;
    byId(`show-${view}`).ariaPressed = String(isOpen);
  }
  void refresh();
}

/** @type {(key: keyof State, value: string, isTyped?: boolean) => void} */
function change(key, value, isTyped = false) {
  if (state[key] === value) return;
  const goesOn = isTyped && lastTyped.key === key && performance.now() - lastTyped.at < PAUSE;
  lastTyped = { key: isTyped ? key : "", at: performance.now() };
  state = { ...state, [key]: value, left: "" };
  isSaved = save(state, !goesOn);
  showState();
}

for (const [key, id] of Object.entries(FIELDS)) {
  byId(id).addEventListener("input", (event) => change(/** @type {keyof FIELDS} */ (key), byId(id).value, event instanceof InputEvent));
}
byId("versions").addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text") ?? "";
  if (text.length <= LONGEST_SHOWN) return;
  event.preventDefault();
  change("v", text);
});
byId("constraint").addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
byId("release").addEventListener("click", () => change("v", ""));
byId("show-constraint").addEventListener("click", () => change("tab", ""));
byId("show-manifest").addEventListener("click", () => change("tab", "manifest"));
addEventListener("popstate", () => {
  [state, lastTyped] = [load(state), { key: "", at: 0 }];
  showState();
});
// The fields work while the library loads.
showState();

const answer = await ask({ view: "tools" });
report(answer.failure);
if (!answer.failure) {
  showTools((tools = answer));
  isBusy = false;
  showState();
}
