// The package's classes and functions. index.d.ts describes them, and src/api.rs answers their questions.

import { ask, matchAll, matchOne, slotOf, takeTicket } from "./border.js";

/** @import * as Types from "./index.js" */
/** @typedef {string | Types.Version} AnyVersion */

const OPTIONS = ["includePrerelease", "zeroPadding", "bugCompatible", "loose"];
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** @implements {Types.SemvmError} */
export class SemvmError extends Error {
  /** @param {Pick<Types.SemvmError, "message" | "kind" | "text" | "span">} fields */
  constructor({ message, kind, text, span }) {
    super(`${JSON.stringify(text.slice(0, 80))}, column ${span[0] + 1}: ${message}`);
    this.name = "SemvmError";
    this.reason = message;
    this.kind = kind;
    this.text = text;
    this.span = span;
    this.column = span[0] + 1;
  }
}

/** @type {(request: object) => any} */
function answer(request) {
  const { value, error } = ask(request);
  if (error) throw new SemvmError(error);
  return value;
}

/** A number is refused, since 1.10 has become 1.1 by now. @type {(value: unknown, what: string) => string} */
function string(value, what) {
  if (typeof value !== "string") throw new TypeError(`expected ${what} as a string, found ${value === null ? "null" : typeof value}`);
  return value;
}

/** @type {(version: AnyVersion) => string | {text: string, dialect: string}} */
const sent = (version) => (version instanceof Version ? { text: String(version), dialect: version.dialect } : string(version, "a version"));

/** @type {<V>(versions: Iterable<V>) => readonly V[]} */
function listed(versions) {
  if (typeof versions === "string") throw new TypeError("expected several versions, not one string");
  return Array.isArray(versions) ? versions : [...versions];
}

/** @implements {Types.Version} */
export class Version {
  #text;
  /** @type {{dialect: string, first: number[], numbers: number[], isPrerelease: boolean, prerelease: string}} */
  #parts;

  /** @param {string} text @param {string} [dialect] */
  constructor(text, dialect = "universal") {
    this.#text = string(text, "a version");
    this.#parts = answer({ ask: "parse", version: { text, dialect: string(dialect, "a dialect") } });
  }

  /** @type {(text: string) => Version | null} */
  static coerce(text) {
    const found = answer({ ask: "coerce", text: string(text, "a text") });
    return found === null ? null : new Version(found);
  }

  /** @type {(number: number) => number} */
  #exact(number) {
    if (Number.isSafeInteger(number)) return number;
    throw new SemvmError({ message: "a number is too large for JavaScript", kind: "limit", text: this.#text, span: [0, this.#text.length] });
  }

  get dialect() { return this.#parts.dialect; }
  get major() { return this.#exact(this.#parts.first[0]); }
  get minor() { return this.#exact(this.#parts.first[1]); }
  get patch() { return this.#exact(this.#parts.first[2]); }
  get numbers() { return this.#parts.numbers.map((number) => this.#exact(number)); }
  get prerelease() { return this.#parts.prerelease; }
  get isPrerelease() { return this.#parts.isPrerelease; }

  /** @type {(question: string, more?: object) => any} */
  #ask(question, more) {
    return answer({ ask: question, version: sent(this), ...more });
  }

  /** @type {Types.Version["compare"]} */
  compare(other) { return this.#ask("compare", { other: sent(other) }); }
  /** @type {Types.Version["whyRanked"]} */
  whyRanked(other) { return this.#ask("whyRanked", { other: sent(other) }); }
  /** @type {Types.Version["bump"]} */
  bump(part, preid) { return new Version(this.#ask("bump", { part, preid }), this.dialect); }
  /** @type {Types.Version["normalized"]} */
  normalized() { return new Version(this.#ask("normalized"), this.dialect); }
  /** @type {Types.Version["sortKey"]} */
  sortKey() { return this.#ask("sortKey"); }
  toString() { return this.#text; }
  toJSON() { return this.#text; }
  [INSPECT]() { return `Version(${JSON.stringify(this.#text)}, ${JSON.stringify(this.dialect)})`; }
}

/** @type {(described: [string, string, Types.Options]) => Constraint} */
const made = (described) => new Constraint(...described);

/** @implements {Types.Constraint} */
export class Constraint {
  #given;
  #ticket = 0;

  /** @param {string} text @param {string} [dialect] @param {Types.Options} [options] */
  constructor(text, dialect = "universal", options = {}) {
    const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
    if (unknown) throw new TypeError(`${unknown} is no option; there are ${OPTIONS.join(", ")}`);
    this.#given = { text: string(text, "a constraint"), dialect: string(dialect, "a dialect"), options: { ...options } };
    this.#compile();
  }

  /** Puts it into a slot, and gives that. @type {() => number} */
  #compile() {
    const ticket = takeTicket();
    this.#given.dialect = this.#ask("compile", { slot: slotOf(ticket) });
    this.#ticket = ticket;
    return slotOf(ticket);
  }

  /** @type {() => number} */
  #slot() {
    const slot = slotOf(this.#ticket);
    return slot < 0 ? this.#compile() : slot;
  }

  /** @type {(question: string, more?: object) => any} */
  #ask(question, more) {
    return answer({ ask: question, constraint: this.#given, ...more });
  }

  get dialect() { return this.#given.dialect; }

  /** @type {Types.Constraint["matches"]} */
  matches(version) {
    // A version of another dialect, and the error for what is none, take the slow way.
    const text = version instanceof Version && version.dialect === this.dialect ? version.toString() : version;
    const verdict = typeof text === "string" ? matchOne(this.#slot(), text) : -1;
    return verdict < 0 ? this.#ask("matches", { version: sent(version) }) : verdict === 1;
  }

  /** @template {AnyVersion} V @param {Iterable<V>} versions @returns {V[]} */
  filter(versions, { strict = false } = {}) {
    const items = listed(versions);
    const [matching, read] = matchAll(this.#slot(), items);
    /** @type {V[]} */
    const kept = [];
    // Only the rows that match or were not read are visited, by their bits.
    for (let word = 0; word < read.length; word++) {
      for (let bits = matching[word] | ~read[word]; bits !== 0; bits &= bits - 1) {
        const bit = bits & -bits;
        const row = 32 * word + 31 - Math.clz32(bit);
        if (row >= items.length) break;
        if (read[word] & bit || ((strict || typeof items[row] !== "string") && this.matches(items[row]))) kept.push(items[row]);
      }
    }
    return kept;
  }

  /** @template {AnyVersion} V @param {Iterable<V>} versions @param {{strict?: boolean}} [options] @returns {V | null} */
  newest(versions, options) {
    const matching = this.filter(versions, options);
    return matching[this.#ask("newest", { versions: matching.map(sent) })] ?? null;
  }

  /** @type {Types.Constraint["whyNot"]} */
  whyNot(version) { return this.#ask("whyNot", { version: sent(version) }); }
  /** @type {Types.Constraint["explain"]} */
  explain() { return this.#ask("explain"); }

  /** @type {Types.Constraint["translate"]} */
  translate(dialect, { releasesOnly = false } = {}) {
    const translation = this.#ask("translate", { to: string(dialect, "a dialect"), releasesOnly });
    return { ...translation, constraint: made(translation.constraint) };
  }

  /** @type {Types.Constraint["admit"]} */
  admit(version, { replace = false } = {}) { return made(this.#ask("admit", { version: sent(version), replace })); }
  /** @type {Types.Constraint["intersect"]} */
  intersect(...others) { return made(this.#ask("intersect", { others: others.map((other) => /** @type {Constraint} */ (other).#given) })); }
  toString() { return this.#given.text; }
  toJSON() { return this.#given.text; }
  [INSPECT]() { return `Constraint(${JSON.stringify(this.#given.text)}, ${JSON.stringify(this.dialect)})`; }
}

/** @type {typeof Types.sort} */
export const sort = (versions, dialect = "universal") => {
  const items = listed(versions);
  /** @type {number[]} */
  const positions = answer({ ask: "sort", versions: items.map(sent), dialect: string(dialect, "a dialect") });
  return positions.map((position) => items[position]);
};

/** @type {typeof Types.lint} */
export const lint = (text, dialect = "universal") =>
  answer({ ask: "lint", text: string(text, "a text"), dialect: string(dialect, "a dialect") });
