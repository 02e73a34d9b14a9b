"""Each rule has a capture that breaks that rule alone."""

import xml.etree.ElementTree as xml

from harness import ToolTest
from waves import MS, TUBE, US, Wave, latched, scan, strobed, tube_word

DL = ["--chip", "dl8837"]
FINE = ["--samplerate", "1GHz"]


class Lint(ToolTest):
    def expect(self, codes, wave, *flags):
        report = self.json("lint", self.file("c.csv", wave), *flags, status=1 if codes else 0)
        self.assertEqual([finding["code"] for finding in report["findings"]], codes)
        return report

    def test_timing_rules(self):
        for code, chip, timing in [("clock-rate", "tm1638", dict(low=450, high=450)), ("clock-width", "dl8837", dict(high=300)),
                                   ("clock-width", "dl8837", dict(low=399)), ("setup", "dl8837", dict(setup=50)),
                                   ("latch-width", "dl8837", dict(gap=900)), ("clock-to-latch", "dl8837", dict(to_strobe=600))]:
            with self.subTest(code):
                self.expect([code], strobed("40", "C0 55", **timing), "--chip", chip, *FINE)
        self.expect(["read-wait"], strobed("42 00 00 00 00 00", wait=700), *DL, *FINE)
        self.expect([], strobed("C0 00 00 00 00 00", wait=700), *DL, *FINE)

    def test_hold_and_latch_to_clock(self):
        wave = Wave(CLK=0, DATA=0, LATCH=0).clock("0" * 19).set(US, DATA=1).set(10, CLK=1).set(US, DATA=0).set(US, CLK=0).pulse("LATCH")
        self.expect(["hold"], wave, "--chip", "max6921", *FINE)
        wave = latched("0" * 32, gap=0).pulse("LATCH", then=20).pulse("CLK").clock("0" * 31).pulse("LATCH")
        self.expect(["latch-to-clock"], wave, "--chip", "cs1087", *FINE)

    def test_tm1637_reads_must_be_slower(self):
        self.expect(["clock-rate"], Wave(CLK=1, DIO=1).two_wire("42 FF", half=1500), "--chip", "tm1637", *FINE)
        self.expect([], Wave(CLK=1, DIO=1).two_wire("C0 FF", half=1500), "--chip", "tm1637", *FINE)

    def test_a_finding_has_its_count_first_and_worst(self):
        (finding,) = self.expect(["clock-to-latch"], strobed().transfer("40", to_strobe=900).transfer("40", to_strobe=500), *DL, *FINE)["findings"]
        self.assertEqual([finding[key] for key in ("count", "time_ns", "worst_time_ns", "measured_ns", "required_ns")], [2, 72900, 109400, 500, 1000])

    def test_protocol_rules(self):
        for code, transfer in [("unfinished-byte", "C0 11/101"), ("bad-address", "CE 11"), ("undefined-command", "41"),
                               ("test-mode", "48"), ("extra-bytes", "40 C0")]:
            with self.subTest(code):
                self.expect([code], strobed(transfer), *DL)
        self.expect(["write-in-read-mode"], strobed("42", "C0 11"), *DL)
        self.expect(["on-before-ram"], strobed("8F"), *DL, "--from-reset")
        self.expect(["missing-ack"], Wave(CLK=1, DIO=1).two_wire("40", ack="1"), "--chip", "tm1637")
        self.expect(["short-word"], latched("0" * 31, "0" * 32), "--chip", "cs1087")
        self.expect(["long-word"], latched("0" * 32, "0" * 33), "--chip", "cs1087")
        wave = Wave(CLK=0, DATA=0, LATCH=0).clock("0" * 33).set(4 * US, CLK=1).pulse("LATCH").set(US, CLK=0)
        self.expect(["load-while-clock-high"], wave, "--chip", "ds8187")

    def test_scan_rules(self):
        self.file("sure.json", {"extends": "max6921", "assumed": {"timing.digit_blanking": None}})
        board = ["--board", self.file("b.json", {**TUBE, "chips": [{"chip": "sure.json"}]}), *FINE]
        self.expect([], scan(["1234"] * 3, tube_word), *board)
        self.expect(["refresh"], scan(["1234"] * 3, tube_word, dwell=6 * MS), *board)
        self.expect(["blanking"], scan(["1234"] * 3, tube_word, dark=2 * US), *board)
        self.expect(["two-grids"], scan(["1234"] * 3, lambda digit, c: "00000011" + "0" * 12 if digit == 2 else tube_word(digit, c)), *board)

    def test_what_cannot_be_decided_is_a_note(self):
        for wave, flags, code in [(strobed("40", high=250, low=2000), [*DL, "--samplerate", "4MHz"], "clock-width"),
                                  (strobed("40", "C0 55", setup=50), ["--chip", "pt6312", *FINE], "setup"), (strobed("8F"), DL, "on-before-ram"),
                                  (latched("0" * 24), ["--chip", "max6921"], "padded-word")]:
            self.assertEqual([note["code"] for note in self.expect([], wave, *flags)["notes"]], [code])

    def test_a_whole_cycle_decides_what_one_pulse_cannot(self):
        self.expect(["clock-width"] * 2, strobed("40", high=250, low=250), *DL, "--samplerate", "4MHz")

    def test_ignore_and_junit(self):
        self.expect([], strobed("48"), *DL, "--ignore", "test-mode")
        self.refused(["test-mode"], "lint", "c.csv", *DL, "--ignore", "testmode")
        suite = xml.fromstring(self.run_tool("lint", "c.csv", *DL, "-f", "junit", status=1).stdout)
        self.assertEqual([case.get("name") for case in suite.iter("testcase") if case.find("failure") is not None], ["test-mode"])

    def test_the_encoders_output_is_clean(self):
        targets = [(["--board", board["name"]], {"text": "1234"}) for board in self.json("boards")["boards"]]
        for chip in self.json("chips")["chips"]:
            has_keys = chip["engine"] == "command-bytes" and chip["name"] != "tm1640"
            picture = {"ram": "05"} if "LCD" in chip["summary"] else {"text": "12"}
            targets.append((["--chip", chip["name"]], {"outputs": []} if chip["engine"] == "shift-register" else {**picture, **({"keys": []} if has_keys else {})}))
        for flags, frame in targets:
            with self.subTest(flags):
                self.run_tool("encode", self.file("f.json", [frame, frame]), *flags, "--interval", "10ms", "-o", "c.csv")
                report = self.json("lint", "c.csv", *flags)
                self.assertEqual(report["findings"] + report["notes"], [])
                self.assertTrue(all(margin["margin_ns"] >= margin["required_ns"] / 4 for margin in report["margins"]), report["margins"])
