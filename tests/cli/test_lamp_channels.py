"""Lamps that are wired to the capture's own channels."""

from harness import ToolTest
from waves import FIGURES, MS, US, Wave

LINES = list("ABCDEFG")
SELECTS = ["DIG1", "DIG2", "DIG3"]
ON_CHANNELS = {line.lower(): f"!@{line}" for line in LINES}
ONE_DIGIT = {"chips": [], "panel": {"digits": [{"segments": ON_CHANNELS}]}}
DIGITS = [{"select": f"!@{name}"} for name in SELECTS]
BARE = {"chips": [], "panel": {"segments": ON_CHANNELS, "digits": DIGITS}}
MIXED = {
    "chips": [{"chip": "74hc595"}],
    "panel": {"segments": {name: f"Q{i}" for i, name in enumerate("abcdefg")}, "digits": DIGITS},
}


def set_lines(wave, figure):
    """One pin after another, as firmware does it."""
    for bit, line in enumerate(LINES):
        wave.set(5 * US, **{line: 1 - (FIGURES[figure] >> bit & 1)})
    return wave


def static(figures):
    wave = Wave(**dict.fromkeys(LINES, 1)).wait(5 * MS)
    for figure in figures:
        set_lines(wave, figure).wait(10 * MS)
    return wave


def bare_scan(texts):
    wave = Wave(**dict.fromkeys(LINES + SELECTS, 1))
    for text in texts:
        for select, figure in zip(SELECTS, text):
            set_lines(wave, figure).set(2 * MS, **{select: 0}).set(5 * US, **{select: 1})
    return wave


def mixed_scan(texts):
    """The select moves 20 us after the latch, which leaves a ghost."""
    wave = Wave(CLK=0, DATA=0, LATCH=0, **dict.fromkeys(SELECTS, 1))
    for text in texts:
        for select, figure in zip(SELECTS, text):
            wave.clock(f"{FIGURES[figure]:08b}").pulse("LATCH").wait(20 * US)
            wave.set(2 * MS, **{name: int(name != select) for name in SELECTS})
    return wave


class LampChannels(ToolTest):
    def board(self, content):
        return "--board", self.file("board.json", content)

    def test_pins_that_change_in_turn_make_one_frame(self):
        frames = self.decode(static("180"), *self.board(ONE_DIGIT))
        self.assertEqual([frame["text"] for frame in frames], [" ", "1", "8", "0"])
        self.assertEqual(frames[-1]["outputs"], ["@G"])

    def test_scans(self):
        texts = ["123"] * 4 + ["450"] * 4
        for wave, board in [(bare_scan(texts), BARE), (mixed_scan(texts), MIXED)]:
            with self.subTest(board["chips"]):
                self.assertEqual(self.field("text", wave, *self.board(board)), ["123", "450"])

    def test_a_channel_under_another_name(self):
        wave = static("2")
        wave.names = ["D0", *LINES[1:]]
        self.refused(["@A"], "decode", self.file("c.csv", wave), *self.board(ONE_DIGIT))
        self.assertEqual(
            self.field("text", wave, *self.board(ONE_DIGIT), "--pins", "@A=D0")[1], "2"
        )

    def rows(self, board, *flags):
        heading, *rows = self.lines("encode", *self.board(board), *flags, "-f", "csv")
        return [dict(zip(heading.split(","), row.split(","))) for row in rows]

    def test_the_encoder_drives_them(self):
        last = self.rows(ONE_DIGIT, "--text", "4")[-1]
        self.assertEqual("".join(last[line] for line in LINES), "1001100")
        shown = set()
        for row in self.rows(BARE, "--text", "174"):
            lit = sum(1 << bit for bit, line in enumerate(LINES) if row[line] == "0")
            shown |= {(select, lit) for select in SELECTS if row[select] == "0"}
        self.assertEqual(shown, {("DIG1", 0x06), ("DIG2", 0x07), ("DIG3", 0x66)})

    def test_waveforms_lint_clean_and_read_back(self):
        for board, text in [(ONE_DIGIT, "4"), (BARE, "174"), (MIXED, "174")]:
            with self.subTest(board):
                flags = self.board(board)
                self.run_tool("encode", *flags, "--text", text, "--duration", "50ms", "-o", "w.vcd")
                self.run_tool("lint", "w.vcd", *flags)
                self.assertEqual(self.field("text", "w.vcd", *flags)[-1], text)
                self.run_tool("decode", "w.vcd", *flags, "-o", "frames.json")
                self.assertIn(f"[{text}]", self.run_tool("render", "frames.json").stdout)

    def test_bytes_say_what_they_leave_out(self):
        run = self.run_tool("encode", *self.board(MIXED), "--text", "174", "-f", "c")
        self.assertIn("must also drive DIG1, DIG2, DIG3", run.stderr)
        self.assertRegex(run.stdout, r"with DIG1=1 DIG2=0 DIG3=1 \*/\n  0x07,")
        self.refused(["-f vcd"], "encode", *self.board(BARE), "--text", "1")

    def test_mistakes(self):
        plain = {"chips": [], "panel": {"icons": {"power": "Q0"}}}
        clash = {**MIXED, "chips": [{"chip": "74hc595", "pins": {"latch": "DIG1"}}]}
        for board, words in [({"chips": []}, "name a chip"), (plain, "@Q0"), (clash, "latch pin")]:
            self.refused([words], "encode", *self.board(board), "--text", "1", "-o", "w.vcd")
