"""Scans as the eye sees them: levels, ghosts, and what check and lint make of them."""

import json
import xml.etree.ElementTree as xml

from harness import ToolTest
from waves import FIGURES, MS, TUBE, US, Wave, scan, tube_word

# Segments on the near 74HC595, and four digits on the far one.
BOARD = {"chips": [{"chip": "74hc595"}, {"chip": "74hc595", "after": "u1"}],
         "panel": {"segments": {name: f"u1.Q{i}" for i, name in enumerate("abcdefg")},
                   "digits": [{"select": f"u2.Q{i}"} for i in range(4)]}}


def steps(words, wave=None):
    """Each word is a digit (or None), a character, and how many microseconds it stays."""
    wave = wave or Wave(CLK=0, DATA=0, LATCH=0)
    for digit, character, microseconds in words:
        start = wave.time
        select = 0 if digit is None else 1 << digit
        wave.clock(f"{select:08b}{FIGURES[character]:08b}", half=US).pulse("LATCH", US, US)
        wave.wait(start + microseconds * US - wave.time)
    return wave


def even(text, scans=6, turn=2000):
    return [(digit, character, turn) for digit, character in enumerate(text)] * scans


def each_turn(text, words_for, scans=6):
    """`words_for(digit, own, previous, next)` gives the words of one turn."""
    return [word for i in range(4)
            for word in words_for(i, text[i], text[i - 1], text[(i + 1) % 4])] * scans


def dimmed(text, lit):
    return each_turn(text, lambda i, own, *_: [(i, own, lit), (i, " ", 2000 - lit)])


class LightTest(ToolTest):
    def setUp(self):
        super().setUp()
        self.board = ["--board", self.file("board.json", BOARD)]

    def seen(self, words):
        frames = self.decode(steps(words), *self.board)
        return [(frame["text"], [round(level, 2) for level in frame["levels"]])
                for frame in frames]

    def findings(self, wave, *flags, status=1):
        report = self.json("lint", self.file("c.csv", wave), *(flags or self.board), status=status)
        return {finding["code"]: finding["message"] for finding in report["findings"]}


class Levels(LightTest):
    def test_a_dark_digit_has_none(self):
        self.assertEqual(self.seen(even("1 34")), [("1 34", [0.25, 0, 0.25, 0.25])])

    def test_a_short_turn_is_lit(self):
        words = [(0, "1", 3300), (1, "2", 100), (2, "3", 3300), (3, "4", 3300)] * 6
        self.assertEqual(self.seen(words), [("1234", [0.33, 0.01, 0.33, 0.33])])
        self.assertIn("digit 2", self.findings(steps(words))["uneven-digits"])

    def test_each_way_of_dimming_in_software(self):
        ways = {
            "blank after": lambda i, own, *_: [(i, own, 160), (i, " ", 1840)],
            "blank before": lambda i, own, *_: [(i, " ", 1840), (i, own, 160)],
            "deselect": lambda i, own, *_: [(i, own, 160), (None, " ", 1840)],
            "two pulses": lambda i, own, *_: [(i, own, 80), (None, own, 920)] * 2,
        }
        for name, words_for in ways.items():
            with self.subTest(name):
                self.assertEqual(self.seen(each_turn("1881", words_for)), [("1881", [0.02] * 4)])
                self.findings(steps(each_turn("1881", words_for)), status=0)

    def test_a_lasting_change_makes_a_frame_and_one_long_turn_does_not(self):
        hiccup = [(0, "1", 2000), (1, "2", 9000), (2, "3", 2000), (3, "4", 2000)]
        self.assertEqual(self.seen(even("1234") + hiccup + even("1234") + dimmed("1234", 800)),
                         [("1234", [0.25] * 4), ("1234", [0.1] * 4)])

    def test_a_scan_that_becomes_ten_times_as_fast_is_followed(self):
        texts = [text for text, _ in self.seen(even("1234") + even("5678", 60, turn=200))]
        self.assertEqual((texts[0], texts[-1]), ("1234", "5678"))

    def test_free_running_pwm_does_not_beat_against_the_scan(self):
        wave = scan(["1234"] * 60, tube_word)
        slow_pwm = [(time, [*levels[:3], int(time % (2700 * US) > 1350 * US)])
                    for time, levels in rows_every(wave, 50 * US)]
        wave.rows = slow_pwm
        frames = self.decode(wave, "--board", self.file("tube.json", TUBE))
        self.assertLessEqual(len(frames), 4)
        self.assertEqual(frames[-1]["text"], "1234")
        for level in frames[-1]["levels"]:
            self.assertAlmostEqual(level, 0.125, delta=0.01)

    def test_pictures_draw_a_dim_digit_dimmer(self):
        words = [(0, "1", 3300), (1, "1", 100), (2, " ", 3300), (3, " ", 3300)] * 6
        svg = self.run_tool("render", self.file("c.csv", steps(words)), *self.board, "-f", "svg")
        classes = [lamp.get("class") for lamp in xml.fromstring(svg.stdout).iter()]
        self.assertEqual((classes.count("on"), classes.count("on dimmest")), (2, 2))
        self.assertEqual(self.lines("render", "c.csv", *self.board)[2].split(), ["┃", "│"])

    def test_a_lamp_that_gren_does_not_gate_is_drawn_lit_while_the_digits_are_off(self):
        board = self.file("b.json", {"chips": [{"chip": "cs1087"}], "panel": {
            "segments": {"b": "AN1", "c": "AN2"}, "icons": {"alone": "AN9"},
            "digits": [{"select": "GRID1"}, {"select": "GRID2"}]}})
        self.run_tool("encode", "--board", board, "--text", "11", "--icons", "alone", "--off",
                      "-o", "c.csv")
        svg = xml.fromstring(self.run_tool("render", "c.csv", "--board", board, "-f", "svg").stdout)
        self.assertEqual([lamp.text for lamp in svg.iter() if lamp.get("class") == "on steady"],
                         ["alone"])

    def test_the_encoder_gives_each_digit_its_level(self):
        frames = self.file("f.json", [{"text": "1234", "levels": [0.2, 0.05, 0.2, 0.1]}])
        self.run_tool("encode", frames, *self.board, "--duration", "60ms", "-o", "c.csv")
        self.assertEqual(self.field("levels", "c.csv", *self.board), [[0.2, 0.05, 0.2, 0.1]])

    def test_learn_sees_through_software_dimming(self):
        words = [word for text in ("0123", "4567", "8902") for word in dimmed(text, 120)]
        self.run_tool("learn", self.file("c.csv", steps(words)), "--chip", "74hc595,74hc595",
                      "--saw", "40ms=0123", "--saw", "88ms=4567", "--saw", "136ms=8902",
                      "-o", "learnt.json")
        self.assertEqual(self.field("text", steps(even("9753")), "--board", "learnt.json"),
                         ["9753"])


def rows_every(wave, period):
    """The wave's rows, and one more every `period`."""
    rows = dict(wave.rows)
    levels = None
    for time in sorted({*rows, *range(0, wave.time, period)}):
        levels = rows.get(time, levels)
        yield time, levels


class Ghosts(LightTest):
    def test_the_message_says_which_line_moved_first(self):
        select_first = each_turn("5 73", lambda i, own, last, _: [(i, last, 300), (i, own, 1700)])
        lines_first = each_turn("5 73", lambda i, own, _, next: [(i, own, 1700), (i, next, 300)])
        for words, parts in [(select_first, ["digit 2", "of digit 1", "the select moved first"]),
                             (lines_first, ["the segments moved first"])]:
            self.assertEqual([text for text, _ in self.seen(words)], ["5 73"])
            for part in parts:
                self.assertIn(part, self.findings(steps(words))["ghosting"])

    def test_a_faint_one_passes(self):
        words = each_turn("5073", lambda i, own, last, _: [(i, last, 60), (i, own, 1940)])
        self.findings(steps(words), status=0)

    def test_a_latch_after_each_byte_selects_stray_digits(self):
        wave = Wave(CLK=0, DATA=0, LATCH=0)
        for digit, character, _ in even("1234"):
            wave.clock(f"{1 << digit:08b}", half=US).pulse("LATCH")
            wave.clock(f"{FIGURES[character]:08b}", half=US).pulse("LATCH").wait(2 * MS)
        self.assertEqual(self.field("text", wave, *self.board), ["1234"])

    def test_a_blanked_digit_that_shows_while_the_next_word_goes_in(self):
        wave = Wave(CLK=0, DATA=0, LATCH=0, BLANK=1)
        for digit, character, _ in even("0954"):
            wave.set(US, BLANK=int(digit == 0))
            wave.clock(tube_word(digit, character), half=5 * US).pulse("LATCH").wait(2 * MS)
        tube = ["--board", self.file("tube.json", TUBE)]
        self.assertEqual(self.field("text", wave, *tube), [" 954"])
        self.assertIn("blanking pin moved first", self.findings(wave, *tube)["ghosting"])

    def test_bits_that_sweep_through_an_open_latch(self):
        wave = Wave(CLK=0, DATA=0, LATCH=1, BLANK=0)
        for digit, character, _ in even("12 4"):
            wave.clock(tube_word(digit, character), half=US).wait(2 * MS)
        tube = ["--board", self.file("tube.json", TUBE)]
        self.assertEqual(self.field("text", wave, *tube), ["12 4"])
        self.assertIn("open-latch", self.findings(wave, *tube))


class Refresh(LightTest):
    def test_a_slow_scan_fails_at_any_rate(self):
        for turn in (10_000, 250_000, 5_000_000):
            self.assertIn("refresh", self.findings(steps(even("1234", 3, turn))))

    def test_so_does_one_that_the_capture_does_not_see_the_end_of(self):
        self.assertIn("or less", self.findings(steps(even("1234", 1, 900_000)))["refresh"])

    def test_a_display_that_blinks_passes(self):
        self.findings(steps((even("1234") + [(None, " ", 500_000)]) * 3), status=0)


class Goldens(LightTest):
    def check(self, words, *flags, status=0):
        capture = self.file("c.csv", steps(words))
        return self.run_tool("check", capture, *self.board, "--golden", "g.json", *flags,
                             status=status).stdout

    def test_a_dimmer_digit_fails(self):
        self.check(dimmed("1234", 1800), "--update")
        self.check(dimmed("1234", 1750))
        self.assertIn("levels", self.check(dimmed("1234", 1200), status=1))

    def test_a_torn_scan_passes_in_the_capture_or_in_the_golden(self):
        clean = even("1234") + even("5678")
        torn = even("1234") + even("1278", 1) + even("5678")
        self.assertIn("2 frames", self.check(torn, "--update"))
        self.check(torn)
        self.file("g.json", self.json("decode", "c.csv", *self.board))
        self.check(clean)

    def test_a_wrong_scan_or_a_lasting_mixture_fails(self):
        self.file("g.json", [{"text": "1234"}, {"text": "5678"}])
        stray = even("1234") + even("1288", 1) + even("5678")
        self.check(stray, status=1)
        self.check(stray, "--hold", "10ms")
        self.check(even("1234") + even("1278", 2) + even("5678"), "--hold", "10ms", status=1)

    def test_a_golden_keeps_its_flags_until_others_are_given(self):
        words = even("1234") + even("5678")
        self.check(words, "--update", "--from", "70ms", "--glitch", "300ns")
        flags = json.loads((self.folder / "g.json").read_text())["read_with"]
        self.assertEqual(flags, {"from": "70ms", "glitch": "300ns"})
        self.check(words)
        self.check(words, "--from", "0", status=1)

    def test_a_repeated_frame_must_still_be_on_show_at_its_time(self):
        words = even("1234") + even("5678")
        for repeat_ms, status in [(30, 0), (80, 1)]:
            times = [(6, "1234"), (repeat_ms, "1234"), (max(repeat_ms, 54), "5678")]
            self.file("g.json", [{"time_ns": ms * MS, "text": text} for ms, text in times])
            self.check(words, "--tolerance", "1ms", status=status)
