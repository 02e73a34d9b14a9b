import json
import xml.etree.ElementTree as xml

from harness import ToolTest
from waves import MS, strobed

DL = ["--chip", "dl8837"]


def ram(*figures):
    return "C0" + "".join(f" {figure} 00" for figure in figures + ("00",) * (7 - len(figures)))


class Check(ToolTest):
    def setUp(self):
        super().setUp()
        self.file("c.csv", strobed("03", 2 * MS, "40", ram("76", "3F"), "8F", 2 * MS, "89", 2 * MS, ram("A7")))

    def check(self, golden, *flags, status=0):
        return self.run_tool("check", "c.csv", *DL, "--golden", self.file("golden", golden), *flags, status=status).stdout

    def test_only_the_goldens_fields_count_and_text_goes_by_shape(self):
        self.check([{"text": "H0"}, {"text": "HO "}, {"text": "7."}])
        self.check("text,brightness\nHO,7\nHO,1\n7.,1\n")
        self.check([{"segments": ["g f e c b", "a b c d e f"]}, {"brightness": 1}, {"text": "7."}])

    def test_a_mismatch_shows_the_frame_its_time_and_both_values(self):
        report = self.check([{"text": "HO"}, {"text": "7"}], "--junit", "r.xml", status=1)
        for part in ("frame 2 of 2", "0.007", '"7"', '"7.      "'):
            self.assertIn(part, report)
        self.assertIn("frame 2", xml.parse(self.folder / "r.xml").find(".//failure").get("message"))

    def test_missing_and_extra_frames_fail(self):
        self.assertIn("another", self.check([{"text": "HO"}], status=1))
        self.assertIn("ends before frame 3", self.check([{"text": "HO"}, {"text": "7."}, {"text": "8"}], status=1))
        self.check([{"text": "7."}], status=1)

    def test_nothing_never_passes(self):
        self.check({"frames": []}, status=1)
        self.check({"frames": [{"time_ns": 5}]}, status=2)
        self.check("", status=2)
        self.check([{"on": True}], "--to", "1us", status=1)
        self.check([{"on": True}], "--to", "1us", "--update", status=1)
        self.assertEqual(json.loads((self.folder / "golden").read_text()), [{"on": True}])

    def test_times_count_only_with_a_tolerance(self):
        golden = [{"time_ns": 2500000, "text": "HO"}, {"time_ns": 7 * MS, "text": "7."}]
        self.check(golden, "--tolerance", "500us")
        self.check(golden, "--tolerance", "10us", status=1)

    def test_transfers(self):
        sent = [{"bytes": text} for text in ("03", "40", ram("76", "3F"), "8F", "89", ram("A7"))]
        self.check({"transfers": sent})
        self.assertIn("transfer 5", self.check({"transfers": sent[:4] + sent[3:]}, status=1))

    def test_update_keeps_the_choice_of_fields_and_brings_the_board(self):
        self.check({"frames": [{"text": "old"}]}, "--update")
        frames = json.loads((self.folder / "golden").read_text())["frames"]
        # The 7 has a hook, which its text would not tell.
        self.assertEqual([sorted(frame) for frame in frames], [["text", "time_ns"]] * 2 + [["segments", "text", "time_ns"]])
        self.run_tool("check", "c.csv", "--golden", "golden")
        for name, flags in [("new.csv", []), ("new.jsonl", []), ("bus.json", ["--show", "bus"])]:
            self.run_tool("check", "c.csv", *DL, "--golden", name, "--update", *flags)
            self.run_tool("check", "c.csv", *DL, "--golden", name, "--tolerance", "0")
