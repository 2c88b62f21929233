// The npm package against node-semver, in one process: filtering a list, and one match at a time.
// It prints the median nanoseconds for each version, ours and then the peer's, for each of the two jobs.

const { readFileSync } = require("node:fs");
const semver = require("semver");

/** The jobs take turns. Each gives its median time and its count. @type {(jobs: (() => number)[]) => [number, number][]} */
function timed(jobs) {
  const rounds = Array.from({ length: 25 }, () =>
    jobs.map((job) => {
      const start = process.hrtime.bigint();
      const count = job();
      return /** @type {[number, number]} */ ([Number(process.hrtime.bigint() - start), count]);
    }),
  );
  return jobs.map((_, at) => rounds.map((round) => round[at]).sort(([a], [b]) => a - b)[rounds.length >> 1]);
}

/** @type {(library: string, text: string, list: string) => Promise<void>} */
async function main(library, text, list) {
  const { Constraint } = await import(library);
  /** Parsing gives flat strings, as a registry's JSON does. @type {string[]} */
  const versions = JSON.parse(JSON.stringify(readFileSync(list, "utf8").trim().split("\n")));
  const [ours, theirs] = [new Constraint(text, "npm"), new semver.Range(text)];
  const jobs = timed([
    () => ours.filter(versions).length,
    () => versions.filter((version) => theirs.test(version)).length,
    () => versions.reduce((count, version) => count + Number(ours.matches(version)), 0),
    () => versions.reduce((count, version) => count + Number(theirs.test(version)), 0),
  ]);
  if (new Set(jobs.map(([, count]) => count)).size > 1) throw new Error(`the counts differ: ${jobs}`);
  console.log(jobs.map(([time]) => time / versions.length).join(" "));
}

void main(process.argv[2], process.argv[3], process.argv[4]);
