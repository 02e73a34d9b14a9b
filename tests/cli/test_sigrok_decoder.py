"""The protocol decoder, through sigrok-cli, on waveforms that vfdtool did not draw."""

import json
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import ROOT, TOOL, ToolTest
from waves import MS, TUBE, US, Wave, latched, scan, strobed, tube_word

LIBRARY = Path(TOOL).parent / "libvfdproto/libvfdproto-c.so.1"
TM1620 = "clk=CLK:data=DIO:latch=STB:chip=tm1620"


def two_pictures():
    return strobed("02", "40", "C0 06 00 5B" + " 00" * 9, "8B", 20 * MS, "C0 4F", 30 * MS)


@unittest.skipUnless(LIBRARY.exists(), "needs the shared library beside the program")
class Decoder(ToolTest):
    def setUp(self):
        super().setUp()
        self.decoders = self.folder / "usr/share/libsigrokdecode/decoders"
        shutil.copytree(ROOT / "sigrok/vfdproto", self.decoders / "vfdproto")
        self.library = self.folder / "usr/lib/some-architecture" / LIBRARY.name
        self.library.parent.mkdir(parents=True)
        self.library.symlink_to(LIBRARY)

    def sigrok(self, wave, settings, *flags, **environment):
        self.run_tool("convert", self.file("a.csv", wave), "--samplerate", "1MHz", "-o", "a.sr")
        return subprocess.run(
            ["sigrok-cli", "-i", "a.sr", "-P", f"vfdproto:{settings}", *flags],
            cwd=self.folder,
            env={**os.environ, "SIGROKDECODE_DIR": str(self.decoders), **environment},
            capture_output=True,
            text=True,
        )

    def row(self, name, wave, settings):
        """Each annotation's first and last sample, and its words. A sample is a microsecond."""
        run = self.sigrok(wave, settings, "-A", f"vfdproto={name}", "--protocol-decoder-samplenum")
        self.assertEqual(run.stderr, "")
        found = re.findall(r"^(\d+)-(\d+) vfdproto-1: (.*)$", run.stdout, re.M)
        return [(int(start), int(end), words) for start, end, words in found]

    def texts(self, wave, settings):
        return [words for _, _, words in self.row("texts", wave, settings)]

    def test_a_transfer_spans_its_clocks_up_to_the_strobe(self):
        first, second = self.row("transfers", strobed("8B", "40", MS), TM1620)
        # The strobe falls at 40 us, the clock 2 us later, and eight bits take 4 us each.
        self.assertEqual(first[:2], (42, 74))
        self.assertRegex(first[2], "^8B: display on, brightness 3")
        self.assertEqual(second[:2], (80, 112))

    def test_clocks_for_another_device_are_not_part_of_a_transfer(self):
        wave = Wave(CLK=1, DIO=1, STB=1).pulse("CLK").pulse("CLK").wait(944 * US)
        self.assertEqual(self.row("transfers", wave.transfer("8B").wait(MS), TM1620)[0][0], 1002)

    def test_each_text_lasts_until_the_next_or_the_end(self):
        first, second = self.row("texts", two_pictures(), TM1620)
        self.assertEqual((first[2], second[2]), ("[12    ]", "[32    ]"))
        self.assertEqual(first[1], second[0])
        self.assertAlmostEqual(second[1], two_pictures().time // US, delta=1000)
        changes = self.row("changes", two_pictures(), TM1620)
        self.assertEqual(changes, [(each[0], each[0], each[2]) for each in (first, second)])

    def test_a_fault_is_a_warning_and_decoding_goes_on(self):
        wave = strobed("8B/101", "40", MS)
        self.assertIn("3 bits into a byte", self.row("warnings", wave, TM1620)[0][2])
        self.assertIn("40: data setting", self.row("transfers", wave, TM1620)[-1][2])

    def test_a_board_file_with_a_scanned_panel(self):
        self.file("tube.json", json.dumps(TUBE))
        wave = scan(["1234"] * 5 + ["5678"] * 5, tube_word)
        settings = "clk=CLK:data=DATA:latch=LATCH:blank=BLANK:board=tube.json"
        self.assertEqual(self.texts(wave, settings), ["[1234]", "[5678]"])

    def test_a_chain_and_an_inverted_pin(self):
        wave = latched("0111111111111110")
        settings = "clk=CLK:data=DATA:latch=LATCH:chip=74hc595+74hc595:invert=data"
        self.assertEqual(self.texts(wave, settings), ["u1.Q0 u2.Q7"])

    def test_a_parallel_bus_with_a_chip_option(self):
        wave = Wave(E=0, RS=0, **{f"B{bit}": 0 for bit in range(8)})
        for select, value in [(0, 0x30), (0, 0x0C), (0, 0x06), (0, 0x01), (1, 0x48), (1, 0x69)]:
            bits = {f"B{bit}": value >> bit & 1 for bit in range(8)}
            wave.set(4 * US, RS=select, **bits).pulse("E").wait(2 * MS)
        pins = ":".join(f"d{bit}=B{bit}" for bit in range(8))
        settings = f"e=E:rs=RS:{pins}:chip=hd44780:chip_options=size=8x1"
        self.assertEqual(self.texts(wave, settings)[-1], "[Hi      ]")

    def test_a_mistake_is_explained(self):
        for settings, words in [
            ("clk=CLK:data=DIO:latch=STB", "set the option chip or board"),
            ("clk=CLK:data=DIO:latch=STB:chip=tm1602", "unknown chip 'tm1602'"),
            ("clk=CLK:data=DIO:chip=tm1620", "latch"),
            ("chip=tm1620", "assign a channel"),
            (TM1620 + ":invert=blank", "invert names blank"),
        ]:
            run = self.sigrok(two_pictures(), settings)
            self.assertIn(words, run.stdout)
            self.assertIn(words, run.stderr)

    def test_the_library_may_be_beside_it_or_named(self):
        moved = self.library.rename(self.decoders / "vfdproto" / LIBRARY.name)
        self.assertIn("[12 ", self.sigrok(two_pictures(), TM1620).stdout)
        moved.unlink()
        for path, words in [(str(LIBRARY), "[12 "), ("missing.so", "cannot load")]:
            self.assertIn(words, self.sigrok(two_pictures(), TM1620, VFDPROTO_LIBRARY=path).stdout)
