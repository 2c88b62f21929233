import assert from "node:assert/strict";
import { test } from "node:test";

import { Constraint, SemvmError, Version, lint, sort } from "../lib/node.js";

test("an error has its place in JavaScript's units", () => {
  assert.throws(() => new Constraint(">=1.0, ^2", "pypi"), { name: "SemvmError", kind: "syntax", column: 8, text: ">=1.0, ^2" });
  assert.throws(() => new Constraint("1", "hlem"), /nearest are helm/);
  assert.throws(() => new Constraint("1 ".repeat(40_000)), { kind: "limit" });
  assert.throws(() => new Constraint("^1").matches("1.x"), SemvmError);
  assert.throws(() => new Constraint("\ud800"), SemvmError);
  const text = "😀 || >=v1.0.0";
  assert.deepEqual(lint(text, "olm").map((finding) => text.slice(...finding.span)), ["😀", "v"]);
});

test("what is no string is refused, and never guessed at", () => {
  const constraint = new Constraint("^1");
  for (const wrong of [1.1, null, undefined, {}]) {
    assert.throws(() => constraint.matches(wrong), TypeError);
    assert.throws(() => constraint.filter([wrong]), TypeError);
  }
  assert.throws(() => constraint.filter("1.0.0"), TypeError);
  assert.throws(() => new Constraint("^1", "npm", { includePrereleases: true }), TypeError);
  assert.throws(() => new Version("18446744073709551615.0.0").major, { kind: "limit" });
  // The low byte of U+0131 is the digit 1.
  assert.deepEqual(constraint.filter(["\u0131.0.0", "1.0.0\n1.1.0", "1.2.0"]), ["1.2.0"]);
  assert.throws(() => constraint.matches("\u0131.0.0"), SemvmError);
});

test("filter, newest and sort give back the items that they were given", () => {
  const [constraint, object] = [new Constraint(">=1.2"), new Version("1.10")];
  const items = ["1.9.0", object, "v1.10.0", "latest", "1.0.0"];
  assert.deepEqual(constraint.filter(new Set(items)), items.slice(0, 3));
  assert.equal(constraint.newest(items), object);
  assert.equal(constraint.newest([]), null);
  assert.throws(() => constraint.filter(items, { strict: true }), { text: "latest" });
  assert.deepEqual(sort(["v1.10.0", object, "1.9.0"]), ["1.9.0", "v1.10.0", object]);
  assert.throws(() => constraint.matches(new Version("1:2.0", "deb")), { kind: "order" });
});

test("a list that outgrows its room is matched whole", () => {
  const versions = Array.from({ length: 50_000 }, (_, n) => `${n % 3}.${n}.0+${"b".repeat(1 + (n % 90))}`);
  assert.deepEqual(new Constraint("^1").filter(versions), versions.filter((version) => version.startsWith("1.")));
});

test("a constraint that has lost its slot still gives its own answers", () => {
  const all = Array.from({ length: 40_000 }, (_, n) => new Constraint(`=${n}.0.0`));
  assert.ok(all.every((constraint, n) => constraint.matches(`${n}.0.0`) && !constraint.matches(`${n + 1}.0.0`)));
});

test("versions have their parts, and constraints can be edited", () => {
  const version = new Version("2.0b3", "pip");
  assert.deepEqual([version.dialect, version.major, version.numbers, version.isPrerelease], ["pypi", 2, [2, 0], true]);
  assert.deepEqual([String(version.bump("release")), version.compare("2.0"), String(Version.coerce("v3-x"))], ["2.0", -1, "3.0.0"]);
  assert.ok(version.sortKey() < new Version("2.0", "pypi").sortKey());
  const constraint = new Constraint("~=1.4", "pypi");
  assert.equal(String(constraint.admit("2.1")), ">=1.4, <3.0");
  assert.equal(constraint.intersect(new Constraint("<1.8", "pypi")).matches("1.9"), false);
  assert.match(constraint.whyNot("2.0"), /refused by `~=1.4`/);
  assert.equal(new Constraint("^1", "npm", { includePrerelease: true }).matches("1.1.0-rc.1"), true);
  assert.equal(JSON.stringify({ constraint, version }), '{"constraint":"~=1.4","version":"2.0b3"}');
});
