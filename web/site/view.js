// Puts answers on the page. All text goes in as text nodes, so it is never read as markup.

import { goTo, retype } from "./editing.js";

/**
 * @typedef {{releases: string[], prereleases: string[]}} Bounds
 * @typedef {{rule: string, severity: string, message: string, line: number, span: number[], fix: ?string, hasSafeFix: boolean}} Finding
 * @typedef {{findings: Finding[], count: number, pieces: [string, string][]}} Report
 * @typedef {Report & {checked: ?string[], safelyFixed: ?string, allFixed: ?string}} ManifestAnswer
 * @typedef {{dialects: string[], ofOtherOrders: string[], bounds: ?Bounds, verdicts: [string, boolean][]}} Group
 * @typedef {{groups: Group[], refusals: [string, string][]}} Survey
 * @typedef {{rows: {version: string, verdict: keyof VERDICTS, cause?: string}[], counts: number[],
 *   newest?: ?string, onlyMatches?: boolean, failure?: string}} Verdicts
 * @typedef {{label: string, mark: string, isFilled: boolean}} Tick
 * @typedef {{bounds: ?Bounds, sentences: string[], ticks: Tick[], verdicts: Verdicts,
 *   translation: {text?: string, note: string}, bytecode: string}} Meaning
 * @typedef {Report & {dialect: string, survey: Survey, meaning?: Meaning, error?: string}} Answer
 * @typedef {{name: string, tools: string, family: string}} Tool
 * @typedef {(dialect: string) => void} Choose
 */

const VERDICTS = { match: "✓ matches", refused: "✕ does not match", invalid: "? is no version" };

/** @type {(id: string) => HTMLInputElement} */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

/** @type {(id: string, ...children: (Node | string)[]) => void} */
const fill = (id, ...children) => byId(id).replaceChildren(...children);

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** The library puts code between backticks. @type {(text: string) => (Node | string)[]} */
const prose = (text) => text.split("`").map((part, index) => (index % 2 ? make("code", "", part) : part));

/** @type {(act: () => void, ...children: (Node | string)[]) => HTMLElement} */
const button = (act, ...children) => Object.assign(make("button", "", ...children), { onclick: act });

/** @type {(found: ?Bounds) => HTMLElement} */
function bounds(found) {
  const rows = Object.entries(found ? { releases: found.releases, prereleases: found.prereleases } : {});
  const cells = rows.flatMap(([name, all]) => [make("dt", "", name), make("dd", "", make("code", "", all.join(" || ") || "none"))]);
  return make("dl", "bounds", ...cells);
}

/** Lays the text under its field, a block for each line, with the findings marked. @type {(id: string, report: Report) => void} */
function underline(id, { pieces }) {
  let line = make("span", "");
  const lines = document.createDocumentFragment();
  lines.append(line);
  for (const [text, severity] of pieces) {
    for (const [index, part] of text.split("\n").entries()) {
      if (index > 0) lines.append((line = make("span", "")));
      line.append(severity ? make("mark", severity, ...(part ? [part] : [])) : part);
    }
  }
  fill(id, lines);
}

/** @type {(dialect: string, tools: Tool[]) => string} */
const toolsOf = (dialect, tools) => tools.find((tool) => tool.name === dialect)?.tools ?? dialect;

/** @type {(found: Finding, ...more: (Node | string)[]) => HTMLElement} */
const finding = ({ severity, message }, ...more) => make("li", severity, make("b", "", severity), ...prose(message), ...more);

/** @type {(tools: Tool[]) => void} */
export function showTools(tools) {
  for (const id of ["dialect", "target"]) {
    const families = [...new Set(tools.map((tool) => tool.family))].map((label) => {
      const members = tools.filter((tool) => tool.family === label);
      const options = members.map((tool) => new Option(`${tool.tools} (${tool.name})`, tool.name));
      return Object.assign(make("optgroup", "", ...options), { label });
    });
    fill(id, ...families, ...(id === "target" ? [new Option("vers")] : []));
  }
}

/** @type {(answer: Answer, tools: Tool[], choose: Choose) => void} */
function showSurvey({ survey: { groups, refusals }, dialect }, tools, choose) {
  /** @type {(name: string) => HTMLElement} */
  const chip = (name) => {
    const element = button(() => choose(name), toolsOf(name, tools));
    return Object.assign(element, { id: `tool-${name}`, title: name, ariaPressed: String(name === dialect) });
  };
  const cards = groups.map(({ dialects, ofOtherOrders: others, bounds: found, verdicts }) => {
    const rest = others.length ? [make("span", "soft", "and for plain releases"), ...others.map(chip)] : [];
    const chips = make("div", "chips", ...dialects.filter((name) => !others.includes(name)).map(chip), ...rest);
    const witnesses = verdicts.map(([version, holds]) => make("code", holds ? "match" : "refused", `${holds ? "✓" : "✕"} ${version}`));
    return make("div", dialects.includes(dialect) ? "group chosen" : "group", chips, bounds(found), make("div", "chips witnesses", ...witnesses));
  });
  const focused = document.activeElement?.id;
  fill("survey", ...cards);
  if (focused?.startsWith("tool-")) byId(focused)?.focus();
  fill("survey-count", counted(groups.length, "meaning"));
  byId("refusing").hidden = refusals.length === 0;
  fill("refusal-count", `Not a constraint in ${counted(refusals.length, "dialect")}`);
  fill("refusals", ...refusals.map(([name, cause]) => make("li", "", make("b", "", toolsOf(name, tools)), ": ", ...prose(cause))));
}

/** @type {(verdicts?: Verdicts) => void} */
function showVerdicts({ rows, counts: [matching, refused, invalid], newest, onlyMatches, failure } = { rows: [], counts: [0, 0, 0] }) {
  const total = matching + refused + invalid;
  const items = rows.map(({ version, verdict, cause }) =>
    make("li", verdict, make("code", "", version), make("b", "", VERDICTS[verdict]), make("p", "soft", ...prose(cause ?? ""))),
  );
  if (total > rows.length) items.push(make("li", "soft", `${counted(total - rows.length, "more version")} counted`));
  const order = total < 2 ? "" : onlyMatches ? "The matches, from the newest down:" : "From the newest down:";
  const lead = newest ? ["Newest match: ", make("code", "", newest)] : prose(failure ?? (total ? "None of the versions matches." : ""));
  fill("newest", ...lead);
  fill("order", order);
  fill("verdicts", ...items);
  const unread = invalid ? `, ${invalid.toLocaleString("en")} unread` : "";
  fill("counts", total ? `${matching.toLocaleString("en")} of ${total.toLocaleString("en")} match${unread}` : "");
}

/** @type {(answer: Answer, tools: Tool[], choose: Choose) => void} */
export function showConstraint(answer, tools, choose) {
  const { meaning, findings, error } = answer;
  /** @type {(found: Finding) => HTMLElement[]} */
  const offer = ({ fix, hasSafeFix }) =>
    (fix === null ? [] : [button(() => retype(byId("constraint"), fix), hasSafeFix ? "Fix: " : "Did you mean ", make("code", "", fix))]);
  byId("dialect").value = answer.dialect;
  underline("constraint-marks", answer);
  fill("findings", ...findings.map((found) => finding(found, ...offer(found))));
  const [lead, ...rest] = meaning?.sentences ?? [`This is no constraint for ${toolsOf(answer.dialect, tools)}.`, findings.length ? "" : (error ?? "")];
  fill("meaning", make("p", "lead", lead), bounds(meaning?.bounds ?? null), make("p", "soft", ...prose(rest.join(" "))));
  fill("line", ...(meaning?.ticks ?? []).map(({ label, mark, isFilled }) => make("div", isFilled ? `${mark} filled` : mark, make("code", "", label))));
  showSurvey(answer, tools, choose);
  showVerdicts(meaning?.verdicts);
  const { text, note = "" } = meaning?.translation ?? {};
  fill("translation", text === undefined ? "" : make("code", "result", text), make("p", "soft", ...prose(note)));
  fill("bytecode", meaning?.bytecode ?? "");
}

/** What was checked, so that no findings is not taken for health. @type {(checked: ?string[], name: string, tools: Tool[]) => string} */
function account(checked, name, tools) {
  if (checked === null) return `Nothing was checked: no tool reads a file named “${name}”. Give it its usual name, such as Chart.yaml or main.tf.`;
  if (checked.length === 0) return `Nothing was checked: read as “${name}”, this text has no constraint. Is that the file's name?`;
  const readers = [...new Set(checked)].map((dialect) => toolsOf(dialect, tools));
  return `Checked ${counted(checked.length, "constraint")} for ${readers.join("; ")}.`;
}

/** @type {(answer: ManifestAnswer, name: string, tools: Tool[]) => void} */
export function showManifest(answer, name, tools) {
  underline("manifest-marks", answer);
  fill("manifest-count", answer.count ? counted(answer.count, "finding") : answer.checked?.length ? "none" : "");
  fill("checked", account(answer.checked, name, tools));
  byId("checked").className = answer.checked?.length ? "soft" : "notice";
  const items = answer.findings.map((found) => {
    const fix = found.fix === null ? [] : [` · ${found.hasSafeFix ? "fix" : "perhaps"} `, make("code", "", found.fix)];
    const item = finding(found, make("p", "soft", make("button", "place", `line ${found.line}`), ` · ${found.rule}`, ...fix));
    item.onclick = () => goTo(byId("manifest"), found.span, byId("manifest-marks").children[found.line - 1]);
    return item;
  });
  fill("manifest-findings", ...items);
  const offers = Object.entries({ "Apply the safe fixes": answer.safelyFixed, "Apply all fixes": answer.allFixed });
  fill("manifest-fixes", ...offers.flatMap(([label, text]) => (text === null ? [] : [button(() => retype(byId("manifest"), text), label)])));
}
