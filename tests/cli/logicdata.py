"""Writes Logic 1.x .logicdata files, from the published description of its layout."""

import struct

DEVICE = 0x1122334455667788
SKIPPED = 7


def ints(*values):
    def one(value):
        size = (abs(value).bit_length() + 7) // 8
        return bytes([size if value >= 0 else 256 - size]) + (value % 256**size).to_bytes(
            size, "little"
        )

    return b"".join(map(one, values))


def skip(count):
    return ints(*[SKIPPED] * count)


def string(text):
    return ints(len(text)) + text.encode()


def array(count, content=b""):
    return ints(count, 0, count, count // 32768, count % 32768) + content


def header(names, numbers, version, rate, samples, trigger):
    old, mark, count = version <= 10, ints(0, version), len(names)
    out = b"\x7F" + ints(10)
    out += string("Data save") if version == 8 else string("Data save2") + ints(version, 1)
    out += ints(rate) + (b"" if old else ints(0)) + ints(samples, trigger)
    if old:
        out += ints(count, 0, *numbers)
    else:
        out += ints(0, 0, count, version) + mark
        out += b"".join(ints(DEVICE, number, 1) for number in numbers) + ints(0, version)
    out += ints(DEVICE, 1) + skip(1 if old else 2)
    out += mark + ints(-300, 5, 6, -7, 0, 0, count, 0, 0, 0)
    for row, (name, number) in enumerate(reversed(list(zip(names, numbers)))):
        first = mark * (row == 0)
        out += first * old + ints(DEVICE, number) + ints(1) * (not old) + first + skip(5)
        out += string(name) + skip(2 if old else 4 if version == 18 else 7)
    out += mark + skip(11)
    if old:
        out += skip(6) + string("Edge Finder") + skip(11) + string("State 1") + skip(18) + mark * 2
    out += mark + ints(0, trigger, samples // 2) + skip(2) + ints(samples, trigger, 1, 84, 1)
    out += ints(0, 0, 1, 0, 0, 0, DEVICE) + ints(1) * (not old)
    out += mark + ints(samples, samples) + skip(4 if version == 18 else 3) + mark * (version > 18)
    out += mark + skip(4) + mark + ints(rate) + ints(0) * (not old)
    out += ints(0, 0, 1, 0, 0, 0, DEVICE, 0, 0, 0, 1, 1, 0, 1) + skip(4)
    return out + ints(samples, 0, 0, count, 1, 0, 1)


def channel(changes, version, samples, first):
    """`changes` are pairs of a sample number and a level, from sample 0."""
    runs, index, kind_before = {1: [], 2: [], 4: [], 8: []}, [], None
    for (start, level), (end, _) in zip(changes, changes[1:]):
        size = next(size for size in runs if end - start < 1 << 8 * size - 1)
        if size != kind_before:
            index.append(
                struct.pack("<QQqII", start, len(runs[size]), -1, size.bit_length(), 0xBAD)
            )
        runs[size].append((end - start | level << 8 * size - 1).to_bytes(size, "little"))
        kind_before = size
    last, level = changes[-1]
    mark = ints(0, version) * first
    out = ints(28 if version <= 10 else 22) + ints(1, version) * first + skip(1)
    out += ints(0, samples, 1, last, samples - last, level, 5) + mark + array(0)
    for size, items in runs.items():
        out += mark * (size > 1) + array(len(items), b"".join(items))
    return out + mark + array(len(index), b"".join(index))


def logicdata(wave, version=21, period=100, trigger=0):
    samples = wave.time // period
    numbers = [2 * i + 1 for i in range(len(wave.names))]
    out = header(wave.names, numbers, version, 10**9 // period, samples, trigger // period)
    for i in range(len(wave.names)):
        changes = []
        for time, levels in wave.rows:
            if not changes or changes[-1][1] != levels[i]:
                changes.append((time // period, levels[i]))
        out += channel(changes, version, samples, i == 0)
    return out + b"analyzer settings"
