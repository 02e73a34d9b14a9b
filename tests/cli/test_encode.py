import json
import subprocess

from harness import ROOT, ToolTest
from waves import MS, Wave, latched, strobed

DL = ["--chip", "dl8837"]


class Encode(ToolTest):
    def spi(self, settings, *flags):
        """What sigrok-cli's spi decoder finds in our waveform."""
        self.run_tool("encode", *flags, "--interval", "2ms", "-o", "wave.sr")
        found = subprocess.run(["sigrok-cli", "-i", "wave.sr", "-P", f"spi:clk=CLK:{settings}", "-A", "spi=mosi-data"],
                               cwd=self.folder, capture_output=True, text=True, check=True)
        return [int(line.split()[-1], 16) for line in found.stdout.splitlines()]

    def test_sigrok_reads_our_waveforms(self):
        self.assertEqual(bytes(self.spi("mosi=DIO:cs=STB:cpol=1:cpha=1:bitorder=lsb-first", *DL, "--text", "12.34", "--brightness", "2", "--keys", "KS2/K1")),
                         bytes.fromhex("03 40 C0 06 00 DB 00 4F 00 66 00 00 00 00 00 00 00 8A 42 08 00 00 00 00"))
        for settings, chip, outputs, word in [
            ("mosi=DATA:wordsize=34", "ds8187", "OUT4", 1 << 33 | 1),
            ("mosi=DIN:wordsize=32", "cs1087", "GRID1,AN28", 1 << 31 | 2),
            ("mosi=DATA:cs=ENABLE:cs_polarity=active-high:wordsize=52", "mm58341,mm58342", "u2.OUT1,u1.OUT32", 1 << 51 | 1),
            ("mosi=DATA:wordsize=36", "mm58248", "OUT2", 0b101 << 33),
            ("mosi=DIN:wordsize=20", "max6921", "OUT0,OUT7", 0x81),
        ]:
            self.assertEqual(self.spi(settings, "--chip", chip, "--outputs", outputs), [word])
        self.assertEqual(self.spi("mosi=DIN:cs=LOAD:wordsize=16", "--chip", "max7219", "--text", "1")[-2:], [0x0830, 0x0C01])

    def test_hex_pads_ahead_of_the_word(self):
        self.assertEqual(self.lines("encode", "--chip", "mm58348", "--outputs", "OUT35"), ["08 00 00 00 01"])

    def test_minimal(self):
        frames = self.file("f.jsonl", '{"text": "12"}\n{"text": "13"}\n{"text": "13"}\n{"brightness": 1}\n')
        self.assertEqual(self.lines("encode", frames, *DL, "--minimal")[4:], ["C2 4F", "89"])

    def test_explicit_commands(self):
        run = self.run_tool("encode", *DL, "--send", "44", "--send", "0xCE,0x01")
        self.assertEqual(run.stdout, "44\nCE 01\n")
        self.assertIn("0E", run.stderr)

    def test_clock(self):
        self.refused(["250 kHz", "--force"], "encode", "--chip", "ds8187", "--outputs", "", "--clock", "300kHz")
        for flags, period in [(["--clock", "100kHz"], 10000), (["--clock", "500kHz", "--force"], 2000)]:
            rows = [line.split(",") for line in self.lines("encode", "--chip", "ds8187", "--outputs", "", "-f", "csv", *flags)[1:]]
            rises = [round(float(row[0]) * 1e9) for before, row in zip(rows, rows[1:]) if before[1] + row[1] == "01"]
            self.assertEqual({b - a for a, b in zip(rises, rises[1:])}, {period})

    def test_frame_times(self):
        times = [-3 * MS, 5 * MS + 1, 3600_000 * MS]
        self.run_tool("encode", self.file("f.json", [{"time_ns": time, "text": str(i)} for i, time in enumerate(times)]), *DL, "-o", "c.csv")
        self.assertEqual(self.field("time_ns", "c.csv", *DL), times)
        run = self.run_tool("encode", self.file("f.json", [{"time_ns": MS + i, "text": str(i)} for i in range(2)]), *DL, "-f", "csv")
        self.assertIn("late", run.stderr)

    def test_decoded_output_encodes_to_the_same_frames(self):
        slow = 3 * MS
        for wave, flags in [(strobed(slow, "8A", slow, "03", slow, "40", "C3 11", slow, "42 01 00 00 00 00", slow, "8F", slow, "4C", slow, "02", "40"), DL),
                            (latched("01" * 17, "0011" * 8 + "01"), ["--chip", "ds8187"]),
                            (Wave(CLK=1, DIO=1).wait(slow).two_wire("40").two_wire("C1 40 06"), ["--chip", "tm1637"])]:
            frames = self.decode(wave, *flags)
            for form, show in [("json", "frames"), ("jsonl", "frames"), ("csv", "frames"), ("json", "bus"), ("csv", "bus")]:
                with self.subTest(flags=flags, form=form, show=show):
                    records = self.run_tool("decode", "capture.csv", *flags, "-f", form, "--show", show).stdout
                    options = [] if form == "json" else [*flags, "--option", "load=direct"] if "ds8187" in flags else flags
                    self.run_tool("encode", "-", *options, "-o", "again.vcd", stdin=records)
                    again = self.decode("again.vcd", *flags)
                    # Transfers as close together as these come a little late at the default clock.
                    self.assertEqual([{**frame, "time_ns": sent["time_ns"]} for frame, sent in zip(again, frames, strict=True)] if show == "bus" else again, frames)

    def test_frames_as_people_save_them(self):
        clean = self.lines("encode", self.file("f.json", [{"text": "2°", "brightness": 3, "on": False}]), *DL)
        for content in ['/* mine */ {"Frames": [{"TEXT": "2°", "brightness": 3.0, "on": false}]} // end'.encode("utf-16"),
                        '{"text": "2°", "brightness": 3, "on": false}\r\r'.encode("cp1252"),
                        "\ufeffMy frames;;\r\n;;\r\nTime [ms];Text ;Brightness;ON\r\n0,0;2°; 3 ;FALSE\r\n;;\r\n".encode(),
                        'text\tbrightness\ton\n"2°"\t3\t0'.encode("cp1252")]:
            self.assertEqual(self.lines("encode", self.file("frames", content), *DL), clean)

    def test_bad_frames(self):
        for content, words in [('{"frames": [\n{"text": "1"},\n{"txet": "2"}]}', ["f:3", "did you mean 'text'"]),
                               ('{"text": "1"}\n{"brightness": 8}', ["f:2", "0 to 7"]), ('[{"grids": 9}]', ["6, 7"]),
                               ('[{"text": "1",}]', ["f:1", "not valid JSON"]), ('[{"keys": ["KS11/K1"]}]', ["KS1/K1"]),
                               ('[{"ram": "0G"}]', ["hex"]), ("text,brightness\n1,high\n", ["f:2", "'high'"]),
                               ('{"frames": []}', ["nothing"]), ("[" * 99, ["limit"]), ('[{"text": "1", "text": "2"}]', ["twice"]),
                               ('[{"time_ns": 5, "text": "1"}, {"time_ns": 4, "text": "2"}]', ["backwards"])]:
            with self.subTest(content):
                self.refused(words, "encode", self.file("f", content), *DL)

    def test_an_edit_that_ram_overrides_is_pointed_out(self):
        self.assertIn("frame-conflict", self.run_tool("encode", "-", *DL, stdin=json.dumps({"text": "2", "ram": "06"})).stderr)

    def test_output_size_limit(self):
        self.refused(["limit"], "encode", "--board", "iv18", "--text", "1", "--duration", "9999999s", "-o", "c.csv")
        self.refused(["limit"], "encode", "--chip", "max6921", "--outputs", "", "--duty", "50%", "--duration", "9999999s", "-o", "c.csv")

    def test_the_c_header_compiles(self):
        self.file("b.json", {"chips": [{"name": "*/x", "chip": "74hc595"}, {"chip": "74hc595", "after": "*/x"}]})
        self.run_tool("encode", "--board", "b.json", "--outputs", "*/x.Q1,u2.Q7", "--name", "demo", "-o", "demo.h")
        self.file("main.c", '#include "demo.h"\nint main(void) { return !(DEMO_TRANSFER_COUNT == 1 && demo_lengths[0] == 2 && demo_bytes[0] == 0x80 && demo_bytes[1] == 2); }\n')
        self.assertEqual(subprocess.run("cc -Wall -Werror main.c -o main && ./main", shell=True, cwd=self.folder, env={"PATH": "/usr/bin:/bin"}).returncode, 0)


class Testdata(ToolTest):
    def test_each_capture_matches_its_golden(self):
        goldens = sorted((ROOT / "testdata").glob("*.golden.*"))
        self.assertGreater(len(goldens), 2)
        for golden in goldens:
            stem = golden.name.split(".")[0]
            (capture,) = (path for path in golden.parent.glob(stem + ".*") if path.name.count(".") == 1)
            self.run_tool("check", capture, "--golden", golden)
