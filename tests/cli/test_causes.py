"""Faults that people make, each named for its cause; and sound designs that only look like them."""

import json

from harness import ToolTest
from waves import MS, TUBE, US, Wave, latched, scan, strobed, tube_word

MAX7219_WORDS = [0x0900, 0x0B07, 0x0A05, 0x0C01, 0x0155, 0x0233, 0x0355, 0x0433]


def mirrored(text):
    return " ".join(f"{int(f'{byte:08b}'[::-1], 2):02X}" for byte in bytes.fromhex(text))


def spi(words, lags):
    """Data changes that many nanoseconds after each rising clock, in turn."""
    wave = Wave(CLK=0, DIN=0, LOAD=1)
    for word in words:
        wave.set(2 * US, LOAD=0)
        for i, bit in enumerate(f"{word:016b}"):
            lag = lags[i % len(lags)]
            wave.set(lag, CLK=1).set(2 * US - lag, DIN=int(bit)).set(2 * US, CLK=0)
        wave.set(20 * US, LOAD=1)
    return wave


class CauseTest(ToolTest):
    def lint(self, codes, wave, *flags):
        report = self.json("lint", self.file("c.csv", wave), *flags, status=1 if codes else 0)
        self.assertEqual([finding["code"] for finding in report["findings"]], codes)
        return report

    def warnings(self, wave, *flags):
        self.decode(wave, *flags)
        return self.warned


class Faults(CauseTest):
    def test_the_wrong_bit_order_under_a_strobe(self):
        commands = ["03", "40", "C0 06 00 5B", "8F"] * 2
        chip = ["--chip", "tm1628"]
        self.assertIn("bit-order", self.warnings(strobed(*map(mirrored, commands)), *chip))
        self.assertEqual(self.warnings(strobed(*commands), *chip), set())

    def test_the_wrong_bit_order_in_register_words(self):
        by_byte = [f"{word >> 8:08b}"[::-1] + f"{word & 255:08b}"[::-1] for word in MAX7219_WORDS]
        by_word = [f"{word:016b}"[::-1] for word in MAX7219_WORDS]
        for words in (by_byte, by_word):
            report = self.json("lint", self.file("c.csv", latched(*words)), "--chip", "max7219",
                               status=1)
            self.assertIn("bit order", json.dumps(report["findings"]))

    def test_the_wrong_bit_order_of_a_shift_register_shows_on_its_panel(self):
        wave = scan(["2345"] * 3, lambda digit, character: tube_word(digit, character)[::-1])
        self.assertIn("bit-order", self.warnings(wave, "--board", self.file("b.json", TUBE)))

    def test_the_wrong_spi_mode_is_not_excused_by_a_sample_delay(self):
        for flags in ([], ["--sample-delay", "100ns"]):
            report = self.lint(["clock-phase"], spi([0x0155] * 4, [40]), "--chip", "max7219",
                               *flags)
            self.assertNotIn("--sample-delay", json.dumps(report))

    def test_a_sample_delay_is_advised_only_for_a_lag_of_one_sample(self):
        wave = spi(MAX7219_WORDS, [0, 250, 250])
        self.assertIn("late-data", self.warnings(wave, "--chip", "max7219"))
        finely = self.warnings(wave, "--chip", "max7219", "--samplerate", "100MHz")
        self.assertEqual(finely & {"late-data", "clock-phase"}, {"clock-phase"})

    def test_a_latch_before_any_clock(self):
        wave = latched("", "0" * 8)
        self.lint(["latch-before-clock"], wave, "--chip", "74hc595", "--from-reset")
        self.lint([], latched("", "0" * 20), "--chip", "max6921", "--from-reset")

    def test_a_latch_or_strobe_that_never_moves(self):
        self.lint(["no-latch"], Wave(CLK=0, DATA=0, LATCH=0).clock("01" * 8), "--chip", "74hc595")
        for level in (0, 1):
            wave = Wave(CLK=0, DATA=0, STB=level).clock("01" * 8)
            self.lint(["no-latch"], wave, "--chip", "tm1628")

    def test_lint_never_passes_with_nothing_decoded(self):
        wave = Wave(CLK=0, DATA=0).clock("0" * 100)
        self.lint(["nothing-decoded"], wave, "--chip", "mm5451")

    def test_bursts_too_short_for_a_start_bit_chip(self):
        for length, codes in [(32, ["short-burst"]), (36, []), (40, [])]:
            wave = Wave(CLK=0, DATA=0)
            for _ in range(5):
                wave.clock(("10" * 18).ljust(length, "0")[:length]).wait(50 * MS)
            self.lint(codes, wave, "--chip", "mm5451", "--from-reset")

    def test_a_key_reply_with_bits_that_the_chip_lacks(self):
        wave = strobed("42 05 00 00 00 00")
        self.assertEqual(self.field("keys", wave, "--chip", "dl8837"), [["KS1/K1"]])
        self.assertEqual(self.warned, {"bad-reply"})


class Resets(CauseTest):
    def test_a_reset_shows_at_the_next_latch_and_swallows_clocks(self):
        wave = Wave(CLK=0, DATA=0, LATCH=0, SRCLR=1).clock("10000001").pulse("LATCH").wait(MS)
        wave.clock("111").set(US, SRCLR=0).clock("11").set(MS, SRCLR=1).clock("10")
        frames = self.decode(wave.pulse("LATCH"), "--chip", "74hc595")
        self.assertEqual([frame["outputs"] for frame in frames], [["Q0", "Q7"], ["Q1"]])
        self.assertEqual(self.warned, set())


class SoundDesigns(CauseTest):
    def test_a_walking_one_or_zero_through_any_grid_driver(self):
        for chip, length in [("74hc595", 8), ("hv5812", 20), ("sn75518", 32)]:
            for walker, rest in ("10", "01"):
                steps = (walker + rest * 3) * 12
                self.lint([], latched(rest * length, *steps), "--chip", chip)

    def test_but_one_clock_after_a_picture_is_a_short_word(self):
        self.lint(["short-word"], latched("01101101", "1"), "--chip", "74hc595")

    def test_a_74hc595_with_its_clocks_tied_is_one_bit_behind(self):
        wave = Wave(CLK=0, DATA=0).clock("10000001" + "0")
        pins = ["--chip", "74hc595", "--pins", "clk=CLK,latch=CLK"]
        self.assertEqual(self.field("outputs", wave, *pins)[-1], ["Q0", "Q7"])
        self.lint([], wave, *pins)

    def test_a_ds8187_in_autoload_whose_pulses_the_analyzer_sometimes_misses(self):
        wave = Wave(CLK=0, DATA=0, LOAD=0)
        for last_bit, pulse_seen in [(1, True), (0, False), (1, True)]:
            wave.clock("1" + "0" * 32).set(4 * US, DATA=last_bit).set(400, CLK=1)
            wave.set(200, LOAD=int(pulse_seen)).set(4 * US, LOAD=0).set(MS, CLK=0)
        self.assertEqual(self.field("outputs", wave, "--chip", "ds8187"), [["OUT4"], [], ["OUT4"]])
        self.lint([], wave, "--chip", "ds8187")


class Warnings(CauseTest):
    def messages(self, wave, *flags):
        document = self.json("decode", self.file("c.csv", wave), *flags)
        return " ".join(warning["message"] for warning in document["warnings"])

    def test_many_of_one_do_not_hide_another_of_the_same_code(self):
        wave = strobed(*["41"] * 20, "43", "8F")
        self.assertIn("43", self.messages(wave, "--chip", "dl8837"))
        (finding,) = self.lint(["undefined-command"], wave, "--chip", "dl8837")["findings"]
        self.assertIn("43", finding["other_messages"][0])

    def test_a_glitch_before_the_window_does_not_hide_one_in_it(self):
        wave = strobed("40").pulse("CLK", 50).wait(5 * MS).transfer("8F").pulse("CLK", 50)
        self.assertIn("1 pulse under", self.messages(wave, "--chip", "dl8837", "--from", "2ms"))


class Shapes(ToolTest):
    """One 5x7 digit, straight on the outputs of an MM5451."""

    DOTS = {f"r{i // 5 + 1}c{i % 5 + 1}": f"OUT{i + 1}" for i in range(35)}
    BOARD = {"chips": [{"chip": "mm5451"}],
             "panel": {"type": "5x7", "digits": [{"segments": DOTS}]}}
    OUR_T = "##### ..#.. ..#.. ..#.. ..#.. ..#.. ..#.."
    OTHER_T = "##### #.#.. ..#.. ..#.. ..#.. ..#.. ..#.."
    SCRIBBLE = "#..## .#... ##.#. ..#.# #...# .##.. #.#.#"

    def run_on(self, rows, command, *flags, status=0):
        bits = rows.replace(" ", "").replace("#", "1").replace(".", "0")
        capture = self.file("c.csv", Wave(CLK=0, DATA=0).clock("1" + bits).wait(MS))
        return self.run_tool(command, capture, "--board", self.file("b.json", self.BOARD), *flags,
                             status=status)

    def test_a_changed_shape_fails_although_it_reads_the_same(self):
        self.assertIn("[T]", self.run_on(self.OTHER_T, "decode").stdout)
        for name in ("g.json", "g.csv"):
            for recorded, changed in [(self.OUR_T, self.OTHER_T), (self.OTHER_T, self.OUR_T),
                                      (self.SCRIBBLE, self.SCRIBBLE[::-1])]:
                self.run_on(recorded, "check", "--golden", name, "--update", "--fields", "text")
                self.run_on(recorded, "check", "--golden", name)
                self.run_on(changed, "check", "--golden", name, status=1)

    def test_an_older_goldens_question_mark_passes_with_a_warning(self):
        run = self.run_on(self.SCRIBBLE, "check", "--golden", self.file("g", [{"text": "?"}]))
        self.assertIn("--update", run.stderr)

    def test_text_on_a_display_that_was_never_on(self):
        dark = self.file("c.csv", strobed("40", "C0 06" + " 00" * 13, "80"))
        check = ["check", dark, "--chip", "dl8837", "--golden"]
        self.run_tool(*check, self.file("g", [{"text": "1"}]), status=1)
        self.run_tool(*check, self.file("g", [{"text": "1", "on": False}]))
        self.run_tool(*check, "new.json", "--update", "--fields", "text")
        self.run_tool(*check, "new.json")


class Datasheets(CauseTest):
    def test_the_32_digit_design_of_an371_at_its_own_clocks(self):
        text = "THE QUICK BROWN FOX JUMPS OVER 5"
        for clock, refresh in [("125kHz", 100), ("125kHz", 105), ("250kHz", 200)]:
            run = self.run_tool("encode", "--board", "an371-32", "--text", text, "--clock", clock,
                                "--refresh", f"{refresh}Hz", "--duration", "50ms", "-o", "a.csv")
            self.assertEqual(run.stderr, "")
            (frame,) = self.decode("a.csv", "--board", "an371-32")
            self.assertEqual((frame["text"], round(frame["refresh_hz"])), (text, refresh))
            self.run_tool("lint", "a.csv", "--board", "an371-32")

    def test_40_grids_of_37_clocks_at_250_khz_make_168_hz(self):
        run = self.run_tool("encode", "--board", "an371-2x40", "--text", "X" * 80, "--clock",
                            "250kHz", "--refresh", "200Hz", "-o", "a.csv")
        self.assertIn("168 Hz", run.stderr)
        self.assertEqual(self.field("text", "a.csv", "--board", "an371-2x40"), ["X" * 80])
        self.run_tool("lint", "a.csv", "--board", "an371-2x40")

    def test_an_assumed_limit_is_a_caution_in_a_plan(self):
        plan = self.json("plan", "--chip", "mm58348", "--digits", "40", "--clock", "900kHz",
                         "--refresh", "100Hz")
        self.assertTrue(plan["works"])
        grid_driver, duty = plan["cautions"]
        self.assertIn("800 kHz", grid_driver)
        self.assertIn("--min-duty", duty)

    def test_a_flush_brings_a_chip_that_woke_with_junk_into_step(self):
        for flags, outputs in [([], False), (["--flush"], True)]:
            sent = self.lines("encode", "--chip", "mm5451", "--outputs", "OUT2,OUT35", "-f", "bits",
                              *flags)
            wave = Wave(CLK=0, DATA=0).clock("101" + "".join(sent)).wait(MS)
            shown = self.field("outputs", wave, "--chip", "mm5451", "--from-reset")[-1]
            self.assertEqual(shown == ["OUT2", "OUT35"], outputs)

    def test_ds8187_dimming_sampled_once_a_microsecond(self):
        for kilohertz in (307.2, 389, 512, 655, 777, 819.1):
            for step, counts in [(1, 13), (9, 21), (12, 24), (29, 68)]:
                wave = Wave(CLK=0, DATA=0, PWM=0).clock("1" + "0" * 33)
                count = 1000 / kilohertz
                for cycle in range(60):
                    for offset, level in [(0, 1), (counts, 0)]:
                        wave.time = int(500.4 + (2048 * cycle + offset) * count) * US
                        wave.set(PWM=level)
                steps = self.field("brightness", wave, "--chip", "ds8187", "--option",
                                   "dimming=analog")
                self.assertEqual(steps, [step], kilohertz)

    def test_an_ordering_code_tells_the_package(self):
        self.run_tool("encode", "--chip", "CS1087XN40", "--outputs", "AN1")
        self.refused(["no pin"], "encode", "--chip", "CS1087XDW28", "--outputs", "AN1")
