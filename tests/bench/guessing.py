#!/usr/bin/env python3
"""Measures `vfdtool decode` with no flags, on simulated displays and simulated other devices.

usage: tests/bench/guessing.py VFDTOOL [--cases N] [--seed N] [--keep DIR]

Prints Markdown tables. With --keep, the captures stay there, and those that went wrong are listed.
"""

import argparse
import itertools
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from speed import table

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
from front_panels import CHIPS, CONTENTS, STEP, front_panel  # noqa: E402
from other_devices import DEVICES  # noqa: E402

OUTCOMES = ["Right, sure", "Right, with doubts", "Wrong, with doubts", "No text", "Wrong, sure"]
LOOK_ALIKES = str.maketrans("OSIZBGQ", "0512699")


class Case(NamedTuple):
    tool: Path
    path: Path
    seed: int
    kind: int


def letters(text: str) -> str:
    return re.sub(r"[^0-9A-Z?]", "", text.upper().translate(LOOK_ALIKES)).strip("?")


def decode(case: Case, capture: str) -> subprocess.CompletedProcess[str]:
    case.path.write_text(capture)
    return subprocess.run(
        [case.tool, "decode", case.path, "-f", "json"], capture_output=True, text=True
    )


def try_display(case: Case) -> tuple[str, str]:
    chip, content = list(itertools.product(CHIPS, CONTENTS))[case.kind]
    wave, texts = front_panel(random.Random(case.seed), chip, content)
    wave.names = [f"D{i}" for i in range(len(wave.names))]
    run = decode(case, wave.csv())
    document = json.loads(run.stdout) if run.returncode == 0 else {"frames": []}
    frames = [frame for frame in document["frames"] if "text" in frame]
    if not frames or any("no wiring" in doubt for doubt in document["guess"]["doubts"]):
        return content.__name__, "No text"
    shown = [
        next((f["text"] for f in reversed(frames) if f["time_ns"] <= (i + 0.6) * STEP), "")
        for i in range(len(texts))
    ]
    verdict = "Right" if list(map(letters, shown)) == list(map(letters, texts)) else "Wrong"
    return content.__name__, verdict + (", sure" if document["guess"]["sure"] else ", with doubts")


def try_device(case: Case) -> tuple[str, str]:
    run = decode(case, DEVICES[case.kind](random.Random(case.seed)).csv())
    return DEVICES[case.kind].__name__, {0: "Taken for a display", 1: "Refused"}[run.returncode]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", type=Path)
    parser.add_argument("--cases", type=int, default=20, help="of each kind")
    parser.add_argument("--seed", type=int, default=0, help="of the first case")
    parser.add_argument("--keep", type=Path)
    args = parser.parse_args()
    jobs = [
        (try_display, len(CHIPS) * len(CONTENTS), OUTCOMES),
        (try_device, len(DEVICES), ["Refused", "Taken for a display"]),
    ]
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        for job, kinds, outcomes in jobs:
            folder = args.keep or Path(scratch)
            folder.mkdir(exist_ok=True)
            seeds = range(args.seed, args.seed + kinds * args.cases)
            cases = [
                Case(args.tool.resolve(), folder / f"{job.__name__}-{seed}.csv", seed, seed % kinds)
                for seed in seeds
            ]
            results = list(pool.map(job, cases))
            for case, (name, outcome) in zip(cases, results):
                if args.keep and not outcome.startswith(("Right", "Refused")):
                    print(f"{case.path.name}: kind {case.kind}, {name}: {outcome}")
            tally = Counter(results)
            rows = [
                [name, *(str(tally[name, each]) for each in outcomes)] for name in dict(results)
            ]
            table(["", *outcomes], rows)


if __name__ == "__main__":
    main()
