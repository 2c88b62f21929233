// Drives web/dist in Chromium, and compares its answers with those of the command.
import assert from "node:assert/strict";
import { execFileSync, execSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";

import { chromium } from "playwright-core";

const root = new URL("../../", import.meta.url);
const dist = new URL("web/dist/", root);
const command = process.env.SEMVM ?? new URL("target/debug/semvm", root).pathname;
const TYPES = { html: "text/html", js: "text/javascript", css: "text/css", wasm: "application/wasm" };

const server = createServer((request, response) => {
  const name = request.url.slice(1) || "index.html";
  response.writeHead(200, { "content-type": TYPES[name.split(".").pop()] }).end(readFileSync(new URL(name, dist)));
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const home = `http://127.0.0.1:${server.address().port}/`;
const executablePath = String(execSync("command -v chromium || command -v chromium-browser || command -v google-chrome")).trim();
const browser = await chromium.launch({ executablePath });
after(() => browser.close().then(() => server.close()));

async function open(hash = "", options = {}) {
  const page = await browser.newPage(options);
  page.on("pageerror", (error) => assert.fail(error));
  page.on("request", (request) => assert.ok(request.url().startsWith(home), request.url()));
  await page.goto(home + hash);
  await settled(page);
  return page;
}
const settled = (page) => page.waitForSelector('body[aria-busy="false"]');
const text = (page, selector) => settled(page).then(() => page.innerText(selector));

test("it opens on an example, and is small", async () => {
  const page = await open();
  assert.match(await text(page, "#meaning"), /from 1\.2\.0 up to but not including 2\.0\.0/);
  assert.ok((await page.locator(".group").count()) >= 2);
  const size = readdirSync(dist).reduce((sum, name) => sum + gzipSync(readFileSync(new URL(name, dist))).length, 0);
  assert.ok(size < 600_000, `${size} bytes`);
});

test("typing changes the answer and the address, which gives the same answer", async () => {
  const page = await open("#d=helm&c=&v=1.2.0,1.5.0%2Bb");
  await page.locator("#constraint").pressSequentially("~1.2 || >=3");
  assert.match(await text(page, "#counts"), /^1 of 2 match$/);
  assert.equal(await text(await open(new URL(page.url()).hash), "#verdicts"), await text(page, "#verdicts"));
  await page.click("text=a caret on zero");
  await page.waitForSelector("text=not including 0.3.0");
  await page.locator("#tool-cargo").press("Enter");
  await settled(page);
  assert.equal(await page.inputValue("#dialect"), "cargo");
});

test("a finding is underlined, and a click fixes it", async () => {
  const page = await open("#d=olm&c=%3Cv1.17.0");
  assert.equal(await text(page, "#constraint-marks mark"), "v");
  await page.click("#findings button");
  assert.equal(await page.inputValue("#constraint"), "<1.17.0");
  await page.click("#show-manifest");
  await page.click("text=Apply the safe fixes");
  assert.match(await page.inputValue("#manifest"), />=1\.25(\.0)?-0/);
});

test("markup stays text", async () => {
  const page = await open();
  const markup = "<img/src=x/onerror=alert(1)><b/id=pasted>";
  await page.fill("#versions", markup);
  assert.ok((await text(page, "#verdicts")).includes(markup));
  await page.fill("#constraint", markup);
  await page.click("#show-manifest");
  await page.fill("#manifest", `apiVersion: v2\nkubeVersion: "${markup}"`);
  await settled(page);
  assert.equal(await page.locator("img, #pasted").count(), 0);
});

test("a long list is counted, and input past a limit gets the library's message", async () => {
  const page = await open("#d=npm&c=%5E1");
  await page.locator("#versions").evaluate((field) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", Array.from({ length: 100_000 }, (_, n) => `${n % 4}.${n}.0`).join("\n"));
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
  });
  assert.equal(await text(page, "#counts"), "25,000 of 100,000 match");
  await page.fill("#constraint", "1 ".repeat(40_000));
  assert.match(await text(page, "#findings"), /longer than|at most|limit/);
  await page.fill("#constraint", "<2");
  assert.equal(await text(page, "#counts"), "50,000 of 100,000 match");
});

test("nothing is wider than a phone", async () => {
  const page = await open("", { viewport: { width: 360, height: 740 } });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test("the page answers as the command does, in every dialect", async () => {
  const corpus = new URL("corpus/", root);
  const files = readdirSync(corpus, { recursive: true }).filter((name) => name.endsWith(".jsonl"));
  const lines = files.flatMap((name) => readFileSync(new URL(name, corpus), "utf8").trim().split("\n"));
  const fits = ({ constraint, versions }) => /^[ -~]+$/.test(constraint) && versions?.length && versions.every((v) => /^[^\s,]+$/.test(v));
  const cases = lines.map((line) => JSON.parse(line)).filter(fits);
  const page = await open();
  for (const dialect of await page.locator("#dialect option").evaluateAll((all) => all.map((option) => option.value))) {
    const own = cases.filter((one) => one.dialect === dialect);
    const pool = own.length ? own : cases.filter((one) => one.dialect === "masterminds");
    const sample = pool.filter((_, at) => at % Math.ceil(pool.length / 6) === 0).map(({ constraint, versions }) => ({ dialect, constraint, versions: versions.slice(0, 100) }));
    const input = sample.map((request) => JSON.stringify(request)).join("\n");
    const answers = String(execFileSync(command, ["batch"], { input })).trim().split("\n").map((line) => JSON.parse(line));
    await page.selectOption("#dialect", dialect);
    for (const [at, { constraint, versions }] of sample.entries()) {
      await page.fill("#constraint", constraint);
      await page.fill("#versions", versions.join("\n"));
      await settled(page);
      const marks = await page.locator("#verdicts li").evaluateAll((all) => all.map((row) => ({ match: 1, refused: 0, invalid: "-" })[row.className]));
      assert.equal(marks.join(""), answers[at].matches ?? "", `${dialect} ${constraint}`);
    }
  }
});
