#!/usr/bin/env python3
"""Measures vfdtool on an HD44780 and an HT16K33, beside sigrok-cli's decoders for their buses.

usage: tests/bench/controllers.py VFDTOOL

The traffic is simulated, without any help from vfdtool. Prints a Markdown table.
"""

import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Iterator, NamedTuple

from speed import Command, seconds, table
from traffic import CHUNK, FIGURES, RATE

SECONDS = 10
Steps = Iterator[tuple[int, int]]  # Levels, and the microseconds that they last.


class Bus(NamedTuple):
    label: str
    chip: str
    channels: list[str]
    steps: list[tuple[int, int]]
    sent: list[int]
    decoder: list[str]


def lcd_bytes(count: int) -> list[tuple[int, int]]:
    """Each with the level of RS."""
    rows = [(0x80, f"Count {count // 10:<10}"), (0xC0, "of the benchmark")]
    return [each for at, text in rows for each in [(0, at), *((1, ord(c)) for c in text)]]


def lcd_steps(nibbles: list[tuple[int, int]], rest: int) -> Steps:
    for i, (rs, nibble) in enumerate(nibbles):
        lines = nibble << 2 | rs << 1
        yield from [(lines, 2), (lines | 1, 2), (lines, rest if i % 2 or rest > 100 else 2)]


def lcd_bus() -> Bus:
    """Both rows are written every 10 ms."""
    start = [(0, 3), (0, 3), (0, 3), (0, 2), (0, 2), (0, 8), (0, 0), (0, 12)]
    steps, sent = list(lcd_steps(start, 5000)), [nibble for _, nibble in start]
    for count in range(SECONDS * 100):
        nibbles = [(rs, half) for rs, byte in lcd_bytes(count) for half in divmod(byte, 16)]
        update = list(lcd_steps(nibbles, 50))
        steps += [*update, (0, 10_000 - sum(length for _, length in update))]
        sent += [nibble for _, nibble in nibbles]
    channels = ["E", "RS", "DB4", "DB5", "DB6", "DB7"]
    decoder = ["parallel:clk=E:d0=DB4:d1=DB5:d2=DB6:d3=DB7:clock_edge=falling", "parallel=items"]
    return Bus("HD44780, 4 bits; `parallel`", "hd44780", channels, steps, sent, decoder)


def i2c_steps(transfer: list[int]) -> Steps:
    yield 1, 5
    for bit in "".join(f"{byte:08b}0" for byte in transfer) + "0":
        yield from [(2 * int(bit), 5), (2 * int(bit) | 1, 5)]
    yield 3, 5


def i2c_bus() -> Bus:
    """The whole RAM is written every 5 ms, at 100 kHz."""
    steps, sent = [(3, 100)], []
    for count in range(SECONDS * 200):
        ram = [byte for figure in f"{count // 20:08}" for byte in (FIGURES[int(figure)], 0)]
        update = list(i2c_steps([0xE0, 0, *ram]))
        steps += [*update, (3, 5000 - sum(length for _, length in update))]
        sent += [0, *ram]
    decoder = ["i2c:scl=SCL:sda=SDA", "i2c=data-write"]
    return Bus("HT16K33; `i2c`", "ht16k33", ["SCL", "SDA"], steps, sent, decoder)


def write_sr(path: Path, bus: Bus) -> None:
    samples = b"".join(bytes([levels]) * (length * RATE // 10**6) for levels, length in bus.steps)
    probes = "".join(f"probe{i + 1}={name}\n" for i, name in enumerate(bus.channels))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr(
            "metadata",
            f"[device 1]\ncapturefile=logic-1\ntotal probes={len(bus.channels)}\n"
            f"samplerate={RATE} Hz\n{probes}unitsize=1\n",
        )
        for number, first in enumerate(range(0, len(samples), CHUNK), 1):
            archive.writestr(f"logic-1-{number}", memoryview(samples)[first:][:CHUNK])


def found_by_vfdtool(decode: Command, bus: Bus) -> list[int]:
    run = subprocess.run([*decode, "--show", "bus"], capture_output=True, check=True)
    found: list[int] = []
    for line in run.stdout.splitlines():
        first, *rest = bytes.fromhex(json.loads(line)["bytes"])
        is_whole = bus.chip == "hd44780" and not first & 4
        found += divmod(rest[0], 16) if is_whole else rest
    return found


def measure(tool: Path, bus: Bus, folder: Path) -> list[str]:
    path, listing = folder / "capture.sr", folder / "sigrok.txt"
    write_sr(path, bus)
    sigrok: Command = ["sigrok-cli", "-i", path, "-P", bus.decoder[0], "-A", bus.decoder[1]]
    # Some builds of sigrok-cli abort as they exit, once the whole listing is out.
    theirs = seconds(["sh", "-c", '"$@" || true', "sh", *sigrok], 3, str(listing))
    items = [int(line.split()[-1], 16) for line in listing.read_text().splitlines()]
    decode: Command = [tool, "decode", path, "--chip", bus.chip, "-f", "jsonl"]
    # The start-up of an LCD is listed in another form, and sigrok-cli holds back its last item.
    sent = bus.sent[8:]
    if (
        found_by_vfdtool(decode, bus)[-len(sent) :] != sent
        or items[8:][: len(sent) - 1] != sent[:-1]
    ):
        raise SystemExit(f"{bus.label}: the two tools did not both find what was sent")
    ours = seconds(decode, 15)
    return [bus.label, f"{theirs:.2f} s", f"{ours * 1000:.1f} ms", f"{theirs / ours:.0f}"]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        tool = Path(sys.argv[1]).resolve()
        rows = [measure(tool, bus, Path(scratch)) for bus in (lcd_bus(), i2c_bus())]
    table(["Chip; sigrok's decoder", "sigrok-cli", "vfdtool", "Ratio"], rows)


if __name__ == "__main__":
    main()
