"""What a script relies on: no input is lost, and output is whole or absent."""

import json
import os
import subprocess
import time

from harness import TOOL, ToolTest
from waves import MS, Wave, strobed

CHIP = ["--chip", "dl8837"]
ONE = "C0 06 00 00 00 00 00 00 00 00 00 00 00 00 00"


def capture():
    return strobed("03", "40", ONE, "8B")


class Scripts(ToolTest):
    def shell(self, command):
        return subprocess.run(
            ["bash", "-c", command],
            cwd=self.folder,
            env={**os.environ, "V": TOOL},
            capture_output=True,
            text=True,
        )

    def test_an_output_is_never_an_input(self):
        self.file("a.csv", capture())
        self.file("base.json", {"extends": "dl8837"})
        self.file("chip.json", {"extends": "./base.json"})
        self.file("board.json", {"chips": [{"chip": "./chip.json"}]})
        self.file("golden.json", {"frames": [{"text": "1"}]})
        (self.folder / "soft").symlink_to("a.csv")
        os.link(self.folder / "a.csv", self.folder / "hard")
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        for words in [
            "decode a.csv -o soft",
            "convert soft -o hard",
            "lint a.csv --junit ./a.csv",
            "decode - -o hard <a.csv",
            "decode a.csv >>hard",
            "check a.csv --golden soft --update",
            "check a.csv --golden golden.json --junit golden.json",
            "learn a.csv --board board.json -o board.json",
            "decode a.csv --board board.json -o base.json",
            "encode --chip dl8837 --text-from golden.json -o golden.json",
            "lint a.csv -o new --junit ./new",
        ]:
            with self.subTest(words):
                run = self.shell("$V " + words)
                self.assertEqual(run.returncode, 2)
                self.assertIn("the same file", run.stderr)
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)

    def test_a_descriptor_appends(self):
        encode = "$V encode --chip max6921 --outputs"
        self.shell(
            f"echo first >log; {encode} OUT0 -o /dev/fd/1 >>log;"
            f" {encode} OUT1 -o /proc/self/fd/7 7>>log"
        )
        self.assertEqual((self.folder / "log").read_text(), "first\n00 00 01\n00 00 02\n")

    def test_a_bad_frame_leaves_no_output(self):
        frames = [{"text": str(number)} for number in range(400)]
        self.assertGreater(
            len(self.run_tool("encode", self.file("good.json", frames), *CHIP, "-f", "csv").stdout),
            1 << 21,
        )
        name = self.file("bad.json", [*frames, {"text": "much too long"}])
        for flags in (["-f", "csv"], ["-f", "hex"], ["--realtime"]):
            self.assertEqual(self.run_tool("encode", name, *CHIP, *flags, status=2).stdout, "")

    def test_raw_bytes(self):
        self.run_tool("encode", "--chip", "max6921", "--outputs", "OUT0,OUT19", "-o", "a.bin")
        self.assertEqual((self.folder / "a.bin").read_bytes(), b"\x08\x00\x01")
        self.refused(["2 buses"], "encode", "--board", "an371-32", "--text", "A", "-f", "bin")

    def test_each_line_is_encoded_as_it_arrives(self):
        with subprocess.Popen(
            [TOOL, "encode", *CHIP, "--text-from", "-"],
            text=True,
            bufsize=1,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        ) as tool:
            for text, ram in [("1", "C0 06 00 00"), ("", "C0 00 00 00"), ("27", "C0 5B 00 07")]:
                print(text, file=tool.stdin)
                self.assertEqual([tool.stdout.readline() for _ in range(4)][2][:11], ram)
            self.assertIn("standard input:4", tool.communicate("much too long\n")[1])

    def test_realtime_holds_a_transfer_until_its_time(self):
        name = self.file(
            "frames.json",
            [{"time_ns": 0, "outputs": ["OUT0"]}, {"time_ns": 300 * MS, "outputs": ["OUT1"]}],
        )
        start = time.monotonic()
        self.assertEqual(
            self.lines("encode", name, "--chip", "max6921", "--realtime"), ["00 00 01", "00 00 02"]
        )
        self.assertGreaterEqual(time.monotonic() - start, 0.3)
        scans = self.lines(
            "encode", "--board", "iv18", "--text", "1", "--realtime", "--duration", "50ms"
        )
        self.assertEqual(
            len(scans), 5 * len(self.lines("encode", "--board", "iv18", "--text", "1"))
        )
        self.refused(["waveform"], "encode", name, "--chip", "max6921", "--realtime", "-f", "vcd")

    def test_a_value_may_look_like_a_flag(self):
        self.assertEqual(self.lines("encode", *CHIP, "--text", "--=")[2][:17], "C0 40 00 40 00 48")
        self.assertEqual(self.lines("encode", "--text=", *CHIP)[2][:8], "C0 00 00")

    def test_an_inverted_role_is_refused(self):
        for flags in (CHIP, []):
            self.refused(
                ["clk=!CLK"], "decode", self.file("a.csv", capture()), *flags, "--pins", "!clk=CLK"
            )

    def test_control_characters_in_a_name_reach_no_output(self):
        name = "S\x1b[2J\x7f\x9b"
        self.file("a.csv", capture().csv().replace("STB", name))
        for words in (
            ["convert"],
            ["convert", "-f", "vcd"],
            ["identify"],
            ["decode"],
            ["render", "-f", "html"],
            ["lint", *CHIP, "--pins", "latch=" + name],
            ["convert", "--channels", name + "=CLK"],
        ):
            run = self.run_tool(words[0], "a.csv", *words[1:])
            self.assertNotRegex(run.stdout + run.stderr, "[\x1b\x7f\x9b]")

    def test_keys_in_any_order(self):
        document = self.json("decode", self.file("a.csv", capture()), *CHIP)
        backwards = json.dumps(dict(reversed(document.items())), indent=1)
        self.assertIn(ONE, self.lines("encode", "-", stdin=backwards))
        self.assertIn("[1", self.run_tool("render", "-", stdin=backwards).stdout)
        late = '{"frames": [\n{"text": "1"},\n{"text": "much too long"}],\n'
        late += '"board": {"chips": [{"chip": "dl8837"}]}}'
        self.refused(["late.json:3"], "encode", self.file("late.json", late))

    def test_a_column_of_remarks_is_left_out_but_a_slip_is_refused(self):
        for command in ("encode", "render"):
            self.refused(
                ["'Remarks'"],
                command,
                self.file("a.csv", "text,Remarks\n1,first\n"),
                *CHIP,
                status=0,
            )
        for heading in ("brigthness", "time"):
            self.refused([heading], "encode", self.file("a.csv", f"text,{heading}\n1,2\n"), *CHIP)

    def test_a_channel_named_like_a_field(self):
        name = self.file("a.csv", capture().csv().replace("STB", "RAM"))
        self.assertIn("[1", self.run_tool("render", name, *CHIP, "--pins", "latch=RAM").stdout)

    def test_frames_before_the_trigger_are_in_order(self):
        wave = Wave(CLK=0, DIN=0, LOAD=0, BLANK=1)
        for output in range(3):
            wave.clock(f"{1 << output:020b}", data="DIN").pulse("LOAD").set(30 * MS, BLANK=0).set(
                30 * MS, BLANK=1
            )
        expected = [
            (frame["time_ns"] - 150 * MS, frame["on"])
            for frame in self.decode(wave, "--chip", "max6921")
        ]
        self.assertEqual([on for _, on in expected], [True, False] * 3)
        wave.rows, wave.time = [
            (at - 150 * MS, levels) for at, levels in wave.rows
        ], wave.time - 150 * MS
        self.assertEqual(
            [(frame["time_ns"], frame["on"]) for frame in self.decode(wave, "--chip", "max6921")],
            expected,
        )
