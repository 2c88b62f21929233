// Installs the packed package in a user's project, and uses it there.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

const home = fileURLToPath(new URL("..", import.meta.url));
const project = mkdtempSync(join(tmpdir(), "semvm-"));
after(() => rmSync(project, { recursive: true }));
const run = (command, ...words) => execFileSync(command, words, { cwd: project, encoding: "utf8" });

const [{ filename }] = JSON.parse(run("npm", "pack", "--json", home));
writeFileSync(join(project, "package.json"), '{"type": "module"}');
run("npm", "install", "--offline", "--no-audit", "--no-fund", `./${filename}`);

test("the README's example runs, and so does require", () => {
  const [, example] = readFileSync(join(home, "README.md"), "utf8").match(/```js\n(.*?)```/s);
  writeFileSync(join(project, "example.js"), `${example}console.log("done")`);
  assert.equal(run("node", "example.js"), "done\n");
  writeFileSync(join(project, "old.cjs"), 'console.log(require("semvm").sort(["1.10.0", "1.9.0"]).join())');
  assert.equal(run("node", "old.cjs"), "1.9.0,1.10.0\n");
});

test("its types pass tsc --strict, and catch a mistake", () => {
  writeFileSync(
    join(project, "use.ts"),
    `import { Constraint, SemvmError, Version, lint, sort, type Finding } from "semvm";
    const constraint = new Constraint("~>1.2", "terraform", { bugCompatible: true });
    export const texts: string[] = constraint.filter(sort(["1.2.0"], "npm"));
    export const newest: Version | null = constraint.newest([new Version("1.2.0")]);
    export const findings: Finding[] = lint(constraint.translate("npm").constraint.explain(), "npm");
    export const column = (error: unknown): number => (error instanceof SemvmError ? error.column : 0);
    // @ts-expect-error A number is no version.
    constraint.matches(1.2);`,
  );
  const tsc = join(home, "node_modules/typescript/bin/tsc");
  assert.equal(run("node", tsc, "--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "use.ts"), "");
});
