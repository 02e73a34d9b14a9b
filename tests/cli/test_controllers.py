"""The HD44780 and the HT16K33, on waveforms drawn from their datasheets."""

import subprocess
import xml.etree.ElementTree as xml

from harness import ToolTest
from waves import MS, US, Wave

LCD = ["--chip", "hd44780", "--option", "size=8x2"]
DATA_LINES = ["D4", "D5", "D6", "D7"]


def pulse(wave, rs, nibble, then):
    lines = {name: nibble >> bit & 1 for bit, name in enumerate(DATA_LINES)}
    wave.set(US, RS=rs, **lines).set(US, E=1).set(then, E=0)


def lcd(*items, wait=50 * US):
    """The 4-bit start-up, then each number as an instruction and each string as data."""
    wave = Wave(E=0, RS=0, **dict.fromkeys(DATA_LINES, 0))
    for nibble in (3, 3, 3, 2):
        pulse(wave, 0, nibble, 5 * MS)
    for item in (0x28, 0x0C, 0x01, *items):
        rs, values = (1, item.encode("latin-1")) if isinstance(item, str) else (0, [item])
        for value in values:
            pulse(wave, rs, value >> 4, US)
            pulse(wave, rs, value & 15, 2 * MS if item == 0x01 else wait)
    return wave


def renamed(wave, names):
    wave.names = names.split()
    return wave


class Hd44780(ToolTest):
    def test_rows_in_each_format(self):
        capture = self.file("c.csv", lcd("Hi", 0xC0, "21\xdfC"))
        self.assertEqual(self.field("text", capture, *LCD), ["Hi      \n21°C    "])
        self.assertIn("[Hi      ] [21°C    ]  on", self.lines("decode", capture, *LCD)[0])
        self.run_tool("check", capture, *LCD, "--golden", "g.csv", "--update")
        self.run_tool("check", capture, *LCD, "--golden", "g.csv")
        self.run_tool("check", self.file("d.csv", lcd("Hi")), *LCD, "--golden", "g.csv", status=1)

    def test_the_first_row_of_four_runs_on_into_the_third(self):
        (text,) = self.field("text", lcd("x" * 20 + "3"), *LCD[:3], "size=20x4")
        self.assertEqual([row.strip() for row in text.split("\n")], ["x" * 20, "", "3", ""])

    def test_forty_by_four_is_two_chips(self):
        upper, lower = lcd("top", 0xC0, "second"), lcd(0x40, "\x10" * 6 + "\x1f\0", 0xC2, "\0ast")
        wave = Wave(E1=0, E2=0, RS=0, DB4=0, DB5=0, DB6=0, DB7=0)
        wave.rows = [(time, [e, 0, *rest]) for time, (e, *rest) in upper.rows]
        wave.rows += [(upper.time + time, [0, e, *rest]) for time, (e, *rest) in lower.rows]
        wave.time = upper.time + lower.time
        text = self.field("text", wave, "--board", "hd44780-40x4")[-1]
        self.assertEqual(
            [row.rstrip() for row in text.split("\n")], ["top", "second", "", "  Last"]
        )

    def test_the_four_rows_of_a_noritake_module(self):
        flags = "--chip", "cu-u", "--option", "size=20x4-uw4j"
        text = self.field("text", lcd(0xA0, "two", 0xE0, "four"), *flags)[-1]
        self.assertEqual([row.strip() for row in text.split("\n")], ["", "two", "", "four"])

    def test_an_i80_bus_writes_on_a_rising_wr(self):
        wave = renamed(lcd("Hi"), "WR RS DB4 DB5 DB6 DB7")
        wave.rows = [(time, [1 - e, *rest]) for time, (e, *rest) in wave.rows]
        text = self.field("text", wave, "--chip", "pt6314", "--pins", "e=!WR")[-1]
        self.assertEqual(text.strip(), "Hi")

    def test_an_assumed_size_is_said(self):
        capture = self.file("c.csv", lcd("Hi"))
        self.assertIn("16x2", self.run_tool("decode", capture, "--chip", "hd44780").stderr)
        self.assertEqual(self.run_tool("decode", capture, *LCD).stderr, "")

    def test_an_analyzers_own_channel_names_are_not_taken_for_data_lines(self):
        wave = renamed(lcd("Hi", 0xC0, "there"), "D7 D6 D5 D4 D3 D2")
        self.assertEqual(self.field("text", wave, *LCD), ["Hi      \nthere   "])

    def test_a_glyph_is_drawn_from_its_dots(self):
        corners = "\x11\0\0\0\0\0\0\x01"
        capture = self.file("c.csv", lcd(0x40, corners, 0x80, "\0"))
        art = self.lines("render", capture, *LCD)
        self.assertEqual([art[1][:5], art[8][:5]], ["█···█", "····█"])
        svg = xml.fromstring(self.run_tool("render", capture, *LCD, "-f", "svg").stdout)
        self.assertEqual(sum(dot.get("class") == "on" for dot in svg.iter()), 3)

    def test_lint_finds_a_host_that_does_not_wait(self):
        self.run_tool("lint", self.file("c.csv", lcd("Hi")), *LCD)
        report = self.json("lint", self.file("c.csv", lcd("Hi", wait=10 * US)), *LCD, status=1)
        self.assertEqual([finding["code"] for finding in report["findings"]], ["busy"])

    def test_the_encoder_follows_the_datasheets_start_up(self):
        start_up = ["04 30", "04 30", "04 30", "04 20"]
        two_lines_home_increment = ["00 28", "00 02", "00 06"]
        self.assertEqual(
            self.lines("encode", *LCD, "--text", "A\n°")[:9],
            [*start_up, *two_lines_home_increment, "00 80", "01 41"],
        )
        self.assertEqual(
            self.lines("encode", *LCD, "--option", "bus=8", "--text", "A")[:4],
            ["00 30", "00 30", "00 30", "00 38"],
        )

    def test_text_that_cannot_be_shown_is_named(self):
        self.refused(["'€'"], "encode", *LCD, "--text", "1€")
        self.refused(["needs 9", "has 8"], "encode", *LCD, "--text", "too long!")
        self.refused(["3 rows"], "encode", *LCD, "--text", "a\nb\nc")


class ReadBySigrok(ToolTest):
    def annotations(self, decoder, row, *flags):
        self.run_tool("encode", *flags, "-o", "c.sr")
        run = subprocess.run(
            ["sigrok-cli", "-i", "c.sr", "-P", decoder, "-A", row],
            cwd=self.folder,
            capture_output=True,
            text=True,
        )
        return " ".join(line.split()[-1].upper() for line in run.stdout.splitlines())

    def i2c_bytes(self, *flags):
        return self.annotations("i2c:scl=SCL:sda=SDA", "i2c=address-write:data-write", *flags)

    def test_the_ht16k33(self):
        ram = "06 00 5B 00 02 00 4F 00 66" + " 00" * 7
        self.assertEqual(
            self.i2c_bytes("--board", "ht16k33-7seg", "--text", "12:34"),
            f"WRITE 70 21 WRITE 70 00 {ram} WRITE 70 EF WRITE 70 81",
        )

    def test_the_backpack(self):
        letter_a = "WRITE 3F 49 4D 49 19 1D 19"
        self.assertIn(
            letter_a,
            self.i2c_bytes("--chip", "hd44780-i2c", "--text", "A", "--option", "address=0x3F"),
        )

    def test_the_parallel_bus(self):
        decoder = "parallel:clk=E:d0=DB4:d1=DB5:d2=DB6:d3=DB7:clock_edge=falling"
        self.assertRegex(
            self.annotations(decoder, "parallel=items", *LCD, "--text", "Hi"),
            "^3 3 3 2 2 8 0 2 0 6 8 0 4 8 6 9 2 0",
        )
