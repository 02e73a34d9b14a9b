// usage: node web/tests/speed.js CAPTURE...
// Times the page from choosing a capture to showing it, beside `vfdtool decode CAPTURE`.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { basename } from "node:path";
import { choose, launch, openPage, toolPath, untilIdle } from "./browser.js";

const runs = 7;
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

function nativeMs(path) {
  const start = performance.now();
  const { status } = spawnSync(toolPath, ["decode", path], { stdio: "ignore" });
  if (status !== 0) throw new Error(`vfdtool cannot decode ${path}`);
  return performance.now() - start;
}

function watch() {
  const times = (window.times = { stall: 0 });
  document.addEventListener("change", () => (times.chosen = performance.now()), true);
  const viewer = document.getElementById("viewer");
  new MutationObserver(() => {
    if (viewer.hasChildNodes()) times.shown = performance.now();
  }).observe(viewer, { childList: true });
  new PerformanceObserver((tasks) => {
    for (const { duration } of tasks.getEntries()) times.stall = Math.max(times.stall, duration);
  }).observe({ type: "longtask" });
}

/** In a browser that has just started, as on a first visit. */
async function inPage(path) {
  const browser = await launch();
  const page = await openPage(browser);
  await untilIdle(page);
  await page.waitForTimeout(1000); // A person's time to pick a file.
  await page.evaluate(watch);
  await choose(page, path);
  const { chosen, shown, stall } = await page.evaluate(() => window.times);
  await browser.close();
  if (shown === undefined) throw new Error(`the page cannot decode ${path}`);
  return { ms: shown - chosen, stall };
}

console.log("| Capture | Size | vfdtool | Page | Ratio | Longest stall |");
console.log("| --- | --- | --- | --- | --- | --- |");
for (const path of process.argv.slice(2)) {
  const visits = [];
  // In turns, so that a busy moment of the machine slows both.
  while (visits.length < runs) visits.push({ native: nativeMs(path), ...(await inPage(path)) });
  const native = median(visits.map((visit) => visit.native));
  const page = median(visits.map(({ ms }) => ms));
  const stall = Math.max(...visits.map((visit) => visit.stall));
  const cells = [
    basename(path),
    `${(statSync(path).size / 1e6).toFixed(0)} MB`,
    `${native.toFixed(0)} ms`,
    `${page.toFixed(0)} ms`,
    (page / native).toFixed(1),
    stall === 0 ? "under 50 ms" : `${stall.toFixed(0)} ms`,
  ];
  console.log(`| ${cells.join(" | ")} |`);
}
