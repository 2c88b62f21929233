/**
 * Version constraints as Helm, Terraform, npm, Cargo, pip, Maven, dpkg and others read them.
 *
 * A `dialect` is a name such as "helm", "terraform", "npm", "pypi" or "deb". The default is "universal".
 */

/** Why a text was refused. `text.slice(...span)` is at fault. */
export class SemvmError extends Error {
  private constructor();
  /** The message without the text and its column. */
  readonly reason: string;
  /** "syntax", "limit", "defect", "unrepresentable" or "order". Later releases may add more. */
  readonly kind: string;
  readonly text: string;
  readonly span: readonly [number, number];
  /** It counts from 1. */
  readonly column: number;
}

/** A version, which compares in the order of its dialect. */
export class Version {
  /** @throws {SemvmError} for a text that is no version of the dialect. */
  constructor(text: string, dialect?: string);
  /** The first one to three numbers in any text. */
  static coerce(text: string): Version | null;
  readonly dialect: string;
  /** The first number. This and the other numbers throw if they are above `Number.MAX_SAFE_INTEGER`. */
  readonly major: number;
  /** The second number, or 0. */
  readonly minor: number;
  /** The third number, or 0. */
  readonly patch: number;
  /** Every number that was written. */
  readonly numbers: number[];
  /** What makes it a prerelease, such as "rc.1". It is empty for a release. */
  readonly prerelease: string;
  readonly isPrerelease: boolean;
  /** -1, 0 or 1, as it is below, equal to or above the other. */
  compare(other: string | Version): -1 | 0 | 1;
  /** What decides between the two, where their numbers tie or suggest the other answer. */
  whyRanked(other: string | Version): string | null;
  /** The next version. */
  bump(part: "major" | "minor" | "patch" | "premajor" | "preminor" | "prepatch" | "prerelease" | "release", preid?: string): Version;
  /** The same version in its normal form. */
  normalized(): Version;
  /** A text whose plain order is version order, for a database. */
  sortKey(): string;
  toString(): string;
  toJSON(): string;
}

export interface Options {
  /** Lifts the dialect's rule for prereleases. */
  includePrerelease?: boolean;
  /** Reads `=1.2` as `=1.2.0`, in Trivy's dialects. */
  zeroPadding?: boolean;
  /** Gives the library's own answers where it has a bug. */
  bugCompatible?: boolean;
  /** node-semver's loose mode, in which npm reads package.json. */
  loose?: boolean;
}

/** A constraint in another dialect. If it is not exact, only one of the two matches `witness`. */
export interface Translation {
  readonly constraint: Constraint;
  readonly isExact: boolean;
  readonly witness: string | null;
  /** The two dialects rank versions differently, so it is exact only for plain releases such as 1.2.3. */
  readonly crossesOrders: boolean;
  /** The bounds that the other dialect cannot spell. */
  readonly rounded: string[];
}

/** A constraint in one dialect, or a vers range. */
export class Constraint {
  /** @throws {SemvmError} for a text that the dialect refuses. */
  constructor(text: string, dialect?: string, options?: Options);
  readonly dialect: string;
  /** @throws {SemvmError} for what is no version of this dialect. */
  matches(version: string | Version): boolean;
  /** Which part refuses the version, or null if it matches. */
  whyNot(version: string | Version): string | null;
  /** The matching items, in their order. A string that is no version is skipped, unless `strict` makes it throw. */
  filter<V extends string | Version>(versions: Iterable<V>, options?: { strict?: boolean }): V[];
  /** The greatest of those that `filter` gives, and of equal ones the first. */
  newest<V extends string | Version>(versions: Iterable<V>, options?: { strict?: boolean }): V | null;
  /** Its meaning in bounds, in words and as a number line. */
  explain(): string;
  /** The same set in another dialect, or in "vers". With `releasesOnly`, prereleases may differ. */
  translate(dialect: string, options?: { releasesOnly?: boolean }): Translation;
  /** The smallest edit that admits the version. With `replace` it moves there, and lets go of the rest. */
  admit(version: string | Version, options?: { replace?: boolean }): Constraint;
  /** One constraint for what all accept. If there is none, the error names the fewest that conflict. */
  intersect(...others: Constraint[]): Constraint;
  toString(): string;
  toJSON(): string;
}

/** A mistake. `text.slice(...span)` is at fault, and `line` and `column` count from 1. */
export interface Finding {
  readonly rule: string;
  readonly severity: "error" | "warning" | "info";
  readonly message: string;
  readonly line: number;
  readonly column: number;
  readonly span: readonly [number, number];
  /** The whole constraint as it should be. */
  readonly fix: string | null;
  /** Whether the fix may be made without asking. */
  readonly hasSafeFix: boolean;
}

/** The items in rising order, as a new array. Equal ones keep their places. */
export function sort<V extends string | Version>(versions: Iterable<V>, dialect?: string): V[];

/** The mistakes in a constraint, from left to right. */
export function lint(text: string, dialect?: string): Finding[];
