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

const served = new Set();
const server = createServer((request, response) => {
  const name = request.url.slice(1) || "index.html";
  served.add(name);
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

test("it opens on an example, and loads little for that", async () => {
  const page = await open();
  assert.match(await text(page, "#meaning"), /from 1\.2\.0 up to but not including 2\.0\.0/);
  assert.ok((await page.locator(".group").count()) >= 2);
  const size = [...served].reduce((sum, name) => sum + gzipSync(readFileSync(new URL(name, dist))).length, 0);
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
  await paste(page, Array.from({ length: 100_000 }, (_, n) => `${n % 4}.${n}.0`).join("\n"));
  assert.equal(await text(page, "#counts"), "25,000 of 100,000 match");
  await page.fill("#constraint", "1 ".repeat(40_000));
  assert.match(await text(page, "#findings"), /longer than|at most|limit/);
  await page.fill("#constraint", "<2");
  assert.equal(await text(page, "#counts"), "50,000 of 100,000 match");
});

const paste = (page, pasted) =>
  page.locator("#versions").evaluate((field, list) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", list);
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
  }, pasted);
const listed = (page) => settled(page).then(() => page.locator("#verdicts li > code").allInnerTexts());

test("a manifest says what was checked, or that nothing was", async () => {
  const page = await open("#tab=manifest");
  await page.fill("#manifest", 'apiVersion: v2\nkubeVersion: ">=1.25-0"');
  assert.equal(await text(page, "#checked"), "Checked 1 constraint for Helm, Flux, Argo CD.");
  await page.fill("#manifest", 'terraform { required_version = ">=2, <1" }');
  assert.match(await text(page, ".notice:visible"), /^Nothing was checked: read as “Chart.yaml”, this text has no constraint/);
  await page.fill("#name", "notes");
  assert.match(await text(page, ".notice:visible"), /^Nothing was checked: no tool reads a file named “notes”/);
  assert.equal(await text(page, "#manifest-count"), "");
});

test("a list gives its newest match, and is shown in order", async () => {
  const page = await open("#d=helm&c=%5E1");
  await page.fill("#versions", "v1.9.0\nlatest\nv2.0.0\nv1.10.0");
  assert.equal(await text(page, "#newest"), "Newest match: v1.10.0");
  assert.deepEqual(await listed(page), ["v2.0.0", "v1.10.0", "v1.9.0", "latest"]);
});

test("a tool's output is read as the command reads it, also through a link", async () => {
  const hash = "a".repeat(40);
  for (const input of [
    "acme (2.0.0)\nAvailable versions: 2.0.0, 1.10.0, 1.9.0\n  INSTALLED: 1.9.0\n  LATEST:    2.0.0\n",
    '[\n  "1.9.0",\n  "2.0.0",\n  "1.10.0"\n]',
    '{"name": "a", "tags": ["1.9.0", "2.0.0", "1.10.0"]}',
    ["1.9.0", "1.9.0^{}", "1.10.0", "2.0.0"].map((tag) => `${hash}\trefs/tags/${tag}\n`).join(""),
  ]) {
    const page = await open("#d=helm&c=%5E1");
    await page.fill("#versions", input);
    assert.equal(await text(page, "#counts"), "2 of 3 match", input);
    const sorted = String(execFileSync(command, ["sort", "--reverse"], { input })).trim().split("\n");
    assert.deepEqual(await listed(page), sorted.map((line) => line.split("/").pop()));
    assert.deepEqual(await listed(await open(new URL(page.url()).hash)), await listed(page));
  }
});

test("Back gives the question before, however many keys were typed", async () => {
  const page = await open("#d=helm&c=%5E1");
  await page.locator("#constraint").press("End");
  await page.locator("#constraint").pressSequentially(" || ^3");
  await page.selectOption("#dialect", "npm");
  for (const expected of [["masterminds", "^1 || ^3"], ["masterminds", "^1"]]) {
    await page.goBack();
    await settled(page);
    assert.deepEqual([await page.inputValue("#dialect"), await page.inputValue("#constraint")], expected);
  }
});

test("undo takes a fix back", async () => {
  const page = await open("#d=olm&c=");
  await page.locator("#constraint").pressSequentially(">=v1.0.0, <2.0.0");
  await settled(page);
  for (const [field, fix] of [["#constraint", "#findings button >> nth=0"], ["#manifest", "text=Apply the safe fixes"]]) {
    const before = await page.inputValue(field);
    await page.click(fix);
    assert.notEqual(await page.inputValue(field), before);
    await page.keyboard.press("ControlOrMeta+z");
    assert.equal(await page.inputValue(field), before);
    await page.click("#show-manifest");
  }
});

test("a reload keeps a long list, and a link says that it has none", async () => {
  const page = await open("#d=npm&c=%5E1");
  await paste(page, Array.from({ length: 5000 }, (_, n) => `${n % 2}.${n}.0`).join("\n"));
  assert.match(await text(page, "#held"), /a link will not have it\. A reload keeps it\./);
  await page.reload();
  assert.equal(await text(page, "#counts"), "2,500 of 5,000 match");
  assert.equal((await listed(page))[0], "1.4999.0");
  assert.match(await text(await open(new URL(page.url()).hash), ".notice:visible"), /too long for it\. Paste the list again/);
});

test("a slip of the fingers is offered its likely meaning", async () => {
  for (const [dialect, typed, meant] of [["terraform", ">~1.2", "~>1.2"], ["pip", "=~1.2", "~=1.2"], ["npm", "~>1,2", "~>1.2"]]) {
    const page = await open(`#d=${dialect}&c=${encodeURIComponent(typed)}`);
    assert.deepEqual([...new Set(await page.locator("#findings button").allInnerTexts())], [`Did you mean ${meant}`]);
  }
  const page = await open("#d=terraform&c=~%3E1,2");
  assert.match(await text(page, "#findings"), /a slip for a dot, as in .?~>1\.2/);
  assert.equal(await page.locator("#findings button").count(), 0);
});

test("on a phone the answer is on the first screen, and no labels meet", async () => {
  const page = await open("#d=npm&c=~10.20.30 || ~11.200.300 || ~12.200.300&v=10.20.31", { viewport: { width: 360, height: 740 } });
  const { y, height } = await page.locator("#newest").boundingBox();
  assert.ok(y + height < 740, `${y}`);
  const boxes = await page.locator("#line code:not(:empty)").evaluateAll((all) => all.map((label) => label.getBoundingClientRect().toJSON()));
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  assert.equal(boxes.length, 6);
  assert.ok(boxes.every((a, at) => a.height < 25 && !boxes.slice(0, at).some((b) => meet(a, b))));
});

test("a manifest has line numbers, and a click on a finding goes there", async () => {
  const page = await open("#tab=manifest");
  await page.fill("#manifest", `apiVersion: v2\n${"# é\n".repeat(98)}kubeVersion: ">=1.25"`);
  await settled(page);
  const line = page.locator("#manifest-marks > span").nth(99);
  assert.equal(await line.evaluate((element) => getComputedStyle(element, "::before").content), "counter(line)");
  await page.click("text=line 100");
  const selected = await page.evaluate(() => document.activeElement.value.slice(document.activeElement.selectionStart, document.activeElement.selectionEnd));
  assert.equal(selected, ">=1.25");
  const { y } = await line.boundingBox();
  assert.ok(y > 0 && y < page.viewportSize().height, `${y}`);
});

test("on a slow link it shows that it is loading, and keeps what is typed", async () => {
  const context = await browser.newContext();
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await context.route("**/semvm.wasm", (route) => released.then(() => route.continue()));
  const page = await context.newPage();
  await page.goto(home);
  await page.fill("#constraint", "~>3.1");
  assert.match(await page.innerText("#loading:visible"), /Loading/);
  release();
  assert.match(await text(page, "#meaning"), /from 3\.1\.0/);
  assert.equal(await page.isVisible("#loading"), false);
});

test("tools are listed by their own names", async () => {
  const names = await (await open()).locator("#dialect option").allInnerTexts();
  assert.ok(names.includes("Helm, Flux, Argo CD (masterminds)") && names.includes("Terraform, OpenTofu (hashicorp)"), String(names));
});

test("the npm package runs in a browser", async () => {
  const page = await open();
  const newest = await page.evaluate(() => import("./semvm/browser.js").then(({ Constraint }) => new Constraint("~>1.2", "terraform").newest(["1.9.0", "2.0.0"])));
  assert.equal(newest, "1.9.0");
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
      const rows = await page.locator("#verdicts li").evaluateAll((all) => all.map((row) => `${row.firstChild.textContent} ${{ match: 1, refused: 0, invalid: "-" }[row.className]}`));
      const expected = [...(answers[at].matches ?? "")].map((mark, index) => `${versions[index]} ${mark}`);
      assert.deepEqual(rows.sort(), expected.sort(), `${dialect} ${constraint}`);
    }
  }
});
