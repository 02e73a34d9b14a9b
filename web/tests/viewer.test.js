// The viewer, in the page and in the HTML that `vfdtool render` writes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pagePath, testdata, workbench } from "./browser.js";

const bench = await workbench(test);
bench.tool("render", testdata("cd-player.vcd"), "-o", "timeline.html");

function luminance(colour) {
  const [red, green, blue] = colour.match(/[\d.]+/g).map((value) => (value / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

for (const [name, path] of [
  ["the page", pagePath],
  ["render's HTML", bench.path("timeline.html")],
]) {
  test(`${name} opens on the first lit frame, and works by keyboard`, async (t) => {
    const page = await bench.visit(t, {}, path);
    const after = async (key) => page.keyboard.press(key).then(() => page.textContent("#text"));
    const tabTo = async (selector) => {
      for (let i = 0; i < 20 && !(await page.$(`${selector}:focus`)); ++i)
        await page.keyboard.press("Tab");
    };
    assert.equal(await page.textContent("#text"), " HELLO  ");
    await tabTo("#slider");
    assert.equal(await after("ArrowRight"), "01234567");
    assert.equal(await after("ArrowLeft"), " HELLO  ");
    await tabTo("#frames .rows");
    assert.equal(await after("ArrowUp"), "        ");
    assert.equal(await page.locator("#panel .on").count(), 0);
    assert.equal(await after("End"), "PLAy  10");
    await tabTo("#transfers .rows");
    await after("Home");
    await after("ArrowDown");
    assert.match(await page.textContent("#transfers [aria-selected]"), /write 22 bytes/);
  });

  test(`${name} scrubs and plays`, async (t) => {
    const page = await bench.visit(t, {}, path);
    await page.fill("#slider", "5000000000");
    assert.equal(await page.textContent("#text"), "PAUSE 10");
    await page.click("#play");
    await page.locator("#caption", { hasText: /^off/ }).waitFor();
    assert.equal(await page.textContent("#play"), "Play");
  });

  for (const colorScheme of ["light", "dark"]) {
    test(`${name} fits 375 px, and can be read in ${colorScheme}`, async (t) => {
      const page = await bench.visit(
        t,
        { viewport: { width: 375, height: 700 }, colorScheme },
        path,
      );
      const style = (selector, key) =>
        page.$eval(selector, (each, key) => getComputedStyle(each)[key], key);
      const paper = luminance(await style("body", "backgroundColor"));
      assert.equal(paper > 0.5, colorScheme === "light");
      for (const selector of ["body", "#text", "#caption", ".warning"]) {
        const ink = luminance(await style(selector, "color"));
        assert.ok((Math.max(ink, paper) + 0.05) / (Math.min(ink, paper) + 0.05) >= 4.5, selector);
      }
      const width = () => page.evaluate(() => document.documentElement.scrollWidth);
      assert.equal(await width(), 375);
      if (path !== pagePath) return;
      await page.press("#decode-tab", "ArrowRight");
      await page.waitForSelector("#preview");
      assert.equal(await width(), 375);
    });
  }
}
