// Opens the built page from disk in Chromium, with no network.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const pagePath = join(root, "build/dist/vfdtool.html");
export const toolPath = process.env.VFDTOOL ?? join(root, "build/release/vfdtool");
export const testdata = (name) => join(root, "testdata", name);

export function launch() {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

export function runTool(folder, ...args) {
  return spawnSync(toolPath, args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 30 });
}

/** `page.problems` collects script errors, and requests for anything but the page itself. */
export async function openPage(browser, options = {}, path = pagePath) {
  const page = await browser.newPage({ offline: true, ...options });
  const address = pathToFileURL(path).href;
  page.problems = [];
  page.on("pageerror", (error) => page.problems.push(error.message));
  page.on("console", (line) => line.type() === "error" && page.problems.push(line.text()));
  page.on("request", (request) => {
    const url = request.url();
    if (url !== address && !/^(blob|data):/.test(url)) page.problems.push(url);
  });
  await page.goto(address);
  return page;
}

export async function untilIdle(page) {
  await page.waitForSelector("#busy", { state: "hidden" });
}

/** Does something that makes the page read the capture again, and waits for the result. */
export async function andWait(page, action) {
  await page.evaluate(() => {
    const doing = document.getElementById("doing");
    window.started = new Promise((resolve) =>
      new MutationObserver(resolve).observe(doing, { childList: true }),
    );
  });
  await action();
  await page.evaluate(() => window.started.then(() => true));
  await untilIdle(page);
}

export const choose = (page, ...files) => andWait(page, () => page.setInputFiles("#file", files));

/** A browser and a scratch folder for the tests of one file. */
export async function workbench({ after }) {
  const browser = await launch();
  const folder = mkdtempSync(join(tmpdir(), "vfdtool-"));
  after(async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  });
  const path = (name) => join(folder, name);
  return {
    folder,
    path,
    tool: (...args) => runTool(folder, ...args),
    file(name, content) {
      writeFileSync(path(name), content);
      return path(name);
    },
    /** The test fails if the page had a problem. */
    async visit(test, options, address) {
      const page = await openPage(browser, options, address);
      test.after(async () => {
        await page.close();
        assert.deepEqual(page.problems, []);
      });
      await untilIdle(page);
      return page;
    },
    async download(page, selector) {
      const [saved] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
      await saved.saveAs(path(saved.suggestedFilename()));
      return saved.suggestedFilename();
    },
  };
}

export const textsOf = (page, selector) => page.locator(selector).allTextContents();
