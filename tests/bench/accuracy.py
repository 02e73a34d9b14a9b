#!/usr/bin/env python3
"""Measures identify and learn on seeded random boards over the whole catalog.

usage: tests/bench/accuracy.py VFDTOOL [--cases N] [--seed N] [--keep DIR]

The captures are simulated: vfdtool encodes them, and this script then jitters the edges, cuts the
start mid-transfer, and shuffles the channels among idle and unrelated ones.
"""

import argparse
import json
import random
import subprocess
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Track = list[tuple[int, int]]
MS = 1_000_000
FRAME = 60 * MS
READINGS = ["0123", "4567", "8902"]


def expand(runs: str | list[str]) -> list[str]:
    names = []
    for run in [runs] if isinstance(runs, str) else runs:
        first, _, last = run.partition("..")
        stem = first.rstrip("0123456789")
        names += [f"{stem}{i}" for i in range(int(first[len(stem):]), int(last[len(stem):]) + 1)] if last else [run]
    return names


def ram_panel(chip: Json, chance: random.Random) -> Json:
    grids, lines = expand(chip["matrix"]["grids"])[:7], expand(chip["matrix"]["segments"])[:8]
    low = "!" * (chance.random() < 0.25)
    lines = [low + line for line in lines]
    selects, segments = (lines, grids) if len(grids) == 7 and chance.random() < 0.3 else (grids, lines)
    return {"segments": dict(zip("abcdefg", chance.sample(segments, 7))), "digits": [{"select": name} for name in chance.sample(selects, 4)]}


def register_board(chip: Json, chance: random.Random) -> Json:
    own = [name for name in expand(chip["register"]["outputs"]) if name not in expand(chip.get("unbonded", []))]
    can_repeat = chip.get("cascades") and "dout" in chip["pins"]
    scanned = chance.random() < 0.5 or (len(own) < 32 and not can_repeat)
    count = -(-(11 if scanned else 32) // len(own))
    options = {"load": "direct"} if "load" in chip.get("options", {}) and chance.random() < 0.5 else {}
    chips = [{"name": f"u{i}", "chip": chip["name"], "options": options, **({"after": f"u{i - 1}"} if i else {})} for i in range(count)]
    outputs = [f"u{i}.{name}" for i in range(count) for name in own]
    low, low_grids = ("!" * (chance.random() < 0.25) for _ in range(2))
    if not scanned:
        order = chance.sample(range(8), 7)
        return {"chips": chips, "panel": {"digits": [{"segments": {name: low + outputs[8 * place + bit] for name, bit in zip("abcdefg", order)}}
                                                     for place in chance.sample(range(4), 4)]}}
    picked = chance.sample(outputs, 11)
    return {"chips": chips, "panel": {"segments": {name: low + output for name, output in zip("abcdefg", picked)},
                                      "digits": [{"select": low_grids + output} for output in picked[7:]]}}


def unrelated(end: int, chance: random.Random) -> Track:
    kind = chance.choice(["idle", "idle", "pwm", "uart", "button"])
    if kind == "pwm":
        period = chance.randrange(200_000, 3 * MS)
        lit = int(period * chance.uniform(0.1, 0.9))
        return [change for time in range(0, end, period) for change in ((time, 1), (time + lit, 0))]
    if kind == "uart":
        bit = chance.choice([8680, 104_167])
        return [(0, 1)] + [(start + i * bit, int(level)) for start in range(chance.randrange(1, MS), end, 40 * bit + chance.randrange(5 * MS))
                           for i, level in enumerate(f"0{chance.randrange(256):08b}1")]
    return [(0, chance.randrange(2))] + [(time, i % 2) for i, time in enumerate(sorted(chance.sample(range(1, end), 8 * (kind == "button"))))]


def disguise(csv: str, chance: random.Random) -> tuple[str, dict[str, str]]:
    """The capture as a stranger would have it, and the channel of each of the encoder's columns."""
    heading, *rows = (line.split(",") for line in csv.splitlines())
    times = [round(float(row[0]) * 1e9) for row in rows]
    jitter = min(b - a for a, b in zip(times, times[1:])) // 5
    start = times[chance.randrange(5, 30)] + jitter + 1
    tracks: list[Track] = [[(0, int(rows[0][n]))] + [(time + chance.randint(-jitter, jitter), int(row[n]))
                                                     for time, before, row in zip(times[1:], rows, rows[1:]) if row[n] != before[n]]
                           for n in range(1, len(heading))]
    tracks += [unrelated(times[-1], chance) for _ in range(chance.randint(8, 16) - len(tracks))]
    places = chance.sample(range(len(tracks)), len(tracks))
    levels, lines = ["0"] * len(tracks), {}
    for time, place, level in sorted((time, place, level) for track, place in zip(tracks, places) for time, level in track):
        levels[place] = str(level)
        lines[max(time, start)] = ",".join(levels)
    text = "time_ns," + ",".join(f"D{i}" for i in range(len(tracks))) + "\n" + "".join(f"{time},{line}\n" for time, line in lines.items() if time < times[-1])
    return text + f"{times[-1]},{','.join(levels)}\n", {name: f"D{place}" for name, place in zip(heading[1:], places)}


@dataclass
class Case:
    tool: Path
    chip: Json
    seed: int
    folder: Path

    def run(self, *args: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run([self.tool, *args], cwd=self.folder, capture_output=True, text=True)

    def capture(self, name: str, texts: list[str], chance: random.Random) -> dict[str, str]:
        """Writes it, with text i on show from frame i + 1, and returns its pins."""
        frames = [{"time_ns": (i + 1) * FRAME, "text": text} for i, text in enumerate(texts)]
        (self.folder / "frames.json").write_text(json.dumps(frames))
        encoded = self.run("encode", "frames.json", "--board", "board.json", "--interval", "60ms", "-f", "csv")
        encoded.check_returncode()
        text, channels = disguise(encoded.stdout, chance)
        (self.folder / name).write_text(text)
        roles = {names if isinstance(names, str) else names[0]: role for role, names in self.chip["pins"].items()}
        return {roles[column]: channel for column, channel in channels.items()}

    def identify(self, pins: dict[str, str]) -> str:
        result = json.loads(self.run("identify", "readings.csv", "-f", "json").stdout)
        if not result["candidates"]:
            return "no match"
        best = result["candidates"][0]
        tied = {each["chip"].split(",")[0] for each in result["candidates"] if each["score"] == best["score"]}
        right = all(best["pins"].get(role) == pins.get(role) for role in ("clk", "data", "latch"))
        if not result["sure"]:
            return "pins right, but said to be unsure" if right else "pins wrong, and said to be unsure"
        return "right" if right and self.chip["name"] in tied else "CONFIDENTLY WRONG"

    def learn(self, name: str, texts: list[str], flags: list[str]) -> str:
        learned = self.run("learn", name, *flags, "-o", "learned.json")
        if learned.returncode != 0:
            return "no answer"
        frames = json.loads(self.run("decode", name, "--board", "learned.json", "-f", "json").stdout)["frames"]
        shown = [[frame["text"] for frame in frames if frame["time_ns"] <= (i + 1.8) * FRAME][-1] for i in range(1, len(texts))]
        doubts = "notes" in json.loads((self.folder / "learned.json").read_text())
        if shown == texts[1:]:
            return "right, with doubts stated" if doubts else "right"
        return "wrong, with doubts stated" if doubts else "CONFIDENTLY WRONG"

    def measure(self) -> dict[str, str]:
        chance = random.Random(self.seed)
        self.folder.mkdir(parents=True, exist_ok=True)
        board = (register_board(self.chip, chance) if self.chip["engine"] == "shift-register"
                 else {"chips": [{"chip": self.chip["name"]}], "panel": ram_panel(self.chip, chance)})
        (self.folder / "board.json").write_text(json.dumps(board))
        chips = ["--chip", ",".join(part["chip"] for part in board["chips"])]

        def pin_flags(pins: dict[str, str]) -> list[str]:
            return ["--pins", ",".join(f"{role}={channel}" for role, channel in pins.items())]

        texts = [f"{chance.randrange(10000):04}" for _ in range(7)]
        texts[1:4] = READINGS
        pins = self.capture("readings.csv", texts, chance)
        saw = [f"--saw={int((i + 2.8) * FRAME)}ns={text}" for i, text in enumerate(READINGS)]
        outcomes = {"identify": self.identify(pins), "learn, three readings": self.learn("readings.csv", texts, chips + pin_flags(pins) + saw)}
        first = chance.randrange(1, 9) * 1000 + chance.randrange(8) * 100 + 85
        counted = [f"{first + i:04}" for i in range(30)]
        outcomes["learn, a counter and no readings"] = self.learn("counter.csv", counted, chips + pin_flags(self.capture("counter.csv", counted, chance)))
        return outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tool", type=Path)
    parser.add_argument("--cases", type=int, default=20, help="for each chip")
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    parser.add_argument("--keep", type=Path, help="keep the files here, and list the cases that went wrong")
    args = parser.parse_args()
    tool = args.tool.resolve()

    def describe(*name: str) -> Json:
        return json.loads(subprocess.run([tool, "chips", *name, "-f", "json"], capture_output=True, check=True).stdout)

    catalog = [describe(chip["name"]) for chip in describe()["chips"]]
    # Left out: character, I2C and LCD chips, and those that are never guessed before their kin.
    chips = [chip for chip in catalog if chip["engine"] != "command-table" and not chip.get("uncommon")
             and chip["framing"]["type"] != "unlatched"] * args.cases
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        cases = [Case(tool, chip, seed, (args.keep or Path(scratch)) / f"{seed}-{chip['name']}") for seed, chip in enumerate(chips, args.seed)]
        tally: Counter[tuple[str, str]] = Counter()
        for case, outcomes in zip(cases, pool.map(Case.measure, cases)):
            tally.update(outcomes.items())
            for job, outcome in outcomes.items():
                if args.keep and not outcome.startswith("right"):
                    print(f"{case.folder.name}: {job}: {outcome}")
    print(f"| Job | Outcome | Of {len(cases)} boards | Share |\n| --- | --- | --- | --- |")
    for (job, outcome), count in sorted(tally.items(), key=lambda item: (item[0][0], -item[1])):
        print(f"| {job} | {outcome} | {count} | {100 * count / len(cases):.1f} % |")


if __name__ == "__main__":
    main()
