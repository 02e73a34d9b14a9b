"""What Windows does in its own way: paths, pipes, replacing a file, and the console."""

import fcntl
import gzip
import os
import pty
import signal
import struct
import subprocess
import termios
import time

from harness import ROOT, TOOL, ToolTest
from waves import MS, strobed

CHIP = ["--chip", "dl8837"]


def capture():
    return strobed("03", "40", "C0 06 00 5B" + " 00" * 11, "8B", 5 * MS)


def read_all(descriptor):
    text = b""
    try:
        while part := os.read(descriptor, 4096):
            text += part
    except OSError:  # How a terminal says that its other end is closed.
        pass
    return text


class Paths(ToolTest):
    def test_names_in_no_code_page(self):
        self.file("платы/基 😀.json", {"extends": "dl8837"})
        self.file("платы/板.json", {"chips": [{"chip": "./基 😀.json"}]})
        name = self.file("Ωμέγα/表示 😀.csv", capture())
        self.run_tool("decode", name, "--board", "платы\\板.json", "-o", "Ωμέγα\\結果 é.txt")
        self.assertIn("06 00 5B", (self.folder / "Ωμέγα/結果 é.txt").read_text())
        self.refused(["無い 😀.csv: cannot open"], "decode", "無い 😀.csv")

    def test_a_drive_letter_and_backslashes(self):
        path = "Z:" + str(self.folder / self.file("a/b.csv", capture())).replace("/", "\\")
        self.assertIn("[12 ", self.run_tool("decode", path, *CHIP).stdout)

    def test_text_reaches_the_chip_as_typed(self):
        sent = self.lines("encode", "--chip", "hd44780-i2c", "--text", "ｱΩ")
        self.assertEqual(
            sent,
            self.lines("encode", self.file("f.json", [{"text": "ｱΩ"}]), "--chip", "hd44780-i2c"),
        )

    def test_an_input_by_another_spelling_is_not_overwritten(self):
        self.file("a.csv", capture())
        self.refused(["the same file"], "convert", "a.csv", "-o", ".\\A.CSV")
        os.link(self.folder / "a.csv", self.folder / "hard.csv")
        self.refused(["the same file"], "convert", "a.csv", "-o", "hard.csv")

    def test_a_redirection_does_not_lead_to_the_input(self):
        before = (self.folder / self.file("a.csv", capture())).read_bytes()
        program = "Z:" + str(ROOT / "build/dist/vfdtool.exe").replace("/", "\\")
        for words in ("decode a.csv >>a.csv", "decode - -o a.csv <a.csv"):
            command = ["wine", "cmd", "/c", f"{program} {words}"]
            run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
            self.assertIn("the same file", run.stderr)
        self.assertEqual((self.folder / "a.csv").read_bytes(), before)

    def test_goldens_readings_and_several_files(self):
        self.file("é/один.csv", capture())
        self.file("é/два.csv", "Time [s],X\n0,0\n0.001,1\n")
        files = ["é/один.csv", "é/два.csv", *CHIP]
        self.run_tool("check", *files, "--golden", "é/黄金.json", "--update")
        self.run_tool("check", *files, "--golden", "é/黄金.json")
        self.assertIn("<title>один.csv", self.run_tool("render", *files, "-f", "html").stdout)
        self.run_tool("learn", *files, "--saw", self.file("é/見た", "2ms=12"))


class Pipes(ToolTest):
    def test_line_feeds_and_ctrl_z_go_out_unchanged(self):
        command = [TOOL, "encode", *CHIP, "--send", "C0 0A 0D 0A 1A 00", "-f", "bin"]
        self.assertEqual(subprocess.check_output(command), bytes.fromhex("C0 0A 0D 0A 1A 00"))

    def test_they_come_in_unchanged(self):
        packed = gzip.compress(capture().csv().encode(), mtime=0x1A0A0D)
        self.assertIn(b"\r\n\x1a", packed)
        self.assertIn("[12 ", self.run_tool("decode", "-", *CHIP, stdin=packed).stdout)

    def test_a_session_file_through_a_pipe(self):
        command = [TOOL, "convert", "-", "-f", "sr"]
        packed = subprocess.check_output(command, input=capture().csv().encode())
        self.assertIn("[12 ", self.run_tool("decode", "-", *CHIP, stdin=packed).stdout)

    def test_a_closed_pipe_gets_no_message(self):
        command = [
            TOOL,
            "encode",
            "--board",
            "iv18",
            "--text",
            "1",
            "--duration",
            "9s",
            "-f",
            "csv",
        ]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as tool:
            tool.stdout.close()
            self.assertEqual((tool.stderr.read(), tool.wait()), (b"", 141))


class Replacing(ToolTest):
    def contents(self):
        return {path.name: path.read_text() for path in self.folder.iterdir()}

    def test_a_file_is_replaced_only_on_success(self):
        self.file("out.txt", "old")
        self.refused(["U+20AC"], "encode", *CHIP, "--text", "€", "-o", "out.txt")
        self.assertEqual(self.contents(), {"out.txt": "old"})
        self.run_tool("encode", *CHIP, "--send", "8B", "-o", "out.txt")
        self.assertEqual(self.contents(), {"out.txt": "8B\n"})

    def test_a_read_only_file_stays(self):
        (self.folder / self.file("out.txt", "old")).chmod(0o444)
        self.refused(["out.txt: cannot write"], "chips", "-o", "out.txt")
        self.assertEqual(self.contents(), {"out.txt": "old"})

    def test_nul_is_no_file(self):
        self.run_tool("chips", "-o", "NUL")
        self.assertEqual(self.contents(), {})

    def test_ctrl_c_leaves_the_old_file(self):
        self.file("out.json", "old")
        _, terminal = pty.openpty()
        command = [TOOL, "decode", "-", *CHIP, "-o", "out.json"]
        with subprocess.Popen(
            command, cwd=self.folder, stdin=subprocess.PIPE, stderr=terminal
        ) as tool:
            tool.stdin.write(capture().csv().encode())
            tool.stdin.flush()
            while tool.poll() is None and len(self.contents()) < 2:
                time.sleep(0.01)
            tool.send_signal(signal.SIGINT)
            tool.wait(timeout=60)
        self.assertEqual(self.contents(), {"out.json": "old"})


class Console(ToolTest):
    def on_console(self, *args, **environment):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 40, 200, 0, 0))
        streams = dict(stdin=theirs, stdout=theirs, stderr=theirs)
        with subprocess.Popen(
            [TOOL, *args], cwd=self.folder, env={**os.environ, **environment}, **streams
        ):
            os.close(theirs)
            return read_all(ours).decode()

    def test_colour_only_on_a_console(self):
        args = ["decode", self.file("c.csv", capture()), *CHIP]
        self.assertNotIn("\x1b", self.run_tool(*args).stdout)
        self.assertRegex(self.on_console(*args, NO_COLOR=""), r"\[(1;)?(3|9)[0-7]m")
        self.assertNotRegex(self.on_console(*args, NO_COLOR="1"), r"\[(1;)?(3|9)[0-7]m")

    def test_the_console_gets_characters_and_not_bytes(self):
        self.assertIn("Ωμέγα.csv", self.on_console("decode", "Ωμέγα.csv", NO_COLOR="1"))
