// @ts-check
// An adapter for node-semver.
const readline = require("node:readline");
const { Range, parse } = require("semver");

/**
 * @param {{dialect: string, constraint: string, versions: string[], options?: string[]}} request
 * @returns {{valid: boolean, matches?: string, error?: string} | {unsupported: true}}
 */
function answer({ dialect, constraint, versions, options = [] }) {
  if (dialect !== "npm" || options.includes("zero-padding")) return { unsupported: true };
  try {
    const loose = options.includes("loose");
    const range = new Range(constraint, { loose, includePrerelease: options.includes("include-prerelease") });
    const marks = versions.map((text) => (parse(text, { loose }) ? Number(range.test(text)) : "-"));
    return { valid: true, matches: marks.join("") };
  } catch (error) {
    return { valid: false, error: String(error) };
  }
}

readline
  .createInterface({ input: process.stdin })
  .on("line", (line) => console.log(JSON.stringify(answer(JSON.parse(line)))));
