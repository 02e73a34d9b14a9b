"""Runs vfdtool as a user would, in a scratch folder."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TOOL = os.environ.get("VFDTOOL", str(ROOT / "build/release/vfdtool"))


class ToolTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def file(self, name, content):
        if hasattr(content, "csv"):
            content = content.csv()
        if isinstance(content, (dict, list)):
            content = json.dumps(content, indent=1)
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def run_tool(self, *args, status=0, stdin=b"", **options):
        run = subprocess.run([TOOL, *map(str, args)], input=stdin.encode() if isinstance(stdin, str) else stdin,
                             capture_output=True, cwd=self.folder, timeout=120, **options)
        run.stdout, run.stderr = run.stdout.decode(errors="replace"), run.stderr.decode()
        self.assertEqual(run.returncode, status, f"{args}\n{run.stderr}{run.stdout[:1000]}")
        return run

    def lines(self, *args, **options):
        return self.run_tool(*args, **options).stdout.splitlines()

    def json(self, *args, **options):
        return json.loads(self.run_tool(*args, "-f", "json", **options).stdout)

    def refused(self, words, *args, status=2, **options):
        message = self.run_tool(*args, status=status, **options).stderr
        for word in words:
            self.assertIn(word, message)

    def decode(self, wave, *flags, **options):
        """The frames, with the warnings' codes left in self.warned."""
        document = self.json("decode", wave if isinstance(wave, str) else self.file("capture.csv", wave), *flags, **options)
        self.warned = {warning["code"] for warning in document["warnings"]}
        return document.get("frames", document.get("transfers"))

    def field(self, name, wave, *flags):
        return [frame.get(name) for frame in self.decode(wave, *flags)]
