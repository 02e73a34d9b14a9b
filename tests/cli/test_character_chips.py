"""Character VFDs and LCDs, on waveforms drawn from their datasheets."""

from buses import msb_first, selected, unframed
from harness import ToolTest
from waves import MS, US

# A capital L, a column at a time from the left, with the top dot in bit 0 or in bit 7.
L_DOWN, L_UP = "7F 40 40 40 40", "FE 02 02 02 02"


def codes(text):
    return text.encode("latin-1").hex(" ")


class CharacterChips(ToolTest):
    def last(self, wave, chip, *flags):
        frame = self.decode(
            wave,
            "--chip" if isinstance(chip, str) else "--board",
            chip if isinstance(chip, str) else self.file("board.json", chip),
            *flags
        )[-1]
        self.assertEqual(self.warned, set())
        return frame

    def with_reset(self, before, after):
        """One wave, a reset, and then the other."""
        before.names = [*before.names, "RESET"]
        start = before.time + 3 * MS
        rest = before.rows[-1][1]
        before.rows = [(time, [*levels, 1]) for time, levels in before.rows]
        before.rows += [(before.time, [*rest, 0])]
        before.rows += [(start + time, [*levels, 1]) for time, levels in after.rows]
        before.time = start + after.time
        return before

    def test_a_reset_turns_the_display_off(self):
        wave = self.with_reset(selected("10 " + codes("OLD"), "70"), selected("11 " + codes("N")))
        frames = self.decode(wave, "--chip", "pt6302")
        shown = [(frame["text"][:3], frame["on"]) for frame in frames]
        self.assertEqual(shown, [("OLD", True), ("???", False), ("?N?", False)])

    def test_a_reset_that_keeps_the_text_and_the_length(self):
        first = selected("01", "E0", codes("OLD"), "F1", order=msb_first)
        frames = self.decode(self.with_reset(first, selected()), "--chip", "m66004")
        shown = [(frame["text"][:3], frame["on"], frame["grids"]) for frame in frames]
        self.assertEqual(shown, [("OLD", True, 10), ("OLD", False, 10)])

    def test_a_reset_puts_bytes_in_step(self):
        wave = self.with_reset(unframed("FF AF 01").clock("101"), unframed("FF AF 08 09"))
        self.assertEqual(self.last(wave, "msc1937")["text"].strip(), "HI")

    def test_pt6302(self):
        wave = selected(
            "62", "53", "22 " + L_DOWN, "10 " + codes("21°C") + " 02" + " 20" * 11, "33 02", "70"
        )
        board = {
            "chips": [{"chip": "pt6302"}],
            "panel": {"characters": ["04..00"], "icons": {"play": ["GR4", "AD2"]}},
        }
        frame = self.last(wave, board)
        self.assertEqual(
            (frame["text"], frame["icons"], frame["on"], frame["grids"], frame["duty"]),
            ("LC°12", ["play"], True, 10, 11 / 16),
        )
        self.assertEqual(
            self.last(selected("1F 31 20", "70"), "pt6302", "--option", "rom=003")["text"],
            "0" + "?" * 14 + "A",
        )

    def test_places_past_the_scanned_digits_are_dark(self):
        frame = self.last(selected("61", "10 " + codes("ABCDEFGHIJKLMNOP"), "71"), "pt6302")
        self.assertEqual((frame["text"], frame["on"]), ("ABCDEFGHI       ", False))

    def test_a_byte_that_comes_too_soon_is_named(self):
        report = self.json(
            "lint",
            self.file("c.csv", selected("E0 41 42", order=msb_first, gap=0)),
            "--chip",
            "m66004",
        )
        self.assertEqual([note["code"] for note in report["notes"]], ["byte-gap"])

    def test_futaba(self):
        wave = selected(
            "E0 07",
            "E4 F8",
            "41 " + L_DOWN,
            "20 " + codes("Hi 5") + " EF 01 E8 7F",
            "E8",
            5 * MS,
            "ED",
        )
        lit, standby = self.decode(wave, "--chip", "8-md-06inkm")[-2:]
        self.assertEqual(
            (lit["text"], lit["on"], lit["brightness"], lit["grids"]), ("Hi 5°LЩ█", True, 0xF8, 8)
        )
        self.assertAlmostEqual(lit["duty"], 240 / 255, 4)
        self.assertFalse(standby["on"])

    def test_m66004_classes_each_byte_by_its_value(self):
        wave = selected(
            "01 0A F5 E0 41",
            "FC",
            "03 " + L_UP + " 93",
            "11 F1 " + codes("CDEFGHIJz"),
            order=msb_first,
        )
        frame = self.last(
            wave,
            {
                "chips": [{"chip": "m66004"}],
                "panel": {"characters": ["00..0A"], "icons": {"cursor": ["DIG1", "SEG35"]}},
            },
        )
        self.assertEqual(
            (frame["text"], frame["icons"], frame["on"], frame["duty"]),
            ("zLCDEFGHIJ ", ["cursor"], True, 0.25),
        )
        self.refused(["05 is a command"], "encode", "--chip", "m66004", "--ram", "05")

    def test_msc1937_points_and_commas_share_a_place(self):
        wave = unframed("C0 F0 AF " + codes("1,250.75 A") + " 02" + " 20" * 7, "A0 39", "E0")
        frames = self.decode(wave, "--chip", "msc1937")
        self.assertEqual(
            [(frame["text"].rstrip(), frame["on"]) for frame in frames],
            [("1,250.75 AB", True), ("1,950.75 AB", True), ("1,950.75 AB", False)],
        )
        self.assertEqual(frames[0]["duty"], 0.5)
        self.assertEqual(
            self.lines("encode", "--chip", "msc1937", "--text", "a,1.")[:6],
            ["C0", "AF", "41", "2C", "31", "2E"],
        )

    def test_msc1937_finds_its_byte_boundary(self):
        wave = unframed("FF FF FF", "AF " + codes("OK")).cut(start=55 * US)
        self.assertEqual(self.field("text", wave, "--chip", "msc1937")[-1][:3], "OK?")
        self.assertEqual(self.warned, {"lost-step"})

    def test_upd16432b(self):
        wave = selected(
            "04",
            "42",
            "81 10 10 10 10 10 10 1F",
            "41",
            "84 20",
            "40",
            "80 " + codes("FM") + " 01",
            "4B 0F",
            "44 00 00 00 10",
            "CE",
            order=msb_first,
            active=1,
        )
        frame = self.last(
            wave,
            {
                "chips": [{"chip": "upd16432b"}],
                "panel": {"characters": ["00..02"], "icons": {"point": ["PICT4", "BIT5"]}},
            },
        )
        self.assertEqual(
            (frame["text"], frame["icons"], frame["keys"], frame["on"]),
            ("FML", ["point"], ["KS7/K1"], True),
        )

    def test_the_brightness_of_the_hd44780s_copies(self):
        serial = ["--option", "bus=serial", "--option", "size=8x2"]
        rest = ["F8 01", "F8 0C", "FA 48", "FA 69"]
        for chip, start in [("pt6314", ["F8 3A"]), ("cu-u", ["F8 30", "FA 02"])]:
            frame = self.last(selected(*start, *rest, order=msb_first), chip, *serial)
            self.assertEqual(
                (frame["text"], frame["brightness"], frame["duty"]), ("Hi      \n        ", 2, 0.5)
            )
        self.assertEqual(
            self.lines("encode", "--chip", "cu-u", *serial, "--brightness", "3")[:2],
            ["F8 28", "FA 03"],
        )
