#!/usr/bin/env python3
"""Measures vfdtool's speed and memory beside sigrok-cli's spi decoder, as whole processes.

usage: tests/bench/speed.py VFDTOOL [--folder DIR] [--quick]

Inputs take about 3 GB, and are kept in --folder if one is given. Prints Markdown tables.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Callable

import traffic

Command = list[str | Path]
DECODE = ["--chip", "dl8837"]


def seconds(command: Command, runs: int, output: str = os.devnull) -> float:
    """The median wall time."""
    times = []
    for _ in range(runs):
        with open(output, "wb") as sink:
            start = time.perf_counter()
            subprocess.run(command, stdout=sink, stderr=subprocess.DEVNULL, check=True)
            times.append(time.perf_counter() - start)
    return statistics.median(times)


def peak_mib(command: Command) -> float:
    # GNU time is the parent, because a child's peak starts at that of the process it forks from.
    run = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stdout=subprocess.DEVNULL,
                         stderr=subprocess.PIPE, text=True, check=True)
    return int(run.stderr.split()[-1]) / 1024


def table(heading: list[str], rows: list[list[str]]) -> None:
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(row) + " |", flush=True)
    print()


class Bench:
    def __init__(self, tool: Path, folder: Path) -> None:
        self.tool, self.folder = tool, folder

    def input(self, name: str, write: Callable[[Path], object]) -> Path:
        path = self.folder / name
        if not path.exists():
            write(path)
        return path

    def capture(self, kind: str, length: float, refreshes_per_picture: int = 20) -> Path:
        writers: dict[str, Callable[[Path, list[int]], None]] = {
            "sr": traffic.write_sr, "sigrok.csv": traffic.write_sigrok_csv, "vcd": traffic.write_vcd,
            "saleae.csv": traffic.write_saleae_csv, "volts.csv": traffic.write_volts_csv,
            "single.sr": lambda path, numbers: traffic.write_sr(path, numbers, single_member=True)}
        return self.input(f"{length}s-{refreshes_per_picture}.{kind}",
                          lambda path: writers[kind](path, traffic.pictures(length, refreshes_per_picture)))

    def decode(self, path: Path, *flags: str) -> Command:
        return [self.tool, "decode", path, *(flags or [*DECODE, "-f", "jsonl"])]

    def against_sigrok(self, runs: int) -> None:
        rows = []
        listing = str(self.folder / "sigrok.txt")
        for label, kind, length, reader, pins in [
            ("`.sr`, 10 s at 24 MHz", "sr", 10, [], "clk=CLK:mosi=DIO:cs=STB"),
            ("sigrok CSV, a row a sample, 1 s at 24 MHz", "sigrok.csv", 1,
             ["-I", "csv:samplerate=24000000:header=false:start_line=5"], "clk=0:mosi=1:cs=2"),
            ("VCD at 1 us, 10 s", "vcd", 10, ["-I", "vcd"], "clk=CLK:mosi=DIO:cs=STB"),
        ]:
            path = self.capture(kind, length)
            sigrok = seconds(["sigrok-cli", "-i", path, *reader, "-P", f"spi:{pins}:cpol=1:cpha=1:bitorder=lsb-first",
                              "-A", "spi=mosi-data"], runs, listing)
            theirs = [line.split()[-1] for line in Path(listing).read_text().splitlines()]
            bus = subprocess.run(self.decode(path, *DECODE, "--show", "bus", "-f", "jsonl"), capture_output=True, check=True)
            ours = [byte for line in bus.stdout.splitlines() for byte in json.loads(line)["bytes"].split()]
            sent = [f"{byte:02X}" for number in traffic.pictures(length, 20) for byte in b"".join(traffic.transfers(number))]
            if not ours == theirs == sent:
                raise SystemExit(f"{label}: sent {len(sent)} bytes; vfdtool found {len(ours)} and sigrok-cli {len(theirs)}, not all alike")
            mine = seconds(self.decode(path), 15)
            rows.append([label, f"{len(ours)}", f"{sigrok:.2f} s", f"{mine * 1000:.1f} ms", f"{sigrok / mine:.0f}"])
        table(["Input", "Bytes both found", "sigrok-cli", "vfdtool", "Ratio"], rows)

    def scanned(self, length: int) -> Path:
        frames = "".join(json.dumps({"time_ns": (i + 1) * 100_000_000, "text": f"FRAME {i:05} OF THE BENCHMARK"}) + "\n"
                         for i in range(length * 10))
        return self.input(f"{length}s-scan.csv", lambda path: subprocess.run(
            [self.tool, "encode", "-", "--board", "an371-32", "-o", path], input=frames, text=True, check=True))

    def throughput(self) -> None:
        rows = []
        for label, path, flags in [
            ("Volts CSV with noise, 2.5 s at 1 MHz", self.capture("volts.csv", 2.5), []),
            ("Saleae CSV, 100 s", self.capture("saleae.csv", 100), []),
            ("The same, a new picture at every refresh", self.capture("saleae.csv", 100, 1), []),
            ("Saleae CSV of the 32-digit AN-371 display, 20 s", self.scanned(20), ["--board", "an371-32", "-f", "jsonl"]),
        ]:
            size = path.stat().st_size / 1e6
            mine, lines = seconds(self.decode(path, *flags), 7), seconds(["wc", "-l", path], 7)
            rows.append([label, f"{size:.0f} MB", f"{mine * 1000:.0f} ms", f"{size / mine:.0f} MB/s", f"{mine / lines:.1f}"])
        table(["Input", "Size", "vfdtool", "Speed", "Times `wc -l`"], rows)

    def encoding(self) -> None:
        rows = []
        frames = self.input("frames.jsonl", lambda path: path.write_text("".join(
            json.dumps({"time_ns": (i + 1) * 5_000_000, "text": f"{number:07}"}) + "\n"
            for i, number in enumerate(traffic.pictures(50, 20)))))
        for label, source, board, name, extra in [
            ("DL8837, 50 s, CSV", [frames], DECODE, "encoded.csv", []),
            ("DL8837, 50 s, VCD", [frames], DECODE, "encoded.vcd", []),
            ("DL8837, 50 s, `.sr` at 4 MHz", [frames], DECODE, "encoded.sr", ["--samplerate", "4MHz"]),
            ("AN-371 display, 10 s, CSV", ["--text", "HELLO", "--duration", "10s"], ["--board", "an371-32"], "scan.csv", []),
        ]:
            encode: Command = [self.tool, "encode", *source, *board, *extra, "-f", name.split(".")[1]]
            seconds(encode, 1, str(self.folder / name))
            wrote, read = seconds(encode, 7), seconds(self.decode(self.folder / name, *board, "-f", "jsonl"), 7)
            rows.append([label, f"{wrote * 1000:.0f} ms", f"{read * 1000:.0f} ms", f"{read / wrote:.2f}"])
        table(["Waveform", "Encode", "Decode", "Encode speed / decode speed"], rows)
        start = seconds([self.tool, "encode", *DECODE, "--text", "12.34"], 300)
        print(f"One-frame encode, start to exit: {start * 1000:.1f} ms (`true`: {seconds(['true'], 300) * 1000:.1f} ms)\n")

    def memory(self) -> None:
        jobs: list[tuple[str, int, Callable[[int], Command]]] = [
            ("decode `.sr`", 10, lambda n: self.decode(self.capture("sr", n))),
            ("decode single-member `.sr`", 10, lambda n: self.decode(self.capture("single.sr", n))),
            ("decode sigrok CSV", 1, lambda n: self.decode(self.capture("sigrok.csv", n))),
            ("decode volts CSV", 2, lambda n: self.decode(self.capture("volts.csv", n))),
            ("decode VCD", 10, lambda n: self.decode(self.capture("vcd", n))),
            ("decode `-f json`, a new picture at every refresh", 10,
             lambda n: self.decode(self.capture("saleae.csv", n, 1), *DECODE, "-f", "json")),
            ("`check` of the same", 10, self.check),
            ("`lint` of the `.sr`", 10, lambda n: [self.tool, "lint", self.capture("sr", n), *DECODE]),
            ("decode the AN-371 display", 2, lambda n: self.decode(self.scanned(n), "--board", "an371-32", "-f", "json")),
        ]
        rows = []
        for label, length, job in jobs:
            short, long = job(length), job(10 * length)
            rows.append([label, f"{length} s", f"{peak_mib(short):.1f} MiB", f"{peak_mib(long):.1f} MiB",
                         f"{seconds(long, 3) / seconds(short, 3):.1f}"])
        table(["Job", "Length", "Peak memory", "At ten times the length", "Time grows by"], rows)

    def check(self, length: int) -> Command:
        command: Command = [self.tool, "check", self.capture("saleae.csv", length, 1), *DECODE, "--golden", self.folder / f"{length}s.json"]
        subprocess.run([*command, "--update"], capture_output=True, check=True)
        return command


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tool", type=Path)
    parser.add_argument("--folder", type=Path)
    parser.add_argument("--quick", action="store_true", help="run sigrok-cli once, and skip the memory table")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.folder or Path(scratch)
        folder.mkdir(exist_ok=True)
        bench = Bench(args.tool.resolve(), folder)
        bench.against_sigrok(1 if args.quick else 3)
        bench.throughput()
        bench.encoding()
        if not args.quick:
            bench.memory()


if __name__ == "__main__":
    main()
