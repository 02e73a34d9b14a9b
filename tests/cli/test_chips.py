"""Each chip's behaviour on the bus, from waveforms that vfdtool had no part in."""

from harness import ToolTest
from waves import MS, US, Wave, latched, strobed

DL = ["--chip", "dl8837"]


def word(length, *ones):
    return "".join("1" if i in ones else "0" for i in range(length))


class CommandBytes(ToolTest):
    def last(self, *transfers, flags=DL):
        return self.decode(strobed(*transfers), *flags)[-1]

    def test_ignored_bits_are_ignored(self):
        frame = self.last("3E", "70", "F1 AA", "BD")
        self.assertEqual((frame["grids"], frame["ram"][:8], frame["on"], frame["brightness"], frame["duty"]), (6, "?? AA ??", True, 5, 0.75))

    def test_addresses(self):
        self.assertEqual(self.last("44", "C1 11 22")["ram"][:8], "?? 22 ??")
        self.assertEqual(self.last("40", "CC 01 02 03")["ram"], "?? " * 12 + "01 02")
        self.assertEqual(self.warned, {"bad-address"})
        self.assertEqual(self.last("40", "CE 01 02", "C0 05")["ram"], "05" + " ??" * 13)

    def test_an_unfinished_byte_is_dropped(self):
        self.assertEqual(self.last("40", "C0 11/1111")["ram"][:5], "11 ??")
        self.assertEqual(self.warned, {"unfinished-byte"})

    def test_only_a_new_mode_turns_the_display_off(self):
        self.assertIs(self.last("03", "8F", "03")["on"], True)
        self.assertIs(self.last("03", "8F", "02")["on"], False)
        self.assertIs(self.last("8F", "02")["on"], None)
        self.assertIs(self.last("8F", "03", flags=[*DL, "--from-reset"])["on"], True)

    def test_a_grid_outside_the_mode_is_dark(self):
        self.assertEqual(self.last("02", "40", "C0" + " 06 00" * 7)["text"], "111111 ")

    def test_test_mode(self):
        self.assertIs(self.last("48")["test"], True)
        self.assertEqual(self.warned, {"test-mode"})

    def test_bursts_fold_unless_told_not_to(self):
        wave = strobed("44", "C0 01", "C1 02", 2 * MS, "C1 02", 2 * MS, "C1 03")
        self.assertEqual([ram[:5] for ram in self.field("ram", wave, *DL)], ["01 02", "01 03"])
        self.assertEqual(len(self.decode(wave, *DL, "--settle", "0")), 3)
        busy = strobed("44", *(f"C0 {i % 256:02X}" for i in range(300)), gap=200 * US)
        self.assertEqual(len(self.decode(busy, *DL)), 4)

    def test_a_capture_cut_at_both_ends(self):
        wave = strobed("C0 11 22", "8F", "C2 33 44")
        frame = self.decode(wave.cut(60 * US, wave.time - 20 * US), *DL)[-1]
        self.assertEqual((frame["ram"][:11], frame["on"], self.warned), ("?? ?? 33 ??", True, {"cut-transfer"}))

    def test_replies_on_a_separate_dout(self):
        wave = Wave(CLK=1, DIO=1, STB=1, DOUT=1).transfer("42 01 00 08", reply="DOUT").transfer("43 05", reply="DOUT").transfer("41 FD")
        frame = self.decode(wave, "--chip", "upd16312")[-1]
        self.assertEqual((frame["keys"], frame["switches"], frame["leds"]), (["KS1/K1", "KS5/K4"], ["SW1", "SW3"], ["LED2"]))
        self.assertIsNone(self.last("8F", "42 FF FF FF", flags=["--chip", "pt6312"])["keys"])
        self.assertEqual(self.warned, {"bad-reply"})

    def test_two_wire(self):
        wave = Wave(CLK=1, DIO=1).two_wire("40").two_wire("C0 06 5B").two_wire("8A", ack="1").two_wire("42 ED")
        frame = self.decode(wave, "--chip", "tm1637")[-1]
        self.assertEqual((frame["text"], frame["brightness"], frame["keys"], self.warned), ("12????", 2, ["KS3/K2"], {"missing-ack"}))
        wave = Wave(CLK=1, DIO=1).two_wire("44", ack="").two_wire("CF 4F", ack="")
        self.assertEqual(self.decode(wave, "--chip", "tm1640")[-1]["text"], "?" * 15 + "3")


class RegisterFile(ToolTest):
    def wave(self, *words):
        return latched(*("".join(f"{byte:08b}" for byte in bytes.fromhex(text)) for text in words))

    def test_code_b_scan_limit_shutdown_and_test(self):
        digits = [f"{8 - i:02X} {value:02X}" for i, value in enumerate([0x89, 10, 11, 12, 13, 14, 15, 0x30])]
        frames = self.decode(self.wave("09 FE", *digits, "0C 01", "0B 01", "0C 00", "0F 01"), "--chip", "max7219")
        self.assertEqual([(frame["text"], frame["on"]) for frame in frames[-4:]],
                         [("9.-EHLP 1", True), ("       1", True), ("       1", False), ("8." * 8, True)])

    def test_the_last_sixteen_bits_count(self):
        frame = self.decode(self.wave("09 FF", "0A 06 0B"), "--chip", "max7219")[-1]
        self.assertEqual((frame["text"], frame["brightness"], self.warned), ("??E?????", None, {"long-word"}))

    def test_cascade(self):
        frame = self.decode(self.wave("09 00 09 00", "08 30 00 00", "0A 03 0A 05"), "--chip", "max7219,max7219")[-1]
        self.assertEqual((frame["text"][0], frame["chips"]["u2"]["brightness"], frame["chips"]["u1"]["brightness"]), ("1", 3, 5))

    def test_max7221_ignores_clocks_while_deselected(self):
        wave = Wave(CLK=0, DATA=0, CS=1).set(US, CS=0).clock(f"{0x0A03:016b}").set(US, CS=1).clock(f"{0x0A07:016b}").pulse("CS")
        self.assertEqual(self.field("brightness", wave, "--chip", "max7221", "--settle", "0"), [3])
        self.assertEqual(self.field("brightness", wave, "--chip", "max7219", "--settle", "0"), [3, 7])


class ShiftRegisters(ToolTest):
    def test_ds8187_direct_load(self):
        wave = latched(word(34, 14), word(33, 32)).set(US, LATCH=1).clock("111").set(US, LATCH=0).clock("10").pulse("LATCH")
        self.assertEqual(self.field("outputs", wave, "--chip", "ds8187"), [["OUT1"], ["OUT4"], [], ["OUT28"]])

    def test_cs1087_is_transparent_and_keeps_its_register(self):
        wave = latched(word(32, 3), "0").set(US, LATCH=1).clock("00")
        self.assertEqual(self.field("outputs", wave, "--chip", "cs1087"), [["AN1"], ["GRID3"], ["GRID2"], ["GRID1"]])

    def test_mm58341_walks_a_bit_inside_its_envelope(self):
        wave = Wave(CLK=0, DATA=0, ENABLE=0)
        for bits in (word(32, 31), "0", "0"):
            wave.set(US, ENABLE=1).clock(bits).set(US, ENABLE=0).clock("11")
        self.assertEqual((self.field("outputs", wave, "--chip", "mm58341"), self.warned), ([["OUT32"], ["OUT31"], ["OUT30"]], set()))

    def test_the_last_clocks_count(self):
        self.assertEqual((self.field("outputs", latched("1111" + word(20, 0)), "--chip", "max6921"), self.warned), ([["OUT19"]], set()))

    def test_a_partial_first_word_makes_no_frame(self):
        wave = latched("1" * 20, word(20, 19)).cut(100 * US)
        self.assertEqual((self.field("outputs", wave, "--chip", "max6921"), self.warned), ([["OUT0"]], {"cut-transfer"}))

    def test_74hc595_with_tied_clocks_lags_by_one(self):
        wave = Wave(CLK=0, DATA=0).clock("0" * 8 + "100")
        self.assertEqual(self.field("outputs", wave, "--chip", "74hc595", "--pins", "clk=CLK,latch=CLK"), [[], ["Q0"], ["Q1"]])

    def test_mm5450_data_enable(self):
        wave = Wave(CLK=0, DATA=0, ENABLE=1).clock("1" * 36).set(MS, ENABLE=0).clock(word(36, 0, 2))
        self.assertEqual(self.field("outputs", wave, "--chip", "mm5450"), [["OUT2"]])

    def test_sample_delay(self):
        wave = Wave(CLK=0, DATA=0, LATCH=0)
        for bit in "10000001":
            wave.set(100, CLK=1).set(900, DATA=int(bit)).set(US, CLK=0, DATA=0)
        wave.pulse("LATCH")
        self.assertEqual(self.field("outputs", wave, "--chip", "74hc595", "--sample-delay", "200ns"), [["Q0", "Q7"]])
        self.assertEqual(self.field("outputs", wave, "--chip", "74hc595"), [[]])

    def test_data_that_races_the_clock_is_warned_of(self):
        for lags, codes in [([0] * 8, set()), ([0] * 7 + [100], {"late-data"})]:
            wave = Wave(CLK=0, DATA=0, LATCH=0)
            for lag in lags:
                wave.set(lag, CLK=1).set(US - lag, DATA=1).set(US, CLK=0, DATA=0)
            self.decode(wave.pulse("LATCH"), "--chip", "74hc595")
            self.assertEqual(self.warned, codes)

    def test_late_data_counts_however_long_before_the_first_tie(self):
        wave = Wave(CLK=0, DATA=0, LATCH=0).set(100, CLK=1).set(900, DATA=1).set(US, CLK=0, DATA=0).clock("0" * 7).pulse("LATCH")
        for _ in range(300):
            wave.clock("0" * 8).pulse("LATCH")
        wave.set(US, CLK=1, DATA=1).set(US, CLK=0, DATA=0).clock("0" * 7).pulse("LATCH")
        self.decode(wave, "--chip", "74hc595")
        self.assertEqual(self.warned, {"late-data"})

    def test_dout_is_checked(self):
        for stuck in (False, True):
            wave, sent = Wave(CLK=0, DATA=0, LATCH=0, DOUT=0), "0" * 8
            for bit in "1011001001101101":
                sent += bit
                wave.set(US, DATA=int(bit)).set(US, CLK=1, DOUT=0 if stuck else int(sent[-8])).set(US, CLK=0)
                if len(sent) % 8 == 0:
                    wave.pulse("LATCH")
            self.decode(wave, "--chip", "74hc595")
            self.assertEqual(self.warned, {"dout-mismatch"} if stuck else set())


class StartBits(ToolTest):
    WORDS = ["1" + f"{value:035b}" for value in (0x5A5A5A5A5, 0x7FFF0FFFF, 0x123456789, 0x6DB6DB6DB)]

    def heard(self, wave):
        return self.field("bits", wave, "--chip", "mm58348", "--show", "bus")

    def test_pauses_inside_a_word(self):
        wave = Wave(CLK=0, DATA=0)
        for bits in self.WORDS:
            wave.clock(bits[:20]).wait(MS).clock(bits[20:]).wait(3 * MS)
        self.assertEqual((self.heard(wave), self.warned), (self.WORDS, set()))

    def test_step_is_regained_from_gaps_or_zeros(self):
        for skipped in (1, 9, 20, 33):
            for gap, zeros in [(MS, ""), (0, "0" * 40)]:
                with self.subTest(skipped=skipped, gap=gap):
                    wave = Wave(CLK=0, DATA=0)
                    for bits in self.WORDS:
                        wave.clock(bits + zeros).wait(gap)
                    self.assertEqual(self.heard(wave.cut(41 * US + skipped * 8 * US)), self.WORDS[1:])
                    self.assertEqual(self.warned, {"lost-step"})

    def test_with_nothing_to_go_by_it_says_so(self):
        self.heard(Wave(CLK=0, DATA=0).clock("1" * 400).cut(60 * US))
        self.assertIn("lost-step", self.warned)


class Blanking(ToolTest):
    def wave(self, lit):
        return Wave(CLK=0, DATA=0, LATCH=0, BLANK=lit)

    def test_polarity(self):
        for chip, length, lit in [("ds8187", 34, 1), ("cs1087", 32, 1), ("max6921", 20, 0)]:
            wave = self.wave(lit).clock(word(length, 5)).pulse("LATCH").wait(3 * MS).pulse("BLANK", 3 * MS, 3 * MS)
            frames = self.decode(wave, "--chip", chip)
            self.assertEqual([(frame["on"], len(frame["outputs"])) for frame in frames], [(True, 1), (False, 1), (True, 1)])

    def test_pwm_is_one_frame_for_each_duty(self):
        wave = self.wave(0).clock(word(34, 5)).pulse("LATCH")
        for lit in [250] * 30 + [700] * 30:
            wave.pulse("BLANK", lit * US, (1000 - lit) * US)
        self.assertEqual(self.field("duty", wave, "--chip", "ds8187"), [0.25, 0.7])

    def test_analog_dimming_steps(self):
        wave = self.wave(0).clock(word(34, 5)).pulse("LATCH")
        for count in [13] * 5 + [14] * 5 + [38] * 5 + [208] * 5:
            wave.pulse("BLANK", count * 2600, (2048 - count) * 2600)
        self.assertEqual(self.field("brightness", wave, "--chip", "ds8187", "--option", "dimming=analog"), [1, 2, 19, 49])

    def test_gren_leaves_anodes_alone(self):
        board = {"chips": [{"chip": "cs1087"}], "panel": {"icons": {"lamp": "AN1"}}}
        frame = self.decode(self.wave(0).clock(word(32, 3)).pulse("LATCH").wait(MS), "--board", self.file("b.json", board))[-1]
        self.assertEqual((frame["icons"], frame["on"]), (["lamp"], True))
