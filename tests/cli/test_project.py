"""The docs, man pages and schemas say what the program does, and the layers hold."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import jsonschema
from harness import ROOT, TOOL, ToolTest
from waves import strobed

SOURCE = ROOT / "libvfdproto/src"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def schema(name):
    return jsonschema.Draft202012Validator(json.loads((ROOT / f"schemas/{name}.schema.json").read_text()))


class Docs(ToolTest):
    def test_the_commands_in_the_docs_print_what_is_shown(self):
        (self.folder / "testdata").symlink_to(ROOT / "testdata")
        env = {**os.environ, "PATH": f"{Path(TOOL).parent}:{os.environ['PATH']}"}
        count = 0
        for page in PAGES:
            for kind, body in re.findall(r"^```(console|json title=\S+)\n(.*?)^```", page.read_text(), re.M | re.S):
                if kind != "console":
                    self.file(kind.split("=")[1], body)
                    continue
                for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", body, re.M):
                    with self.subTest(command):
                        run = subprocess.run(["bash", "-o", "pipefail", "-c", command.replace("tools/run", "vfdtool")],
                                             cwd=self.folder, env=env, capture_output=True, text=True)
                        self.assertEqual(run.returncode, 0, run.stderr)
                        self.assertRegex(run.stdout, r"\A" + re.escape(shown).replace(re.escape("...\n"), r"(.*\n)*") + r"\Z")
                        count += 1
        self.assertGreater(count, 10)

    def test_the_man_pages_chip_file_works(self):
        example = re.search(r"^\.nf\n(.*?)^\.fi", (ROOT / "man/vfdtool-chip.5").read_text(), re.M | re.S)[1]
        sent = self.lines("encode", "--chip", self.file("chip.json", example), "--text", "1", "--keys", "KS2/K1")
        self.assertEqual(sent, ["C0 06 00 00 00 00 00 00 00", "8B", "42 10"])

    def test_the_examples_in_each_help_run(self):
        self.run_tool("encode", self.file("f.json", [{"time_ns": time * 10**6, "text": text} for time, text in [(5, "0123"), (25, "4567"), (45, "8902")]]),
                      "--chip", "dl8837", "-o", "made.csv")
        self.run_tool("convert", "made.csv", "--channels", "DIO,CLK,STB", "-o", "capture.csv")
        self.run_tool("convert", "capture.csv", "-o", "capture.sr")
        for command in ["", *self.lines("__complete", "")]:
            examples = self.run_tool(*command.split(), "--help").stdout.split("Examples:\n")[1].splitlines()
            self.assertTrue(examples)
            for example in examples:
                self.run_tool(*shlex.split(example)[1:])

    def test_man_pages_are_in_step_with_the_flags(self):
        subprocess.run([sys.executable, ROOT / "tools/update-man", TOOL, self.folder], check=True)
        self.assertEqual({path.name: path.read_text() for path in (ROOT / "man").glob("*.1")},
                         {path.name: path.read_text() for path in self.folder.iterdir()}, "run tools/update-man")

    def test_the_chip_table_is_the_catalog(self):
        rows = re.findall(r"^\| `([\w-]+)` \|.*\| ([^|]+) \|$", (ROOT / "docs/chips.md").read_text(), re.M)
        self.assertEqual(dict(rows), {chip["name"]: chip["checked"] for chip in self.json("chips")["chips"]})

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")


class Schemas(ToolTest):
    def test_the_built_in_files_and_the_goldens_are_valid(self):
        for name, pattern in [("chip", "libvfdproto/data/chips/*"), ("board", "libvfdproto/data/boards/*"), ("frames", "testdata/*.golden.json")]:
            for path in ROOT.glob(pattern):
                with self.subTest(path.name):
                    schema(name).validate(json.loads(path.read_text()))

    def test_the_output_is_valid(self):
        capture = self.file("c.csv", strobed("07", "48", "C0 06", "8F", "41 00", "42 01 00 00", "43 01"))
        for show in ("frames", "bus"):
            document = self.json("decode", capture, "--chip", "pt6312", "--show", show)
            schema("frames").validate(document)
            schema("board").validate(document["board"])
        schema("chip").validate(self.json("chips", "pt6315"))

    def test_mistakes_are_not(self):
        for name, value in [("chip", {"extends": "x", "timing": {"stup": "1ns"}}), ("board", {"chips": [{"chip": "x"}], "panel": {"type": "9seg"}}),
                            ("frames", {"frames": [{"txet": "1"}]})]:
            self.assertFalse(schema(name).is_valid(value))


class Layers(ToolTest):
    def test_folders_include_only_those_before_them(self):
        order = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs/architecture.md").read_text(), re.M)
        for path in SOURCE.rglob("*.?pp"):
            own = path.relative_to(SOURCE).parts[0]
            for folder in re.findall(r'^#include "(\w+)/', path.read_text(), re.M):
                self.assertIn(folder, ["vfdproto", *order[:order.index(own) + 1]], path)

    def files_with(self, pattern):
        return {path.relative_to(SOURCE).parts[0] for path in SOURCE.rglob("*.?pp") if re.search(pattern, path.read_text())}

    def test_only_chip_knows_the_engines(self):
        self.assertEqual(self.files_with(r'#include "chip/(chip_logic|table/|shift/)'), {"chip"})

    def test_only_os_knows_the_system(self):
        self.assertEqual(self.files_with(r"#include <(unistd|fcntl|dlfcn|iconv|sys/|isa-l)"), {"os"})

    def test_no_chip_is_named_in_the_code(self):
        names = "|".join(chip["name"] for chip in self.json("chips")["chips"])
        self.assertEqual(self.files_with(f'(?i)"({names})"'), set())

    def test_the_tool_includes_no_private_header(self):
        tool = ROOT / "tools/vfdtool"
        for path in tool.rglob("*.?pp"):
            for header in re.findall(r'^#include "(.*)"', path.read_text(), re.M):
                self.assertTrue(header.startswith("vfdproto/") or (tool / header).exists(), f"{path.name}: {header}")
