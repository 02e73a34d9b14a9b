"""Chips that have a clock, a data line or a latch in common with something else."""

from harness import ToolTest
from waves import MS, Wave

SEGMENTS = "abcdefg"


def pair(chip, first, second, **rest):
    return {"chips": [{"name": "a", "chip": chip, "pins": first}, {"name": "b", "chip": chip, "pins": second}], **rest}


def spi_pair(chip, **rest):
    return pair(chip, *({"clk": "CLK", "data": "DATA", "latch": latch} for latch in ("A", "B")), **rest)


class SharedLines(ToolTest):
    def test_other_devices_on_the_spi_bus(self):
        wave = Wave(CLK=0, DATA=0, CS=1)
        for word in (0x0900, 0x0B07, 0x0830, 0x086D):
            wave.clock("1" * 40).wait(50 * MS).set(CS=0).clock(f"{word:016b}").set(1000, CS=1)
        self.assertEqual(self.field("bytes", wave, "--chip", "max7219", "--show", "bus"), ["09 00", "0B 07", "08 30", "08 6D"])
        self.assertEqual([text[0] for text in self.field("text", wave, "--chip", "max7219")[-2:]], ["1", "2"])
        self.assertEqual(self.warned, set())

    def test_a_latch_that_returns_mid_word_drops_nothing(self):
        wave = Wave(CLK=0, DATA=0, LATCH=1).clock("100").set(LATCH=0).clock("00001").set(MS, LATCH=1)
        self.assertEqual(self.field("outputs", wave, "--chip", "74hc595"), [["Q0", "Q7"]])

    def test_two_registers_with_a_latch_each(self):
        wave = Wave(CLK=0, DATA=0, A=0, B=0)
        for first, second in [("00000001", "10000000"), ("00000010", "01000000")]:
            wave.clock(first).pulse("A").clock(second).pulse("B").wait(MS)
        self.assertEqual(self.field("outputs", wave, "--board", self.file("b.json", spi_pair("74hc595")))[-1], ["a.Q1", "b.Q6"])
        self.assertEqual(self.warned, set())

    def test_two_wire_modules_on_one_clock(self):
        digits = [{"select": f"{chip}.GR1", "segments": {name: f"{chip}.SG{i + 1}" for i, name in enumerate(SEGMENTS)}} for chip in "ab"]
        board = self.file("b.json", pair("tm1637", {"clk": "CLK", "data": "A"}, {"clk": "CLK", "data": "B"}, panel={"digits": digits}))
        self.run_tool("encode", "--board", board, "--text", "42", "-o", "c.csv")
        self.assertEqual((self.field("text", "c.csv", "--board", board), self.warned), (["42"], set()))

    def test_a_scan_on_one_clock(self):
        for chip, stem in [("74hc595", "Q"), ("mm58341", "OUT"), ("max6921", "OUT")]:
            panel = {"segments": {name: f"a.{stem}{i + 1}" for i, name in enumerate(SEGMENTS)},
                     "digits": [{"select": f"b.{stem}{i + 1}"} for i in range(4)]}
            board = self.file("b.json", spi_pair(chip, panel=panel))
            with self.subTest(chip):
                self.run_tool("encode", "--board", board, "--text", "4071", "-o", "c.csv")
                self.assertEqual((self.field("text", "c.csv", "--board", board), self.warned), (["4071"], set()))
                self.run_tool("lint", "c.csv", "--board", board)

    def test_a_waveform_whose_words_would_collide_is_refused(self):
        side_by_side = pair("max6921", *({"clk": "CLK", "data": data, "latch": "LOAD"} for data in "AB"))
        mixed = spi_pair("max6921")
        mixed["chips"][1]["chip"] = "tm1628"
        one_load = pair("ds8187", {"latch": "LOAD"}, {"latch": "LOAD"})
        for board, words in [(side_by_side, ["LOAD", "clock"]), (mixed, ["CLK", "opposite"]), (one_load, ["LOAD", "clears"])]:
            with self.subTest(words):
                flags = ["encode", "--board", self.file("b.json", board), "--outputs", "a.OUT1"]
                self.refused(["a and b share", *words], *flags, "-f", "csv")
                self.assertTrue(self.lines(*flags, "-f", "hex"))
