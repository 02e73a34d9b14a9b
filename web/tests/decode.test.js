import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import {
  andWait,
  choose,
  pagePath,
  testdata,
  textsOf,
  toolPath,
  untilIdle,
  workbench,
} from "./browser.js";

const bench = await workbench(test);
const unknown = readFileSync(testdata("unknown.vcd"));
const unknownTexts = ["[0123]", "[4567]", "[8902]"];
const frames = async (page) => (await textsOf(page, "#frames b")).slice(0, 3);

test("the first visit shows the sample, with no settings", async (t) => {
  const page = await bench.visit(t);
  assert.ok(statSync(pagePath).size < 5e6);
  assert.equal(await page.textContent("#text"), " HELLO  ");
  assert.match(await page.textContent("#capture-name"), /simulated/);
  assert.equal(await page.textContent("#verdict"), "Read as pt6312. Sure of the text.");
  assert.match(await page.textContent("#transfers [aria-selected]"), /8F display on, brightness 7/);
  assert.match(await page.textContent("#warnings"), /3 bits into a byte/);
  assert.match(await page.textContent("#lint"), /unfinished-byte/);
  // H, E, L, L and O have 5, 5, 3, 3 and 6 segments.
  assert.equal(await page.locator("#panel .on").count(), 22);
  await page.click("#lint button");
  assert.equal(await page.textContent("#text"), "PLAy  09");
});

test("the page may send nothing", async (t) => {
  const page = await bench.visit(t);
  const policy = await page.getAttribute("[http-equiv=Content-Security-Policy]", "content");
  assert.match(policy, /^default-src 'none';/);
  assert.doesNotMatch(policy, /connect-src|http|\*/);
});

test("each format reads alike", async (t) => {
  const page = await bench.visit(t);
  bench.file("a.vcd", unknown);
  bench.file("a.vcd.gz", gzipSync(unknown));
  bench.tool("convert", "a.vcd", "-o", "a.csv");
  spawnSync("sigrok-cli", ["-I", "vcd", "-i", "a.vcd", "-o", "a.sr"], { cwd: bench.folder });
  bench.file("a.sr.gz", gzipSync(readFileSync(bench.path("a.sr"))));
  bench.file("-", unknown);
  for (const name of ["a.vcd", "a.vcd.gz", "a.csv", "a.sr", "a.sr.gz", "-"]) {
    await choose(page, bench.path(name));
    assert.deepEqual(await frames(page), unknownTexts, name);
  }
});

test("several files are one capture", async (t) => {
  const page = await bench.visit(t);
  bench.tool("convert", testdata("unknown.vcd"), "--channels", "D0,D1", "-o", "one.csv");
  bench.tool("convert", testdata("unknown.vcd"), "--channels", "D2,D3", "-o", "two.csv");
  await choose(page, bench.path("one.csv"), bench.path("two.csv"));
  assert.deepEqual(await frames(page), unknownTexts);
});

test("a dropped capture opens, with the board file that is dropped beside it", async (t) => {
  const page = await bench.visit(t);
  const files = ["tube.vcd", "tube.board.json"].map((name) => [
    name,
    readFileSync(testdata(name), "utf8"),
  ]);
  const dataTransfer = await page.evaluateHandle((files) => {
    const dropped = new DataTransfer();
    for (const [name, content] of files) dropped.items.add(new File([content], name));
    return dropped;
  }, files);
  await andWait(page, () => page.dispatchEvent("main", "drop", { dataTransfer }));
  const golden = JSON.parse(readFileSync(testdata("tube.golden.json")));
  assert.equal(await page.textContent("#text"), golden.frames[0].text);
  assert.equal(
    await page.textContent("#command"),
    "vfdtool decode tube.vcd --board tube.board.json",
  );
});

test("a bad file gets the program's message, and the next file opens", async (t) => {
  const page = await bench.visit(t);
  const packed = gzipSync(unknown);
  const bad = {
    "rows.csv": "Time [s],A,B\n0,0,0\n0.2,1,0\n0.1,0,1\n0.3,0,0\n",
    "empty.csv": "",
    "cut.sr": "PK\x03\x04" + "x".repeat(100),
    "cut.vcd.gz": packed.subarray(0, 40),
    "sum.vcd.gz": packed.map((byte, i) => (i === packed.length - 6 ? ~byte : byte)),
    "board.json": '{"chips": [{"chip": "tm1673"}]}',
  };
  for (const [name, content] of Object.entries(bad)) {
    await choose(page, bench.file(name, content));
    const args = name === "board.json" ? ["sum.vcd.gz", "--board", name] : [name];
    const { stderr } = bench.tool("decode", ...args);
    // Each inflater notices damage at a byte of its own.
    const plain = (message) => message.replace(/near byte \d+/, "");
    assert.equal(
      plain(stderr.trim().split("\n").at(-1)),
      plain(`vfdtool: error: ${await page.textContent("#error")}`),
    );
    assert.equal(await page.locator("#panel").count(), 0);
  }
  await choose(page, testdata("unknown.vcd"));
  assert.deepEqual([await page.textContent("#error"), await frames(page)], ["", unknownTexts]);
});

test("an unknown chip shows its raw transfers", async (t) => {
  const page = await bench.visit(t);
  await choose(page, testdata("unknown-chip.csv"));
  assert.match(await page.textContent("#error"), /no match/);
  assert.match(await page.textContent("#raw-transfers"), /D0 50 4C 41 59 +\|.PLAY\|/);
});

test("names from a file stay text", async (t) => {
  const page = await bench.visit(t);
  const markup = "<img/src=x></script></svg>";
  const board = JSON.parse(readFileSync(testdata("tube.board.json")));
  board.name = markup;
  board.panel.icons = { [markup]: "OUT0" };
  const capture = readFileSync(testdata("tube.vcd"), "utf8").replace("BLANK", markup);
  await choose(
    page,
    bench.file("<img src=x>'.vcd", capture),
    bench.file("b.json", JSON.stringify(board)),
  );
  for (const place of ["#verdict", "#panel", "#pins"])
    assert.ok((await page.textContent(place)).includes(markup), place);
  assert.equal(await page.locator("#decode img").count(), 0);
  assert.equal(
    await page.textContent("#command"),
    `vfdtool decode '<img src=x>'\\''.vcd' --board b.json`,
  );
});

test("the chip and the pins can be corrected", async (t) => {
  const page = await bench.visit(t);
  await andWait(page, () => page.selectOption("#display select", "chip:pt6315"));
  assert.match(await page.textContent("#verdict"), /^Read as pt6315/);
  await andWait(page, () => page.selectOption("#pins [name=data]", "!D3"));
  assert.doesNotMatch((await textsOf(page, "#transfers")).join(), /8F display on/);
  await andWait(page, () => page.selectOption("#pins [name=data]", "D3"));
  assert.match(await page.textContent("#transfers"), /8F display on/);
  assert.equal(
    await page.textContent("#command"),
    "vfdtool decode cd-player.vcd --chip pt6315 --pins data=D3",
  );
});

test("a board whose pins cannot be found still offers them", async (t) => {
  const page = await bench.visit(t);
  await choose(page, bench.file("idle.csv", "Time [s],A,B\n0,1,1\n1,1,0\n"));
  await andWait(page, () => page.selectOption("#display select", "board:tm1637-clock"));
  assert.match(await page.textContent("#error"), /--pins clk=/);
  assert.deepEqual(await page.$$eval("#pins select", (lists) => lists.map((list) => list.name)), [
    "clk",
    "data",
  ]);
});

test("readings teach it the wiring, and each download does the same in the program", async (t) => {
  const page = await bench.visit(t);
  copyFileSync(testdata("unknown.vcd"), bench.path("my panel.vcd"));
  await choose(page, bench.path("my panel.vcd"));
  // Backwards, so that the result cannot be the guess.
  const seen = ["3210", "7654", "2098"];
  for (const text of seen) {
    await page.fill("#saw", text);
    await andWait(page, () => page.press("#saw", "Enter"));
    await page.click("[aria-label='Next frame']");
  }
  assert.deepEqual(
    await frames(page),
    seen.map((text) => `[${text}]`),
  );

  const saved = {};
  for (const kind of ["frames", "board", "golden", "command"])
    saved[kind] = await bench.download(page, `#save-${kind}`);
  const textsIn = (json) =>
    JSON.parse(json)
      .frames.slice(0, 3)
      .map((frame) => frame.text);
  assert.deepEqual(textsIn(readFileSync(bench.path(saved.frames))), seen);
  assert.deepEqual(
    textsIn(bench.tool("decode", "my panel.vcd", "--board", saved.board, "-f", "json").stdout),
    seen,
  );
  assert.deepEqual(textsIn(readFileSync(bench.path(saved.golden))), seen);
  assert.equal(bench.tool("check", "my panel.vcd", "--golden", saved.golden).status, 0);
  const env = { PATH: `${dirname(toolPath)}:${process.env.PATH}` };
  const script = spawnSync("sh", [saved.command], { cwd: bench.folder, env, encoding: "utf8" });
  assert.match(script.stdout, /\[3210\].*\[7654\].*\[2098\]/s);
});

test("the board file does not give a cascade's serial output to its first chip", async (t) => {
  const page = await bench.visit(t);
  const { stdout } = bench.tool(
    "encode",
    "--board",
    "74hc595-4digit",
    "--text",
    "1234",
    "-f",
    "csv",
  );
  await choose(
    page,
    bench.file("chain.csv", stdout.replaceAll("\n", ",0\n").replace(",0\n", ",DOUT\n")),
  );
  await andWait(page, () => page.selectOption("#display select", "board:74hc595-4digit"));
  assert.match(await page.textContent("#pins [name=dout]"), /^auto: DOUT/);
  const saved = await bench.download(page, "#save-board");
  const { pins } = JSON.parse(readFileSync(bench.path(saved))).chips[0];
  assert.deepEqual([pins.clk, pins.dout], ["CLK", undefined]);
});

test("a false reading is named, and can be removed", async (t) => {
  const page = await bench.visit(t);
  await page.fill("#saw", "88888888");
  await andWait(page, () => page.press("#saw", "Enter"));
  assert.match(await page.textContent("#learned"), /Nothing was learned/);
  await andWait(page, () => page.click("#readings button"));
  assert.deepEqual(
    [await page.textContent("#learned"), await page.textContent("#text")],
    ["", " HELLO  "],
  );
});

test("a long capture shows progress, and can be cancelled", async (t) => {
  const page = await bench.visit(t);
  bench.tool(
    "encode",
    "--board",
    "iv18",
    "--text",
    "12345678",
    "--duration",
    "40s",
    "-o",
    "long.csv",
  );
  await page.evaluate(() => {
    const bar = document.getElementById("progress");
    const cancel = () =>
      bar.value > 0 && bar.value < 1 && document.getElementById("cancel").click();
    window.canceller = new MutationObserver(cancel);
    window.canceller.observe(bar, { attributes: true });
  });
  await choose(page, bench.path("long.csv"));
  assert.match(await page.textContent("#error"), /^Cancelled/);
  assert.equal(await page.locator("#panel").count(), 0);
  await page.evaluate(() => window.canceller.disconnect());
  await choose(page, bench.path("long.csv"));
  await untilIdle(page);
  assert.equal(await page.textContent("#text"), "12345678");
});
