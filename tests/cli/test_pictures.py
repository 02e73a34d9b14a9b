"""What render draws: the look of each kind of display, and the width of terminal art."""

import re
import unicodedata

from harness import ToolTest


def columns_of(line):
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in line)


class Pictures(ToolTest):
    def drawn(self, frames, *flags):
        return self.run_tool("render", self.file("frames.json", frames), *flags).stdout

    def test_each_kind_of_display_has_its_look(self):
        for flags, look, has_mesh, glows in [
            (["--board", "iv18"], "vfd", True, True),
            (["--chip", "pt6302"], "vfd", True, True),
            (["--board", "tm1637-clock"], "led", False, True),
            (["--chip", "hd44780"], "lcd", False, False),
            (["--board", "ht1621-6digit"], "lcd", False, False),
        ]:
            with self.subTest(flags):
                svg = self.drawn([{"text": "1"}], *flags, "-f", "svg")
                self.assertRegex(svg, f'<rect [^>]*class="{look}"')
                self.assertEqual(("#mesh" in svg, "feGaussianBlur" in svg), (has_mesh, glows))

    def test_a_board_outranks_its_chip(self):
        panel = {"lights": "vfd", "segments": {"a": "SG1"}, "digits": [{"select": "GR1"}]}
        board = {"chips": [{"chip": "dl8837"}], "panel": panel}
        svg = self.drawn([{"ram": "06"}], "--board", self.file("b.json", board), "-f", "svg")
        self.assertIn('class="vfd"', svg)

    def test_art_fits_80_columns(self):
        boards = [["--board", each["name"]] for each in self.json("boards")["boards"]]
        chips = [["--chip", each["name"]] for each in self.json("chips")["chips"]]
        for flags in boards + chips + [["--chip", "hd44780", "--option", "size=40x2"]]:
            with self.subTest(flags):
                lines = self.drawn([{"on": True}], *flags).splitlines()
                self.assertLessEqual(max(map(columns_of, lines)), 80)

    def test_html_shows_the_first_lit_frame_even_with_no_script(self):
        frames = [{"text": ""}, {"text": "8", "on": False}, {"text": "7"}, {"text": "1"}]
        html = self.drawn(frames, "--board", "tm1637-clock", "-f", "html")
        self.assertEqual(len(re.findall(r'<path id="L\d+" class="on"', html)), 3)

    def test_a_row_of_spaces_is_not_lit(self):
        html = self.drawn([{"text": ""}, {"text": "-"}], "--chip", "hd44780", "-f", "html")
        self.assertEqual(re.findall(r'"lit": (\w+)', html), ["false", "true"])
        self.assertEqual(len(re.findall(r'<path id="L\d+" class="on"', html)), 5)
