"""Simulated captures, drawn from the datasheets without any help from vfdtool. Times are in ns."""

US, MS = 1000, 1_000_000
FIGURES = dict(zip("0123456789 ", bytes.fromhex("3F 06 5B 4F 66 6D 7D 07 7F 6F 00")))


class Wave:
    def __init__(self, **levels):
        self.names, self.levels, self.time = list(levels), levels, 0
        self.rows = [(0, list(levels.values()))]
        self.wait(40 * US)

    def wait(self, ns):
        self.time += ns
        return self

    def set(self, then=0, **levels):
        self.levels.update(levels)
        if self.rows[-1][0] == self.time:
            self.rows.pop()
        self.rows.append((self.time, list(self.levels.values())))
        return self.wait(then)

    def clock(self, bits, half=4 * US, data="DATA", clk="CLK"):
        """For a clock that idles low."""
        for bit in bits:
            self.set(half, **{data: bit if bit == "X" else int(bit)}).set(half, **{clk: 1}).set(**{clk: 0})
        return self.wait(half)

    def pulse(self, name, width=4 * US, then=4 * US):
        level = self.levels[name]
        return self.set(width, **{name: 1 - level}).set(then, **{name: level})

    def transfer(self, text, low=2 * US, high=2 * US, setup=None, to_strobe=2 * US, wait=0, gap=4 * US, reply="DIO"):
        """Hex bytes, low bit first, under STB. "/101" adds loose bits."""
        whole, _, loose = text.partition("/")
        bits = lsb_first(whole) + loose
        setup = low if setup is None else setup
        self.set(2 * US, STB=0)
        for i, bit in enumerate(bits):
            self.set(low - setup, CLK=0).set(setup, **{reply if i >= 8 else "DIO": int(bit)})
            self.set(to_strobe if i + 1 == len(bits) else wait if i == 7 and wait else high, CLK=1)
        return self.set(gap, STB=1)

    def two_wire(self, text, ack="0", half=10 * US):
        self.set(half, DIO=0)
        for bit in "".join(lsb_first(byte) + ack for byte in text.split()) + "0":
            self.set(half // 2, CLK=0).set(half // 2, DIO=int(bit)).set(half, CLK=1)
        return self.set(half, DIO=1)

    def cut(self, start=0, end=None):
        """As if the analyzer had run only from `start` to `end`."""
        self.time = self.time if end is None else end
        self.rows = [(start, [levels for time, levels in self.rows if time <= start][-1]),
                     *(row for row in self.rows if start < row[0] < self.time)]
        return self

    def all_rows(self):
        return self.rows + [(self.time, self.rows[-1][1])] * (self.time > self.rows[-1][0])

    def samples(self, period=US):
        rows = self.all_rows()
        return [levels for (start, levels), (end, _) in zip(rows, rows[1:]) for _ in range(end // period - start // period)]

    def csv(self):
        return "".join(",".join(map(str, row)) + "\n" for row in
                       [["Time [s]", *self.names], *([seconds(time), *levels] for time, levels in self.all_rows())])


def seconds(ns):
    return f"{'-' * (ns < 0)}{abs(ns) // 10**9}.{abs(ns) % 10**9:09}"


def lsb_first(text):
    return "".join(f"{byte:08b}"[::-1] for byte in bytes.fromhex(text))


def strobed(*transfers, **timing):
    """A number among the transfers is a wait."""
    wave = Wave(CLK=1, DIO=1, STB=1)
    for transfer in transfers:
        wave.wait(transfer) if isinstance(transfer, int) else wave.transfer(transfer, **timing)
    return wave


def latched(*words, gap=2 * MS):
    wave = Wave(CLK=0, DATA=0, LATCH=0)
    for word in words:
        wave.clock(word).pulse("LATCH").wait(gap)
    return wave


def scan(texts, word_for, dwell=MS, dark=20 * US, wave=None):
    """A scan for each text; `word_for(digit, character)` gives the bits, or None to skip the digit."""
    wave = wave or Wave(CLK=0, DATA=0, LATCH=0, BLANK=1)
    for text in texts:
        for digit, character in enumerate(text):
            if word := word_for(digit, character):
                start = wave.time
                wave.clock(word, half=US).set(dark // 4, BLANK=1).pulse("LATCH", dark // 4, dark // 2).set(BLANK=0)
                wave.wait(start + dwell - wave.time)
    return wave.wait(dwell // 4)


def tube_word(digit, character):
    """For a MAX6921 with a to g on OUT0 to OUT6, and grids from OUT10 up."""
    return None if character == "_" else f"{1 << 10 + digit | FIGURES[character]:020b}"


TUBE = {"chips": [{"chip": "max6921"}],
        "panel": {"segments": {name: f"OUT{i}" for i, name in enumerate("abcdefg")},
                  "digits": [{"select": f"OUT{10 + i}"} for i in range(4)]}}
