"""LED and LCD segment controllers, on waveforms drawn from their datasheets."""

import subprocess

from buses import ccb, i2c, msb_first, selected
from harness import ToolTest
from waves import MS, US, Wave, latched, strobed


def bits(text):
    return text.replace(" ", "")


def with_ones(length, *places):
    return "".join("01"[place in places] for place in range(1, length + 1))


class SegmentChips(ToolTest):
    def last(self, wave, *flags):
        frame = self.decode(wave, *flags)[-1]
        self.assertEqual(self.warned, set())
        return frame

    def lit(self, wave, chip, icons, *flags):
        board = self.file("board.json", {"chips": [{"chip": chip}], "panel": {"icons": icons}})
        return self.last(wave, "--board", board, *flags)

    def test_kin_of_the_tm1628(self):
        frame = self.last(strobed("02", "40", "C0 06 00 5B 00", "8A"), "--chip", "tm1620")
        self.assertEqual((frame["text"], frame["grids"]), ("12????", 6))
        frame = self.last(strobed("00", "40", "C0 0D 18", "88", "42 10 00 02"), "--chip", "tm1618")
        self.assertEqual((frame["text"][0], frame["keys"]), ("5", ["KS2/K1", "KS5/K1"]))
        icons = {"last": ["GR8", "SG16"], "other": ["GR8", "SG15"]}
        self.assertEqual(self.lit(strobed("40", "CF 80", "88"), "tm1629", icons)["icons"], ["last"])
        wave = (
            Wave(CLK=1, DIO=1)
            .two_wire("40")
            .two_wire("C0 86 5B 4F 66")
            .two_wire("88")
            .two_wire("42 F1")
        )
        frame = self.last(wave, "--chip", "tm1651")
        self.assertEqual((frame["text"], frame["keys"]), ("1234", ["KS7/K1"]))

    def test_shift_registers(self):
        self.assertEqual(
            self.field("outputs", latched("10000001", "01000000"), "--chip", "cd4094"),
            [["Q0", "Q7"], ["Q6"]],
        )
        self.assertEqual(
            self.field("outputs", latched(with_ones(32, 1, 4)), "--chip", "cs1089"),
            [["GRID1", "AN1"]],
        )

    def test_a_74hc164_shows_only_what_it_holds_in_a_pause(self):
        wave = (
            Wave(CLK=0, DATA=0)
            .clock("101")
            .wait(MS)
            .clock("1100")
            .wait(20 * US)
            .clock("0001")
            .wait(MS)
        )
        self.assertEqual(
            self.field("outputs", wave.clock("00000010").wait(MS), "--chip", "74hc164"),
            [["Q0", "Q6", "Q7"], ["Q1"]],
        )

    def test_tm1650(self):
        wave = i2c(
            "68 86",
            "6A 5B",
            "A0 12 34",
            "6C 4F",
            "6E 66",
            "48 31",
            "4F 5D",
            5 * MS,
            "48 09",
            "49 1D",
        )
        first, second = self.decode(wave, "--board", "tm1650-4digit")[-2:]
        self.assertEqual(self.warned, set())
        self.assertEqual(
            (first["text"], first["duty"], first["keys"]), ("1.234", 3 / 8, ["KS2/K4"])
        )
        self.assertEqual((second["text"], second["duty"], second["keys"]), ("1234", 1, []))

    def test_saa1064(self):
        self.assertEqual(
            self.last(i2c("70 04 66 00 00 00 47 06 5B 4F"), "--chip", "saa1064")["text"], "1234"
        )
        self.assertEqual(
            self.last(i2c("76 00 73 06 5B 4F 66"), "--chip", "saa1064")["text"], "1 3 "
        )
        self.assertEqual(
            self.last(i2c("70 00 76 06 5B 4F 66"), "--chip", "saa1064")["text"], "12  "
        )

    def test_pcf8576_fills_its_ram_by_the_mode(self):
        icons = {
            f"{segment}/{plane}": [f"S{segment}", f"BP{plane}"]
            for segment in range(8)
            for plane in range(4)
        }
        for mode, expected in [
            ("C9", "0/0 2/0 7/0"),
            ("CA", "0/0 1/0 3/1"),
            ("C8", "0/0 0/2 1/3"),
            ("CB", "0/0 0/2 2/1"),
        ]:
            with self.subTest(mode):
                wave = i2c("70 C8 E0 00" + " 00" * 20, f"70 {mode} E0 00 A1")
                self.assertEqual(self.lit(wave, "pcf8576", icons)["icons"], expected.split())

    def test_pcf8576_banks_and_devices(self):
        icons = {"first": ["S0", "BP0"], "second": ["S1", "BP0"]}
        start = ["70 C9 E0 F8 00 80", "70 FA 00 40"]
        self.assertEqual(self.lit(i2c(*start), "pcf8576", icons)["icons"], ["first"])
        self.assertEqual(
            self.lit(i2c(*start, 5 * MS, "70 79"), "pcf8576", icons)["icons"], ["second"]
        )
        for chip, address, size in [
            ("pcf8576", "70", 5),
            ("pcf8562", "72", 4),
            ("pcf8566", "7C", 3),
        ]:
            wave = i2c(f"{address} C9 E0 00 80" + " 00" * (size - 1) + " 40")
            self.assertEqual(self.lit(wave, chip, icons)["icons"], ["first"])
            self.assertEqual(
                self.lit(wave, chip, icons, "--option", "device=1")["icons"], ["second"]
            )

    def test_sigrok_reads_the_i2c_waveforms(self):
        for flags, expected in [
            (["--board", "tm1650-4digit", "--text", "1"], "34 06 35 00 36 00 37 00 24 01"),
            (["--chip", "saa1064", "--text", "1"], "38 01 06 38 02 00 38 03 00 38 04 00 38 00 77"),
            (
                ["--chip", "pcf8566", "--ram", "81", "--grids", "1"],
                "3E 41 3E 78 3E 70 3E 60 3E 00 81 00 00 3E 49",
            ),
        ]:
            self.run_tool("encode", *flags, "-o", "a.sr")
            listing = subprocess.run(
                "sigrok-cli -i a.sr -P i2c:scl=SCL:sda=SDA -A i2c=address-write:data-write".split(),
                cwd=self.folder,
                capture_output=True,
                text=True,
                check=True,
            )
            self.assertEqual(
                [line[-2:] for line in listing.stdout.splitlines() if "write:" in line],
                expected.split(),
            )

    def test_ht1621(self):
        wave = selected(
            "100 00000001 0 00101001 0 00000011 0",
            "101 000000 1110 0000 0011 1110 0",
            order=bits,
            gap=0,
        )
        frame = self.last(wave, "--board", "ht1621-6digit")
        self.assertEqual(
            (frame["text"], frame["on"], frame["ram"][:14]), ("????2.1", True, "07 00 0C 07 ??")
        )
        icons = {"third": ["SEG0", "COM2"], "fourth": ["SEG0", "COM3"]}
        self.assertEqual(
            self.lit(selected("100 00100101 0", "101 000000 0011", order=bits), "ht1621", icons)[
                "icons"
            ],
            ["third"],
        )
        self.assertFalse(
            self.last(
                selected("100 00000011 0 00000000 0 00000001 0", order=bits), "--chip", "ht1621"
            )["on"]
        )

    def test_ht1621_bytes_need_no_trimming_on_an_spi_port(self):
        sent = [
            msb_first(line) for line in self.lines("encode", "--chip", "ht1621", "--ram", "01 02")
        ]
        self.assertEqual(sent[:2], [bits("100 00000001 00000"), bits("100 00101001 00000")])
        self.assertEqual(
            (sent[2][:17], len(sent[2])), (bits("101 000000 1000 0100"), 9 + 31 * 4 + 3)
        )
        self.assertEqual(sent[3], bits("101 011111 0000 000"))

    def test_lc75823(self):
        icons = {name: name for name in ("D1", "D2", "D94", "D156")}
        whole = ("41", with_ones(160, 1, 156))
        frame = self.lit(ccb(("83", "1" * 24), whole, rests=0), "lc75823", icons)
        self.assertEqual(
            (frame["icons"], frame["on"], frame["ram"][:2]), (["D1", "D156"], True, "80")
        )
        for off in (158, 159):
            self.assertFalse(self.lit(ccb(("41", with_ones(160, off))), "pt6523", icons)["on"])
        frame = self.lit(ccb(whole, ("41", with_ones(72, 6))), "lc75823", icons)
        self.assertEqual((frame["icons"], frame["ram"][:2]), (["D94"], "??"))

    def test_lc75853_and_its_keys(self):
        icons = {name: name for name in ("D1", "D42", "D43", "D85", "D126")}
        frames = [
            ("42", with_ones(56, 42)),
            ("42", with_ones(56, 1, 56)),
            ("42", with_ones(56, 42, 55)),
        ]
        for rests, reply in [(1, with_ones(32, 25)), (0, with_ones(32, 26))]:
            frame = self.lit(ccb(*frames, ("43", reply), rests=rests), "lc75853", icons)
            self.assertEqual(
                (frame["icons"], frame["keys"], frame["on"]),
                (["D42", "D43", "D126"], ["KS5/K5"], True),
            )
        self.assertFalse(self.lit(ccb(("42", with_ones(56, 47))), "lc75853", icons)["on"])
        frames.append(("42", with_ones(56, 40, 55, 56)))
        self.assertEqual(
            self.lit(ccb(*frames), "lc75854", {"D45": "D45", "D164": "D164"})["icons"],
            ["D45", "D164"],
        )

    def test_a_shift_register_is_not_taken_for_a_controller(self):
        words = [
            f"101{1 << digit:06b}{figure:011b}" for figure in (6, 91, 79) for digit in range(4)
        ]
        best = self.json("identify", self.file("c.csv", latched(*words * 3)))["candidates"][0]
        self.assertIn("20 clocks", best["reason"])
