"""What version 1.0.0 wrote and accepted still gives the results that it gave.

The files in testdata/release-1.0.0 are that version's own work. Never write them again.
"""

import json
import re
import shlex
import shutil

from harness import ROOT, ToolTest

STORED = ROOT / "testdata/release-1.0.0"
WORDED_FOR_PEOPLE = {"meaning", "message", "reason", "notes"}
# 1.0.0 dropped the two dark digits of this reading.
CORRECTED = {
    "learn two-wire.csv": (
        '{"select": "GR2"}',
        '{"select": "GR2"}, {"select": "GR3"}, {"select": "GR4"}',
    )
}


def stored_commands():
    transcript = (STORED / "commands.txt").read_text()
    return re.findall(r"^\$ vfdtool (.*)\n((?:(?!\$ ).*\n)*)", transcript, re.M)


def json_values(text):
    try:
        return [json.loads(text)]
    except ValueError:
        return [json.loads(line) for line in text.splitlines()]


def without_additions(now, then):
    """`now` without the keys that `then` lacks, since a later release may add some."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: without_additions(now.get(key, "(missing)"), value)
                for key, value in then.items() if key not in WORDED_FOR_PEOPLE}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return [without_additions(*pair) for pair in zip(now, then)]
    return now


class Release(ToolTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)

    def test_the_stored_command_lines_print_the_same(self):
        commands = stored_commands()
        self.assertEqual(len(commands), 30)
        for command, then in commands:
            with self.subTest(command):
                now = self.run_tool(*shlex.split(command)).stdout
                for start, (wrong, right) in CORRECTED.items():
                    then = then.replace(wrong, right) if command.startswith(start) else then
                if then.startswith("{"):
                    now, then = json_values(now), json_values(then)
                    now, then = without_additions(now, then), without_additions(then, then)
                self.assertEqual(now, then)

    def test_the_stored_waveforms_are_written_again(self):
        for waveform, flags in [
            ("keys.vcd", "keys.frames.json --board keys.board.json"),
            ("scanned.vcd", "scanned.frames.csv --board scanned.board.json"),
            ("two-wire.csv", "--chip extends.chip.json --text 4.2"),
            ("cascade.sr", "cascade.frames.jsonl --board cascade.board.json --minimal"),
        ]:
            with self.subTest(waveform):
                self.run_tool("encode", *flags.split(), "-o", "new-" + waveform)
                self.assertEqual(self.lines("convert", "new-" + waveform),
                                 self.lines("convert", waveform))

    def test_a_stored_golden_still_fails_on_another_picture(self):
        self.run_tool("encode", "--board", "scanned.board.json", "--text", "1728",
                      "-o", "other.vcd")
        self.run_tool("check", "other.vcd", "--golden", "scanned.golden.json", status=1)
