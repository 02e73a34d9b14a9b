"""`decode` with no flags, on simulated captures whose channels have no names."""

import json
import random
import shlex

from buses import i2c, msb_first, selected
from front_panels import CHIPS, STEP, clock, command_chip, demo, front_panel, scanned_register
from harness import ToolTest
from other_devices import DEVICES, hexed
from test_character_chips import codes
from test_controllers import lcd
from test_dot_fields import WORD, blocks, chain, turned_back
from test_lamp_channels import bare_scan, mixed_scan
from waves import FIGURES, MS, US, Wave, latched, strobed

RUNS = ["0123", "4567", "8901"]


def rows_of(texts, order=(0, 1, 2, 3)):
    return [[FIGURES[text[i]] for i in order] for text in texts]


def inverted(wave, *columns):
    wave.rows = [
        (time, [level ^ (i in columns) for i, level in enumerate(levels)])
        for time, levels in wave.rows
    ]
    return wave


def side_by_side(first, second):
    times = sorted({time for wave in (first, second) for time, _ in wave.rows})
    levels, rows = [dict(first.rows), dict(second.rows)], []
    now = [first.rows[0][1], second.rows[0][1]]
    for time in times:
        now = [own.get(time, last) for own, last in zip(levels, now)]
        rows.append((time, now[0] + now[1]))
    first.names, first.rows, first.time = (
        first.names + second.names,
        rows,
        max(first.time, second.time),
    )
    return first


class GuessTest(ToolTest):
    def capture(self, wave):
        wave.names = [f"Channel {i}" for i in range(len(wave.names))]
        return self.file("c.csv", wave)

    def guess(self, wave):
        """The texts, with the document's guess left in self.guessed."""
        document = self.json("decode", self.capture(wave))
        self.guessed = document["guess"]
        self.assertEqual(self.guessed["sure"], not self.guessed["doubts"])
        self.frames = document["frames"]
        texts = [(frame.get("text") or "").rstrip("? \n") for frame in self.frames]
        return [text for text in dict.fromkeys(texts) if text]

    def at_steps(self, count):
        times = [(i + 0.6) * STEP for i in range(count)]
        return [
            [f["text"] for f in self.frames if f["time_ns"] <= time][-1].rstrip("?")
            for time in times
        ]


class Digits(GuessTest):
    def test_any_wiring_of_a_clock_or_a_demo(self):
        shapes = str.maketrans("OSb", "056")
        for seed, chip in enumerate(CHIPS * 2):
            with self.subTest(seed):
                wave, texts = front_panel(random.Random(seed), chip, demo if seed < 6 else clock)
                self.guess(wave)
                shown = [text.translate(shapes).strip() for text in self.at_steps(len(texts))]
                self.assertEqual(shown, [text.translate(shapes).strip() for text in texts])

    def test_the_flags_repeat_the_result(self):
        self.assertEqual(self.guess(command_chip(random.Random(1), rows_of(RUNS))), RUNS)
        self.assertTrue(self.guessed["sure"])
        self.assertEqual(self.decode("c.csv", *shlex.split(self.guessed["flags"])), self.frames)

    def test_so_does_the_board_file(self):
        self.assertEqual(
            self.guess(command_chip(random.Random(1), rows_of(RUNS, (2, 0, 3, 1)))), RUNS
        )
        said = self.run_tool("decode", "c.csv").stderr
        self.file("board.json", said.split("chose this board file: ")[1].splitlines()[0])
        self.assertEqual(self.decode("c.csv", "--board", "board.json"), self.frames)

    def test_numbers_that_do_not_give_their_order_are_not_sure(self):
        self.guess(command_chip(random.Random(1), rows_of(["7305", "4186", "9259"])))
        self.assertIn("order", self.guessed["doubts"][0])
        self.assertIn("not sure: the order", self.run_tool("decode", "c.csv").stderr)

    def test_a_counter_gives_it(self):
        texts = [f"{count:4}" for count in range(96, 107)]
        self.assertEqual(
            self.guess(command_chip(random.Random(1), rows_of(texts, (1, 3, 0, 2)))),
            [t[1:] for t in texts],
        )

    def test_a_constant_digit_is_not_taken_for_padding(self):
        texts = [str(count) for count in range(1127, 1140)]
        words = [msb_first(hexed(row)) for row in rows_of(texts)]
        self.assertEqual(self.guess(latched(*words, gap=STEP)), texts)

    def test_inverted_lines(self):
        for columns in [(0, 1, 2), (1,), (2,)]:
            with self.subTest(columns):
                self.assertEqual(
                    self.guess(inverted(command_chip(random.Random(1), rows_of(RUNS)), *columns)),
                    RUNS,
                )
                self.assertIn(f"=!Channel {columns[-1]}", self.guessed["flags"])

    def test_a_register_with_no_latch(self):
        wave = Wave(CLK=0, DATA=0)
        for rows in rows_of(RUNS):
            for grid, row in list(enumerate(rows)) * 5:
                wave.clock(f"{row:08b}{1 << grid:08b}").wait(2 * MS)
        self.assertEqual(self.guess(wave), RUNS)
        self.assertEqual(self.json("identify", "c.csv")["candidates"][0]["chip"], "74hc164,74hc164")

    def test_lamps_on_channels(self):
        texts = [text for text in ("012", "345", "678") for _ in range(6)]
        for wave in (mixed_scan(texts), bare_scan(texts)):
            self.assertEqual(self.guess(wave), ["012", "345", "678"])

    def test_a_second_display_is_listed(self):
        chance = random.Random(1)
        self.guess(
            side_by_side(
                command_chip(chance, rows_of(RUNS)), scanned_register(chance, rows_of(RUNS))
            )
        )
        (other,) = self.guessed["other_buses"]
        self.assertIn("another display is on " + other, self.run_tool("decode", "c.csv").stderr)
        self.assertTrue(self.decode("c.csv", *shlex.split(other)))

    def test_a_display_that_shows_no_characters(self):
        self.guess(strobed("03", "40", "C0 01 00 20", "8F", 5 * MS, "C0 08", 5 * MS))
        self.assertEqual((self.frames[-1]["ram"][:8], self.guessed["sure"]), ("08 00 20", False))

    def test_dots_in_modules_on_their_sides(self):
        self.assertEqual(
            self.guess(chain([turned_back(block) for block in blocks(WORD)]))[-1], "HALI 2"
        )

    def test_check_does_not_guess_the_panel(self):
        capture = self.capture(command_chip(random.Random(1), rows_of(RUNS, (3, 2, 1, 0))))
        self.run_tool("check", capture, "--golden", "g.json", "--update")
        self.assertNotIn("panel", json.loads((self.folder / "g.json").read_text())["board"])


class Characters(GuessTest):
    def test_the_size_of_the_glass(self):
        rows = self.guess(lcd("first", 0x94, "third row", 0xD4, "fourth"))[-1].split("\n")
        self.assertEqual([row.rstrip() for row in rows], ["first", "", "third row", "fourth"])
        self.assertIn("size=20x4", self.guessed["flags"])
        self.assertFalse(self.guessed["sure"])

    def test_a_parallel_bus_with_no_start_up(self):
        wave = lcd(0x80, "Water level low", 0xC0, "Press start 12")
        wave.cut(21 * MS).rows[0] = (0, wave.rows[0][1])
        wave.rows = [(time, [levels[i] for i in (3, 0, 5, 1, 2, 4)]) for time, levels in wave.rows]
        self.assertEqual(self.guess(wave)[-1].replace("?", ""), "Water level low\nPress start 12")

    def test_eight_data_lines(self):
        wave = Wave(E=0, RS=0, **{f"D{bit}": 0 for bit in range(8)})
        sent = [
            (0, 0x38),
            (0, 0x0C),
            (0, 0x06),
            (0, 0x01),
            *((1, c) for c in b"Hello, world 42"),
            (0, 0xC0),
            (1, ord("x")),
        ]
        for rs, byte in sent:
            wave.set(US, RS=rs, **{f"D{bit}": byte >> bit & 1 for bit in range(8)}).pulse(
                "E", then=2 * MS if byte == 1 else 50 * US
            )
        self.assertEqual(self.guess(wave.wait(2 * MS))[-1], "Hello, world 42 \nx")

    def test_text_that_runs_against_the_addresses(self):
        wave = selected("60", "57", "10 " + codes("DISC 2  TRACK 14"[::-1]), "70")
        self.assertEqual(self.guess(wave), ["DISC 2  TRACK 14"])


class OtherBuses(GuessTest):
    def test_other_devices_are_no_display(self):
        for seed, device in enumerate(DEVICES):
            with self.subTest(device.__name__):
                self.refused(
                    ["--show bus"], "decode", self.capture(device(random.Random(seed))), status=1
                )

    def raw(self, wave):
        return self.decode(self.capture(wave), "--show", "bus")

    def test_raw_transfers_in_the_bit_order_that_reads(self):
        transfers = ["F7 " + codes("Paper jam"), "F7 " + codes("Tray 2")]
        for order in ({}, {"order": msb_first}):
            listed = self.raw(selected(*transfers, **order))
            self.assertEqual(listed[1]["meaning"], "F7 54 72 61 79 20 32  |.Tray 2|")
        self.assertEqual(listed[1]["bits"], msb_first(transfers[1]))

    def test_raw_i2c(self):
        listed = self.raw(i2c("A0 00 " + codes("<b>hi"), "A0 08 1B"))
        self.assertEqual(
            [each["meaning"] for each in listed],
            ["A0 00 3C 62 3E 68 69  |..<b>hi|", "A0 08 1B  |...|"],
        )

    def test_raw_data_on_falling_clocks_between_pauses(self):
        wave = Wave(CLK=0, DATA=0)
        for word in ("OPEN", "SHUT"):
            for bit in msb_first(codes(word)):
                wave.set(US, CLK=1).set(3 * US, DATA=int(bit)).set(4 * US, CLK=0)
            wave.wait(300 * US)
        self.assertEqual([each["meaning"][-6:] for each in self.raw(wave)], ["|OPEN|", "|SHUT|"])

    def test_no_clock_at_all(self):
        self.refused(
            ["no channel is a clock"],
            "decode",
            self.capture(Wave(A=0).pulse("A")),
            "--show",
            "bus",
            status=1,
        )
