// @ts-check
// Times node-semver on a list and a constraint, for benches/table.
const fs = require("node:fs");
const { Range, SemVer } = require("semver");

/**
 * The median of three runs, in nanoseconds for each item.
 * @param {number} items
 * @param {() => void} work
 * @returns {number}
 */
function time(items, work) {
  const runs = [0, 1, 2].map(() => {
    const start = process.hrtime.bigint();
    work();
    return Number(process.hrtime.bigint() - start) / items;
  });
  return runs.sort((a, b) => a - b)[1];
}

const [file, constraint] = process.argv.slice(2);
const lines = fs.readFileSync(file, "utf8").trimEnd().split("\n");
const versions = lines.map((line) => new SemVer(line));
const range = new Range(constraint);
// The library remembers its last 1,000 ranges, so each of these has another last digit.
const fresh = Array.from({ length: 20000 }, (_, index) => constraint.slice(0, -1) + index);

let count = 0;
const parse = time(lines.length, () => lines.forEach((line) => new SemVer(line)));
const compile = time(fresh.length, () => fresh.forEach((text) => new Range(text)));
const match = time(versions.length, () => (count = versions.reduce((sum, version) => sum + Number(range.test(version)), 0)));
console.log(["node-semver", count, parse, compile, match].join("\t"));
