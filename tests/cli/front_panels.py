"""Simulated displays with made-up wiring and contents, drawn without any help from vfdtool."""

from buses import i2c, msb_first
from other_devices import hexed
from waves import MS, US, Wave, strobed

STEP = 40 * MS
SHAPES = dict(zip("0123456789 -", bytes.fromhex("3F 06 5B 4F 66 6D 7D 07 7F 6F 00 40")))
SHAPES |= dict(
    zip("AbCdEFHLnoPrtUy", bytes.fromhex("77 7C 39 5E 79 71 76 38 54 5C 73 50 78 3E 6E"))
)
WORDS = "PLAy 5toP Err oPEn HEAt Cool rEAdy HELL0 tUnE LoAd PAU5E Ab0rt CLEAn FLAP dELtA".replace(
    "l", "L"
).split()


def counter(chance, width):
    first = chance.randrange(10 ** min(width, 4) - 30)
    return [f"{first + i:{width}}" for i in range(chance.randrange(8, 30))]


def clock(chance, width):
    first = chance.randrange(60, 700)
    return [
        f"{time // 60}{time % 60:02}".rjust(width)
        for time in range(first, first + chance.randrange(8, 30))
    ]


def demo(chance, width):
    runs = [("0123456789" * 3)[first:][:width] for first in range(0, 10, width)]
    return runs + [word[:width].ljust(width) for word in chance.sample(WORDS, 3)]


def measurements(chance, width):
    return [
        f"{chance.randrange(10 ** chance.choice([3, width])):{width}}"
        for _ in range(chance.randrange(3, 25))
    ]


CONTENTS = [counter, clock, demo, measurements]


class Wiring:
    """Half the boards have their segments in order, and three in four their digits."""

    def __init__(self, chance, width):
        self.lines = chance.choice([list(range(7)), chance.sample(range(8), 7)])
        forwards = list(range(width))
        self.grids = chance.choice(
            [forwards, forwards, forwards[::-1], chance.sample(forwards, width)]
        )
        self.shapes = SHAPES | chance.choice([{}, {"7": 0x27}, {"6": 0x7C, "9": 0x67}])

    def rows(self, text):
        by_grid = sorted(zip(self.grids, text))
        return [
            sum(1 << line for i, line in enumerate(self.lines) if self.shapes[c] >> i & 1)
            for _, c in by_grid
        ]


def at_steps(wave, pictures, send):
    for number, rows in enumerate(pictures):
        send(rows)
        wave.wait((number + 1) * STEP - wave.time)
    return wave


def command_chip(chance, pictures):
    wave, stride = strobed("03", "40"), chance.choice([2, 3])

    def send(rows):
        wave.transfer(
            hexed([0xC0, *b"".join(bytes([row]).ljust(stride, b"\0") for row in rows)])
        ).transfer("8F")

    return at_steps(wave, pictures, send)


def i2c_chip(chance, pictures):
    wave = i2c("E0 21", "E0 81", "E0 EF")

    def send(rows):
        update = i2c(hexed([0xE0, 0, *(byte for row in rows for byte in (row, 0))]))
        wave.rows += [(wave.time + time, levels) for time, levels in update.rows[1:]]

    return at_steps(wave, pictures, send)


def static_register(chance, pictures):
    wave, flip = Wave(CLK=0, DATA=0, LATCH=0), chance.choice([0, 255])
    return at_steps(
        wave,
        pictures,
        lambda rows: wave.clock(msb_first(hexed(row ^ flip for row in rows))).pulse("LATCH"),
    )


def scanned_register(chance, pictures):
    wave, flip = Wave(CLK=0, DATA=0, LATCH=0), chance.choice([0, 0xFF, 0xFF00, 0xFFFF])

    def send(rows):
        for grid, row in list(enumerate(rows)) * (STEP // MS // len(rows) - 1):
            wave.clock(f"{(256 << grid | row) ^ flip:016b}", half=US).pulse("LATCH").wait(950 * US)

    return at_steps(wave, pictures, send)


CHIPS = [command_chip, i2c_chip, static_register, scanned_register]


def front_panel(chance, chip, content):
    """The capture, and its texts. Text i is on show halfway through step i."""
    width = chance.choice([4, 4, 6])
    texts, wiring = content(chance, width), Wiring(chance, width)
    return chip(chance, [wiring.rows(text) for text in texts]), texts
