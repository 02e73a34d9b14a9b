"""Chips that have a clock, a data line or a latch in common with something else."""

import copy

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

    def test_buses_that_share_a_latch_go_side_by_side(self):
        side_by_side = pair("max6921", *({"clk": "CLK", "data": data, "latch": "LOAD"} for data in "AB"))
        uneven = copy.deepcopy(side_by_side)
        uneven["chips"][1]["chip"] = "max6920"
        one_load = pair("ds8187", {"latch": "LOAD"}, {"latch": "LOAD"})
        start_bits = pair("mm5451", *({"clk": "CLK", "data": data} for data in "AB"))
        for board, clocks in [(side_by_side, 20), (uneven, 20), (one_load, 34), (start_bits, 36)]:
            with self.subTest(board["chips"][1]):
                flags = ["--board", self.file("b.json", board)]
                rows = self.lines("encode", *flags, "--outputs", "a.OUT1,b.OUT2", "-f", "csv")
                self.assertEqual("".join(row.split(",")[1] for row in rows[1:]).count("01"), clocks)
                self.assertEqual(self.field("outputs", self.file("c.csv", "\n".join(rows) + "\n"), *flags), [["a.OUT1", "b.OUT2"]])
                self.run_tool("lint", "c.csv", *flags)

    def test_one_clock_that_two_chips_rest_at_opposite_levels(self):
        mixed = spi_pair("max6921")
        mixed["chips"][1]["chip"] = "tm1628"
        frames = [{"outputs": [output], "ram": ram} for output, ram in [("OUT1", "11"), ("OUT2", "22")]]
        flags = ["--board", self.file("b.json", mixed)]
        self.run_tool("encode", self.file("f.json", frames), *flags, "-o", "c.csv")
        last = self.decode("c.csv", *flags)[-1]
        self.assertEqual((last["outputs"], last["ram"][:2], self.warned), (["a.OUT2"], "22", set()))

    def test_two_i2c_chips_at_their_own_addresses(self):
        board = pair("ht16k33", *[{"clk": "SCL", "data": "SDA"}] * 2)
        for chip, address in zip(board["chips"], (0x70, 0x71)):
            chip["options"] = {"address": address}
        flags = ["--board", self.file("b.json", board)]
        self.run_tool("encode", *flags, "--text", "1       2", "-o", "c.csv")
        self.assertEqual((self.field("text", "c.csv", *flags)[-1].rstrip(), self.warned), ("1       2", set()))

    def test_a_waveform_whose_words_would_collide_is_refused(self):
        board = self.file("b.json", pair("max6921", *[{"clk": "CLK", "data": "DATA", "latch": "LOAD"}] * 2))
        flags = ["encode", "--board", board, "--outputs", "a.OUT1"]
        self.refused(["a and b share", "LOAD", "clock"], *flags, "-f", "csv")
        self.assertTrue(self.lines(*flags, "-f", "hex"))
