"""Dot-matrix panels. The letters here are drawn for these tests, and are not vfdtool's own."""

from harness import ToolTest
from waves import MS, Wave, latched

FC16 = ["--board", "max7219-fc16x4"]
WORD = """
#...#..###..#.....###......###..
#...#.#...#.#......#......#...#.
#...#.#...#.#......#..........#.
#####.#####.#......#........##..
#...#.#...#.#......#.......#....
#...#.#...#.#......#......#.....
#...#.#...#.#####.###.....#####.
................................
""".split()
ROWS = [f"DIG{i}" for i in range(8)]
COLUMNS = ["SEGDP", *(f"SEG{letter}" for letter in "ABCDEFG")]


def bits(dots):
    return dots.replace("#", "1").replace(".", "0")


def chain(modules):
    """Each module's rows as its own registers hold them, the farthest chip first."""
    setup = ["0B07", "0900", "0A03", "0C01"]
    words = [f"{int(word, 16):016b}" * len(modules) for word in setup]
    words += ["".join(f"{row + 1:08b}{bits(each[row])}" for each in modules) for row in range(8)]
    return latched(*words, gap=0).wait(2 * MS)


def blocks(picture):
    return [[row[first:][:8] for row in picture] for first in range(0, len(picture[0]), 8)]


def turned_back(block):
    """A quarter turn against the clock."""
    return ["".join(row[7 - i] for row in block) for i in range(8)]


def board(count, **dots):
    chips = [{"name": "u0", "chip": "max7219"}]
    chips += [{"name": f"u{i}", "chip": "max7219", "after": f"u{i - 1}"} for i in range(1, count)]
    return {"chips": chips, "panel": {"dots": {"rows": ROWS, "columns": COLUMNS, **dots}}}


class DotFields(ToolTest):
    def test_dots_and_text(self):
        last = self.decode(chain(blocks(WORD)), *FC16)[-1]
        self.assertEqual((last["dots"], last["text"]), (WORD, "HALI 2"))

    def test_a_line_one_row_lower(self):
        self.assertEqual(
            self.field("text", chain(blocks(WORD[7:] + WORD[:7])), *FC16)[-1], "HALI 2"
        )

    def test_a_bare_bar_is_a_letter_within_a_word(self):
        barred = [row[:18] + "#.." + row[21:] if "#" in row else row for row in WORD]
        self.assertEqual(self.field("text", chain(blocks(barred)), *FC16)[-1], "HALI 2")

    def test_every_mounting(self):
        modules = blocks(WORD)
        for turns in (1, 2, 3, 4):
            modules = [turned_back(block) for block in modules]
            for mirror in (False, True):
                sent = [[row[::-1] if mirror else row for row in block] for block in modules]
                names = [["u3", "u2", "u1", "u0"]]
                self.file("b.json", board(4, modules=names, rotate=turns % 4 * 90, mirror=mirror))
                self.assertEqual(self.field("dots", chain(sent), "--board", "b.json")[-1], WORD)

    def test_two_rows_of_modules_with_one_upside_down(self):
        first, second = blocks(WORD)[:2]
        self.file("b.json", board(2, modules=[["u1"], [{"chip": "u0", "rotate": 180}]]))
        wave = chain([first, turned_back(turned_back(second))])
        self.assertEqual(self.field("dots", wave, "--board", "b.json")[-1], first + second)

    def test_a_picture_has_no_text_and_is_printed(self):
        pattern = ["#.##..#." * 4, ".#..##.#" * 4] * 4
        capture = self.file("c.csv", chain(blocks(pattern)))
        self.assertIsNone(self.field("text", capture, *FC16)[-1])
        self.assertIn(pattern[1], self.run_tool("decode", capture, *FC16).stdout)

    def test_a_letter_that_is_cut_off_is_not_a_bar(self):
        moved = [row[4:] + "...." for row in WORD]
        self.assertEqual(self.field("text", chain(blocks(moved)), *FC16)[-1], "?ALI 2")

    def test_a_host_scans_the_rows(self):
        wave = Wave(CLK=0, DATA=0, LATCH=0)
        for row in list(range(8)) * 4:
            wave.clock(bits(WORD[row][:6] + "..") + f"{1 << row:08b}").pulse("LATCH").wait(MS)
        dots = {
            "rows": [f"u1.Q{i}" for i in range(8)],
            "columns": [f"u2.Q{7 - i}" for i in range(8)],
        }
        chips = [{"chip": "74hc595"}, {"chip": "74hc595", "after": "u1"}]
        self.file("b.json", {"chips": chips, "panel": {"dots": dots}})
        self.assertEqual(self.field("text", wave, "--board", "b.json"), ["H"])

    def test_encoding_dots(self):
        sent = self.lines("encode", *FC16, "--dots", "#|" + "." * 30 + "##")
        self.assertIn("01 80 01 00 01 00 01 00", sent)
        self.assertIn("02 00 02 00 02 00 02 03", sent)
        self.refused(["row 1", "32"], "encode", *FC16, "--dots", "#" * 33)

    def test_text_is_drawn_and_scrolled(self):
        self.run_tool("encode", *FC16, "--text", "Hi 5!", "-o", "w.vcd")
        self.assertEqual(self.field("text", "w.vcd", *FC16), ["Hi 5!"])
        self.refused(["--scroll"], "encode", *FC16, "--text", "Far too long")
        self.refused(["U+00E9"], "encode", *FC16, "--text", "é")
        self.run_tool("encode", *FC16, "--text", "TT", "--scroll", "-o", "w.vcd")
        tops = [dots[0] for dots in self.field("dots", "w.vcd", *FC16)]
        banner = "." * 31 + "#####.#####" + "." * 32
        self.assertEqual(tops, [banner[first:][:32] for first in range(43)])

    def test_a_golden_notices_one_dot(self):
        good = self.file("good.csv", chain(blocks(WORD)))
        bad = self.file("bad.csv", chain(blocks([WORD[0][:-2] + "#.", *WORD[1:]])))
        for golden, fields in [("g.json", "dots"), ("g.csv", "text")]:
            self.run_tool("check", good, *FC16, "--golden", golden, "--update", "--fields", fields)
            self.run_tool("check", good, *FC16, "--golden", golden)
            self.run_tool("check", bad, *FC16, "--golden", golden, status=1)

    def test_pictures(self):
        capture = self.file("c.csv", chain(blocks(WORD)))
        art = self.lines("render", capture, *FC16, "--at", "1s")[1:]
        self.assertEqual(
            [row.replace(" ", "").replace("●", "#").replace("·", ".") for row in art], WORD
        )
        picture = self.run_tool("render", capture, *FC16, "-f", "svg").stdout
        self.assertEqual(picture.count('class="on"'), "".join(WORD).count("#"))
