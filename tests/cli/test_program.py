"""The program around the commands: usage, files, pipes, terminals and signals."""

import os
import pty
import resource
import signal
import subprocess
import time

from harness import TOOL, ToolTest
from waves import MS, strobed

DL = ["--chip", "dl8837"]


class Usage(ToolTest):
    def test_mistakes_get_a_suggestion(self):
        self.file("c.csv", strobed("8F"))
        for args, words in [(["deocde"], ["'decode'"]), (["decode", "c.csv", "--chpi", "x"], ["'--chip'"]), (["chips", "dl8873"], ["'dl8837'"]),
                            (["decode", "c.csv", "-f", "jsno"], ["'json'"]), (["decode"], ["CAPTURE"]), (["decode", "nothing.csv", *DL], ["nothing.csv"]),
                            (["chips", "ds8187", "--option", "laod=auto"], ["'load'"]), (["chips", "ds8187", "--option", "load=drect"], ["'direct'"]),
                            (["decode", "c.csv", *DL, "--pins", "clk=SCK"], ["SCK", "CLK, DIO, STB"]), (["decode", "c.csv", *DL, "--pins", "clk=DIO,data=1"], ["both"]),
                            (["decode", "c.csv", *DL, "--glitch", "5"], ["unit"]), (["decode", "c.csv", *DL, "-o", "x.svg"], [".svg"]), (["boards", "iv81"], ["'iv18'"])]:
            with self.subTest(args):
                self.refused(words, *args)

    def test_values_may_look_like_options(self):
        self.assertTrue(self.lines("encode", *DL, "--text", "-07")[2].startswith("C0 40 00 3F"))
        self.assertTrue(self.lines("encode", *DL, "--text", "[1]")[2].startswith("C0 39 00 06"))
        self.assertEqual(self.lines("encode", "--text=", *DL)[2], "C0" + " 00" * 14)

    def test_pins_by_datasheet_name_and_inverted(self):
        wave = strobed("8B")
        wave.names, wave.rows = ["D2", "D1", "Sel"], [(time, [c, d, 1 - s]) for time, (c, d, s) in wave.rows]
        self.assertEqual(self.field("brightness", wave, *DL, "--pins", "CLK=2,DI/O=d1", "--pins", "stb=!SEL"), [3])

    def test_completion(self):
        self.assertEqual(self.lines("__complete", "dec"), ["decode"])
        self.assertEqual(self.lines("__complete", "decode", "--chip", "max6921,max693"), ["max6921,max6931"])
        self.assertEqual(self.lines("__complete", "boards", "iv"), ["iv18"])
        self.assertEqual(self.lines("__complete", "lint", "--ig"), ["--ignore"])

    def test_chips_says_what_is_assumed(self):
        self.assertRegex(self.run_tool("chips", "mm58341").stdout, r"setup +at least 100 ns \(assumed\)")
        self.assertNotRegex(self.run_tool("chips", "ds8187").stdout, r"setup.*assumed")


class Files(ToolTest):
    def test_an_old_file_stays_whole(self):
        self.file("out.csv", "old")
        self.refused(["f.jsonl:2"], "encode", self.file("f.jsonl", '{"text": "1"}\n{"text": "€"}\n'), *DL, "-o", "out.csv")
        self.refused(["out.csv", "cannot write"], "encode", *DL, "--text", "1", "-o", "out.csv",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertEqual(({path.name for path in self.folder.iterdir()}, (self.folder / "out.csv").read_text()), ({"out.csv", "f.jsonl"}, "old"))

    def test_a_full_disk(self):
        self.refused(["No space"], "chips", "-o", "/dev/full")

    def test_a_link_and_its_mode_are_kept(self):
        (self.folder / self.file("real", "old")).chmod(0o640)
        (self.folder / "link").symlink_to("real")
        self.run_tool("chips", "-o", "link")
        self.assertEqual(((self.folder / "link").is_symlink(), (self.folder / "real").stat().st_mode & 0o777), (True, 0o640))
        self.assertIn("dl8837", (self.folder / "real").read_text())


class Streams(ToolTest):
    def start(self, *args):
        process = subprocess.Popen([TOOL, *args], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=self.folder)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        process.stdin.write(strobed("40", "C0 11 22 33", "8F", 5 * MS).csv().encode())
        process.stdin.flush()
        return process

    def test_frames_come_out_while_the_pipe_is_open(self):
        signal.alarm(60)
        self.addCleanup(signal.alarm, 0)
        self.assertIn(b"11 22 33", self.start("decode", "-", *DL, "-f", "jsonl").stdout.readline())

    def test_ctrl_c_leaves_no_file(self):
        process = self.start("decode", "-", *DL, "-o", "out.json")
        while process.poll() is None and not any(self.folder.iterdir()):
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        self.assertEqual((process.wait(), list(self.folder.iterdir())), (-signal.SIGINT, []))

    def test_a_closed_pipe_ends_quietly(self):
        process = self.start("encode", "--board", "iv18", "--text", "1", "--duration", "100s", "-f", "csv")
        process.stdout.close()
        self.assertEqual((process.wait(), process.stderr.read()), (-signal.SIGPIPE, b""))

    def test_colour_only_on_a_terminal(self):
        args = ["decode", self.file("c.csv", strobed("8F")), *DL]
        self.assertNotIn("\x1b", self.run_tool(*args).stdout)
        for extra, coloured in [({"NO_COLOR": ""}, True), ({"NO_COLOR": "1"}, False)]:
            ours, theirs = pty.openpty()
            subprocess.run([TOOL, *args], stdout=theirs, stderr=subprocess.DEVNULL, cwd=self.folder, env={**os.environ, "TERM": "xterm", **extra})
            self.assertEqual(b"\x1b" in os.read(ours, 4096), coloured)
            os.close(ours)
            os.close(theirs)
