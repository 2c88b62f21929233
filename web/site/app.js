// The page's state, which the address holds, and its questions to the library.

import { byId, showConstraint, showManifest, showTools } from "./view.js";

/** A list with more characters is kept out of the text field, which would be slow, and out of the address. */
const LONGEST_SHOWN = 4000;
const OPENING = "d=terraform&c=~%3E1.2&v=1.2.9,1.9.0,2.0.0,1.5.0-rc.1";
const CHART = `apiVersion: v2
name: shop
version: 1.4.0
kubeVersion: ">=1.25"
dependencies:
  - name: redis
    version: ">=19.0.0 && <21.0.0"
    repository: oci://registry.example/charts
`;
const FIELDS = { d: "dialect", c: "constraint", v: "versions", to: "target", f: "name", m: "manifest" };

const state = { d: "", c: "", v: "", to: "npm", f: "Chart.yaml", m: CHART, tab: "" };
const worker = new Worker("worker.js");

/** One question is open at a time. @type {(request: object) => Promise<any>} */
const ask = (request) =>
  new Promise((resolve) => {
    worker.addEventListener("message", ({ data }) => resolve(data), { once: true });
    worker.postMessage(request);
  });

/** @type {(failure?: string) => void} */
function report(failure) {
  Object.assign(byId("failure"), { hidden: !failure, textContent: failure ?? "" });
}

const tools = await ask({ ask: "tools" });
let isBusy = false;
let isStale = false;

/** Answers for the present state. Changes that come in the meantime are answered together. */
async function refresh() {
  isStale = true;
  if (isBusy) return;
  isBusy = true;
  document.body.ariaBusy = "true";
  while (isStale) {
    isStale = false;
    const { d: dialect, c: constraint, v: versions, to: target, f: name, m: text, tab } = state;
    const answer = await ask(tab ? { ask: "manifest", name, text } : { dialect, constraint, versions, target });
    report(answer.failure);
    if (answer.failure || isStale) continue;
    if (tab) showManifest(answer, change);
    else showConstraint(answer, tools, change);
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
  for (const [view, isOpen] of Object.entries({ constraint: !state.tab, manifest: Boolean(state.tab) })) {
    byId(`${view}-view`).hidden = !isOpen;
    byId(`show-${view}`).ariaPressed = String(isOpen);
  }
  void refresh();
}

/** @type {(key: keyof state, value: string) => void} */
function change(key, value) {
  state[key] = value;
  const { d, c, to, tab } = state;
  const v = state.v.length > LONGEST_SHOWN ? "" : state.v.trim().replaceAll(/[\s,]+/g, ",");
  const kept = Object.entries({ d, c, v, to: to === "npm" ? "" : to, tab }).filter(([, text]) => text && text.length <= LONGEST_SHOWN);
  showState();
  history.replaceState(null, "", `#${String(new URLSearchParams(kept)).replaceAll("%2C", ",")}`);
}

function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1) || OPENING);
  // No version holds a space, so a plus sign in one stands for itself.
  const versions = new URLSearchParams((location.hash.slice(1) || OPENING).replaceAll("+", "%2B")).get("v") ?? "";
  const [d, c, to, tab] = [given.get("d") ?? "universal", given.get("c") ?? "", given.get("to") ?? "npm", given.get("tab") ?? ""];
  Object.assign(state, { d, c, v: versions.replaceAll(",", ", "), to, tab });
  showState();
}

if (tools.failure) {
  report(tools.failure);
} else {
  showTools(tools);
  for (const [key, id] of Object.entries(FIELDS)) {
    byId(id).addEventListener("input", () => change(/** @type {keyof FIELDS} */ (key), byId(id).value));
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
  addEventListener("hashchange", readAddress);
  readAddress();
}
