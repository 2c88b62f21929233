// The page's state in the browser's history. The address holds what fits, so that a link shows an answer. The
// entry in the history also holds a manifest and a long list, so that Back and a reload keep them.

/**
 * `d` is the dialect, `c` the constraint, `v` the versions, `f` a manifest's name and `m` its text. `left` is set
 * where a link was made without its list.
 * @typedef {{d: string, c: string, v: string, to: string, f: string, m: string, tab: string, left: string}} State
 */

/** A longer text stays out of the address, and a longer list also out of its field, which would be slow. */
export const LONGEST_SHOWN = 4000;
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

/** @type {(manifest?: Pick<State, "f" | "m">) => State} */
export function load({ f, m } = { f: "Chart.yaml", m: CHART }) {
  const hash = location.hash.slice(1) || OPENING;
  const given = new URLSearchParams(hash);
  // No version holds a space, so a plus sign in one stands for itself.
  const versions = new URLSearchParams(hash.replaceAll("+", "%2B")).get("v") ?? "";
  return {
    d: given.get("d") ?? "universal",
    c: given.get("c") ?? "",
    v: given.get("list") ?? versions.replaceAll(",", ", "),
    to: given.get("to") ?? "npm",
    tab: given.get("tab") ?? "",
    left: given.get("left") ?? "",
    f,
    m,
    ...history.state,
  };
}

/** Gives whether the browser took it. With `isNew`, Back leads to the state before. @type {(state: State, isNew: boolean) => boolean} */
export function save(state, isNew) {
  const { d, c, v, to, tab } = state;
  // Bare versions go with commas between them. A tool's output needs its own layout.
  const isBare = !/["{(\t]|: |\//.test(v) && !(v.trim().includes("\n") && /\S[ ,]+\S/.test(v));
  const list = v.length > LONGEST_SHOWN ? { left: "list" } : isBare ? { v: v.trim().replaceAll(/[\s,]+/g, ",") } : { list: v };
  const fields = Object.entries({ d, c, ...list, to: to === "npm" ? "" : to, tab });
  const kept = fields.filter(([, text]) => text && text.length <= LONGEST_SHOWN);
  try {
    history[isNew ? "pushState" : "replaceState"](state, "", `#${String(new URLSearchParams(kept)).replaceAll("%2C", ",")}`);
    return true;
  } catch {
    return false;
  }
}
