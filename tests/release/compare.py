#!/usr/bin/env python3
"""Runs two builds of vfdtool on every chip and board of the older one, and lists what differs.

usage: tests/release/compare.py OLD NEW [--only WORD] [--show COUNT] [CAPTURE ...]

Each chip and board encodes seeded frames in every format. Its waveform is then read by each
command, both as written and with seeded damage. Each CAPTURE is identified and decoded unaided.
"""

import argparse
import difflib
import json
import random
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

STORED = Path(__file__).resolve().parents[2] / "testdata/release-1.0.0"
READERS = ["decode -f jsonl", "decode -f jsonl --from-reset --settle 0", "decode --show bus",
           "decode -f csv --sample-delay 300ns --glitch 200ns --from 7ms", "lint -f json",
           "render -f svg"]


class Comparison:
    def __init__(self, old, new, folder, shown):
        self.old, self.new, self.folder, self.shown = old, new, folder, shown
        self.same = self.different = 0

    def run(self, tool, words):
        run = subprocess.run([tool, *words], cwd=self.folder, capture_output=True, text=True)
        return run.stdout, f"{run.stdout}{run.stderr}exit {run.returncode}\n"

    def compare(self, command):
        """Returns what the older build printed."""
        printed, then = self.run(self.old, shlex.split(command))
        _, now = self.run(self.new, shlex.split(command))
        if now == then:
            self.same += 1
            return printed
        self.different += 1
        print("vfdtool", command)
        changes = difflib.unified_diff(then.splitlines()[:3000], now.splitlines()[:3000], n=0)
        for line in list(changes)[3:3 + self.shown]:
            print("   ", line[:240])
        return printed

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def catalog(self, kind):
        listing = json.loads(self.run(self.old, [kind, "-f", "json"])[0])
        return [entry["name"] for entry in listing[kind]]


def chip_frames(chip, chance):
    if "register" in chip:
        first = re.findall(r"[A-Z]+\d+", str(chip["register"]["outputs"]))[0]
        dimmed = {"duty": 0.25} if "blank" in chip else {}
        return [{"outputs": [first]}, {"outputs": []}, {"outputs": [first], **dimmed}]
    extras = [{"keys": ["KS2/K1"]}] * ("keys" in chip) + [{"leds": ["LED2"]}] * ("leds" in chip)
    extras += [{"switches": ["SW1"]}] * ("switches" in chip)
    extras += [{"grids": mode["grids"]} for mode in chip.get("modes", [])[:2]]
    extras += [{"decode_mask": 15, "grids": 5}] * ("registers" in chip)
    return [{"text": "12.3", "brightness": 2}, {"text": "12.4", "brightness": 2}, *extras,
            {"ram": chance.randbytes(3).hex() + " ?? 07", "on": False}, {"test": True},
            {"text": "HI", "duty": 0.2}]


def damaged(waveform, chance):
    """With its start and end cut off, and some levels flipped, unknown or lost."""
    heading, *rows = waveform.splitlines()
    rows = rows[chance.randrange(len(rows) // 8):-chance.randrange(1, len(rows) // 8)]
    for _ in range(4 + len(rows) // 300):
        place = chance.randrange(len(rows))
        cells = rows[place].split(",")
        cells[chance.randrange(1, len(cells))] = chance.choice("000111X")
        rows[place] = ",".join(cells)
    place = chance.randrange(len(rows))
    del rows[place:place + 5]
    return "\n".join([heading, *rows, ""])


def random_commands(chance):
    def transfer():
        data = chance.randbytes(chance.choice([1, 1, 1, 2, 2, 3, 6, 20]))
        return {"bytes": data.hex()}
    return [transfer() for _ in range(120)]


def compare_board(comparison, flags, frames, chance):
    source = comparison.write("frames.json", json.dumps(frames))
    for style in ["-f hex", "-f bits --minimal", "-f json", "-f c --minimal", "-f vcd --minimal"]:
        comparison.compare(f"encode {source} {flags} {style}")
    waveform = comparison.compare(f"encode {source} {flags} -f csv")
    commands = comparison.write("commands.json", json.dumps(random_commands(chance)))
    noise = comparison.compare(f"encode {commands} {flags} -f csv")
    rushed = comparison.compare(f"encode {source} {flags} -f csv --clock 20MHz --force")
    captures = {"clean.csv": waveform, "noise.csv": noise, "rushed.csv": rushed}
    if waveform.count("\n") > 20:
        captures |= {f"damaged-{i}.csv": damaged(waveform, chance) for i in range(3)}
    for name, text in captures.items():
        comparison.write(name, text)
        for reader in READERS:
            decoded = comparison.compare(f"{reader} {name} {flags}")
            if reader == READERS[0]:
                comparison.write("decoded.jsonl", decoded)
                comparison.compare(f"encode decoded.jsonl {flags} --minimal")
    comparison.compare("identify clean.csv -f json")
    comparison.compare(f"learn clean.csv {flags}")


def subjects(comparison, chance):
    """The flags of each chip, cascade and board, with frames that suit it."""
    for name in [*comparison.catalog("chips"), *map(str, sorted(STORED.glob("*.chip.json")))]:
        chip = json.loads(comparison.run(comparison.old, ["chips", name, "-f", "json"])[0])
        yield f"--chip {name}", chip_frames(chip, chance)
        if "registers" in chip:
            yield f"--chip {name},{name}", chip_frames(chip, chance)
    for name in [*comparison.catalog("boards"), *map(str, sorted(STORED.glob("*.board.json")))]:
        yield f"--board {name}", [{"text": "12"}, {"text": "0"}, {"text": "8", "on": True}]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path)
    parser.add_argument("captures", type=Path, nargs="*")
    parser.add_argument("--only", default="", help="the chips and boards with this in their name")
    parser.add_argument("--show", type=int, default=4, help="lines of each difference")
    args = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as folder:
        comparison = Comparison(args.old.resolve(), args.new.resolve(), Path(folder), args.show)
        for flags, frames in subjects(comparison, random.Random(1)):
            if args.only in flags:
                comparison.compare(flags.replace("--chip", "chips").replace("--board", "boards"))
                compare_board(comparison, flags, frames, random.Random(Path(flags).name))
        for capture in args.captures:
            comparison.compare(f"identify {shlex.quote(str(capture.resolve()))}")
            comparison.compare(f"decode {shlex.quote(str(capture.resolve()))} -f jsonl")
    print(f"{comparison.same} the same, {comparison.different} different")
    return 1 if comparison.different else 0


if __name__ == "__main__":
    sys.exit(main())
