"""`learn` believes true readings. The fonts here are drawn for these tests."""

import json

from buses import selected
from harness import ToolTest
from other_devices import hexed
from test_character_chips import codes
from test_dot_fields import WORD, bits, blocks, chain, turned_back
from waves import FIGURES, MS, US, Wave, latched, strobed

READINGS = ["0123", "4567", "8902"]
STROKES = "a b c d e f g1 g2 h i j k l m".split()
STARBURST = {
    **dict(zip("01234", ["a b c d e f j k", "b c", "a b d e g1 g2", "a b c d g2", "b c f g1 g2"])),
    **dict(
        zip(
            "56789",
            ["a c d f g1 g2", "a c d e f g1 g2", "a b c", "a b c d e f g1 g2", "a b c f g1 g2"],
        )
    ),
    **dict(zip("MIXTK", ["b c e f h j", "a d i l", "h j k m", "a i l", "e f g1 j m"])),
    **dict(zip("WYNE ", ["b c e f k m", "h j l", "b c e f h m", "a d e f g1", ""])),
}
LETTERS = {
    name: [row[first:][:5] for row in WORD[:7]] for name, first in zip("HAL2", (0, 6, 12, 26))
}


def in_ram(pictures, stride=2, mode="03"):
    """A picture every 10 ms. Each row is a number."""
    updates = [
        hexed([0xC0, *b"".join(row.to_bytes(stride, "little") for row in rows)])
        for rows in pictures
    ]
    return strobed(mode, "40", *(part for update in updates for part in (update, "8F", 10 * MS)))


def scanned(pictures, length=20, after=None, scans=4):
    """Grids from bit 12 up, 1 ms each."""
    wave = Wave(CLK=0, DATA=0, LATCH=0)
    for rows in pictures:
        for grid, row in list(enumerate(rows)) * scans:
            start = wave.time
            wave.clock(f"{1 << length - 8 + grid | row:0{length}b}", half=US).pulse("LATCH").wait(
                700 * US
            )
            if after:
                wave.clock(f"{after(grid):0{length}b}", half=US).pulse("LATCH")
            wave.wait(start + MS - wave.time)
    return wave


def figures(texts, shapes=FIGURES):
    return [[shapes[c] for c in text] for text in texts]


class LearnTest(ToolTest):
    def learn(self, wave, chip, readings, first=5, step=10, status=0):
        saw = [f"--saw={first + step * i}ms={text}" for i, text in enumerate(readings)]
        run = self.run_tool("learn", self.file("c.csv", wave), "--chip", chip, *saw, status=status)
        self.said = run.stderr
        if status:
            return None
        self.board = json.loads(run.stdout)
        return self.field("text", "c.csv", "--board", self.file("learned.json", run.stdout))


class Segments(LearnTest):
    def test_fourteen_segments(self):
        lines = dict(zip(STROKES, (9, 2, 13, 0, 7, 4, 11, 5, 14, 1, 8, 3, 12, 6)))
        shapes = {
            c: sum(1 << lines[each] for each in names.split()) for c, names in STARBURST.items()
        }
        texts = ["0123", "4567", "MIX8", "TWKY", "NEXT"]
        wave = in_ram([rows[::-1] for rows in figures(texts, shapes)], 3, "00")
        self.assertEqual(self.learn(wave, "pt6311", texts[:4]), texts)
        self.assertEqual(
            self.board["panel"]["segments"], {name: f"SG{line + 1}" for name, line in lines.items()}
        )

    def test_sixteen_segments(self):
        names = "a1 a2 b c d1 d2 e f g1 g2 h i j k l m".split()
        drawn = {
            c: [
                part
                for each in shape.split()
                for part in names
                if each in (part, part[0]) and (each == part or each in "ad")
            ]
            for c, shape in STARBURST.items()
        }
        drawn |= {
            "f": "a2 g1 g2 i l".split(),
            "b": "d1 e f g1 l".split(),
            "p": "a1 e f g1 i".split(),
        }
        shapes = {
            c: sum(1 << names.index(each) * 7 % 16 for each in parts) for c, parts in drawn.items()
        }
        texts = ["0123", "4567", "MIX8", "TWKY", "fbpE", "NEXT"]
        self.assertEqual(
            self.learn(in_ram(figures(texts, shapes), 3, "00"), "pt6311", texts[:5]), texts
        )
        self.assertEqual(
            self.board["panel"]["segments"],
            {name: f"SG{i * 7 % 16 + 1}" for i, name in enumerate(names)},
        )

    def test_a_font_with_its_own_1_7_and_9(self):
        shapes = FIGURES | {"1": 0x30, "7": 0x23, "9": 0x67}
        texts = [*READINGS, "1797"]
        self.assertEqual(self.learn(in_ram(figures(texts, shapes)), "tm1628", READINGS), texts)
        self.assertEqual(self.board["panel"]["font"]["7"], ["a b f"])

    def test_a_segment_on_two_outputs(self):
        shapes = {c: shape | (shape & 0x40) << 1 for c, shape in FIGURES.items()}
        self.learn(in_ram(figures(READINGS, shapes)), "tm1628", READINGS)
        self.assertEqual(sorted(self.board["panel"]["segments"]["g"]), ["SG7", "SG8"])
        self.assertNotIn("icons", self.board["panel"])

    def test_key_probe_words(self):
        wave = scanned(figures(READINGS), after=lambda grid: 1 << grid)
        self.assertEqual(self.learn(wave, "max6921", READINGS, 10, 16), READINGS)

    def test_a_digit_that_no_reading_lights(self):
        texts = [" " + text for text in READINGS]
        self.assertEqual(
            self.learn(in_ram(figures([*texts, "12345"])), "tm1628", texts)[-1], "12345"
        )

    def test_unused_grids_are_no_digits(self):
        self.assertEqual(
            self.learn(in_ram(figures([text + "00" for text in READINGS])), "tm1628", []), READINGS
        )
        self.assertIn("no digit", self.said)

    def test_a_colon_under_another_digits_grid(self):
        pictures = figures([*READINGS, "1245"])
        pictures[1][3] |= 0x80
        pictures[3][3] |= 0x80
        shown = self.learn(scanned(pictures), "max6921", ["0123", "45:67", "8902"], 10, 16)
        self.assertEqual((shown[-1], "icons" in self.board["panel"]), ("12:45", False))

    def test_the_last_output_of_an_mm5451(self):
        texts = ["01234", "56789", "24680"]
        wave = Wave(CLK=0, DATA=0)
        for rows in figures(texts):
            wave.clock("1" + "".join(f"{row:07b}" for row in rows)).wait(10 * MS)
        saw = [f"--saw={5 + 10 * i}ms={text}" for i, text in enumerate(texts)]
        self.assertIn("OUT35", self.run_tool("learn", self.file("c.csv", wave), *saw).stdout)

    def test_pins_that_identify_is_unsure_of(self):
        wave = latched(
            *("".join(f"{row:08b}" for row in rows) for rows in figures(READINGS)), gap=10 * MS
        )
        wave.names = ["A", "B", "C", "D"]
        wave.rows = [(time, [*levels, levels[2]]) for time, levels in wave.rows]
        self.assertFalse(
            self.json("identify", self.file("c.csv", wave), "--chip", "sn75518")["sure"]
        )
        self.assertEqual(self.learn(wave, "sn75518", READINGS), READINGS)
        self.assertIn("pins may be wrong", self.said)

    def test_lcd_glass(self):
        nibbles = [[f"{row:08b}" for row in rows] for rows in figures(READINGS)]
        words = ["100000000110", *("101000000" + "".join(rows) for rows in nibbles)]
        wave = selected(
            words[0], *(part for word in words[1:] for part in (word, 10 * MS)), order=str, gap=0
        )
        self.assertEqual(self.learn(wave, "ht1621", READINGS)[-3:], READINGS)


class Dots(LearnTest):
    def test_digits_of_dots(self):
        by_columns = {
            c: int(bits("".join(row[x] for x in range(5) for row in rows)), 2)
            for c, rows in LETTERS.items()
        }
        texts = ["HAL", "2LA", "LH2"]
        shown = self.learn(
            scanned(figures(texts, by_columns), 48), "74hc595," * 5 + "74hc595", texts[:2], 8, 12
        )
        self.assertEqual((shown, self.board["panel"]["type"]), (texts, "5x7"))

    def test_modules(self):
        wave = chain([turned_back(block) for block in blocks(WORD)])
        self.assertEqual(self.learn(wave, "max7219," * 3 + "max7219", ["HALI 2"], 8)[-1], "HALI 2")
        self.assertEqual(self.board["panel"]["dots"]["rotate"], 90)


class Characters(LearnTest):
    def wave(self):
        texts = ["\xe0M1 87.9", "TAPE \xe0M2", "\xe0\xe0      "]
        return selected(
            "60", "70", *(part for text in texts for part in ("12 " + codes(text[::-1]), 10 * MS))
        )

    def test_addresses_and_codes(self):
        self.assertEqual(
            self.learn(self.wave(), "pt6302", ["FM1 87.9", "TAPE FM2"])[-1], "FF      "
        )
        self.assertEqual(self.board["panel"], {"characters": ["09..02"], "codes": {"E0": "F"}})

    def test_a_reading_that_cannot_be(self):
        self.learn(self.wave(), "pt6302", ["FM1 87.9", "TAPE AM2"], status=1)
        self.assertIn("TAPE AM2", self.said)
