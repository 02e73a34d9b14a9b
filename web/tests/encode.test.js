import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { workbench } from "./browser.js";

const bench = await workbench(test);
const shows = (page, selector, text) => page.locator(selector, { hasText: text }).waitFor();

async function visitEncodeTab(t) {
  const page = await bench.visit(t);
  await page.click("#encode-tab");
  await shows(page, "#encoded", "C0 06 DB 4F 66");
  return page;
}

test("text becomes bytes as it is typed", async (t) => {
  const page = await visitEncodeTab(t);
  await page.fill("#encode-text", "7");
  await page.selectOption("#align", "right");
  await shows(page, "#encoded", "C0 00 00 00 07");
  assert.ok(await page.$eval("#preview", (image) => image.decode().then(() => image.naturalWidth)));
});

test("sigrok-cli reads the waveform", async (t) => {
  const page = await visitEncodeTab(t);
  await page.selectOption("#encode-display select", "chip:dl8837");
  await page.fill("#encode-text", "12");
  await page.selectOption("#format", "sr");
  await shows(page, "#encoded", "to download");
  const name = await bench.download(page, "#save-encoded");
  const spi = "spi:clk=CLK:mosi=DIO:cs=STB:cpol=1:cpha=1:bitorder=lsb-first";
  const run = spawnSync("sigrok-cli", [
    "-i",
    bench.path(name),
    "-P",
    spi,
    "-A",
    "spi=mosi-transfer",
  ]);
  assert.match(run.stdout.toString(), /C0 06 00 5B 00 00/);
});

test("a character that the panel lacks is an error, with nothing to download", async (t) => {
  const page = await visitEncodeTab(t);
  await page.fill("#encode-text", "€");
  await shows(page, "#encode-error", "U+20AC");
  assert.deepEqual(
    [await page.textContent("#encoded"), await page.isDisabled("#save-encoded")],
    ["", true],
  );
});

test("each board and each chip with a panel encodes", async (t) => {
  const page = await visitEncodeTab(t);
  await page.fill("#encode-text", "12");
  for (const value of await page.$$eval("#encode-display optgroup option", (all) =>
    all.map((each) => each.value),
  )) {
    await page.evaluate(() =>
      ["encoded", "encode-error"].forEach((id) => document.getElementById(id).replaceChildren()),
    );
    await page.selectOption("#encode-display select", value);
    await page.waitForSelector("#encoded:not(:empty), #encode-error:not(:empty)");
    const [kind, name] = value.split(":");
    const native = bench.tool("encode", `--${kind}`, name, "--text", "12");
    assert.equal(await page.textContent("#encoded"), native.stdout, value);
  }
});
