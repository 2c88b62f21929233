// Puts every case of the corpus to the package and to the command.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { Constraint, SemvmError } from "../lib/node.js";

const corpus = new URL("../../corpus/", import.meta.url);
const command = process.env.SEMVM ?? fileURLToPath(new URL("../../target/debug/semvm", import.meta.url));
const parsed = (text) => text.trim().split("\n").map((line) => JSON.parse(line));
const camel = (name) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

function attempt(act) {
  try {
    return act();
  } catch (error) {
    if (error instanceof SemvmError) return undefined;
    throw error;
  }
}

for (const name of readdirSync(corpus, { recursive: true }).filter((file) => file.endsWith(".jsonl"))) {
  test(name, () => {
    const requests = parsed(readFileSync(new URL(name, corpus), "utf8")).flatMap(({ dialect, constraint, versions = [], options = [] }) =>
      [options, [...options, "bug-compatible"]].map((chosen) => ({ dialect, constraint, versions, options: chosen })),
    );
    const input = requests.map((request) => JSON.stringify(request)).join("\n");
    const answers = parsed(String(execFileSync(command, ["batch"], { input, maxBuffer: 1 << 30 })));
    assert.equal(answers.length, requests.length);
    for (const [at, { dialect, constraint: text, versions, options }] of requests.entries()) {
      const constraint = attempt(() => new Constraint(text, dialect, Object.fromEntries(options.map((option) => [camel(option), true]))));
      assert.equal(constraint !== undefined, answers[at].valid, `${dialect} ${text}`);
      if (!constraint) continue;
      const marks = versions.map((version) => Number(attempt(() => constraint.matches(version)))).map((mark) => (Number.isNaN(mark) ? "-" : mark));
      assert.equal(marks.join(""), answers[at].matches, `${dialect} ${text}`);
      assert.deepEqual(constraint.filter(versions), versions.filter((_, index) => marks[index] === 1), `${dialect} ${text}`);
    }
  });
}
