import json
import random

from harness import ToolTest
from waves import FIGURES, MS, US, Wave, latched, scan, strobed, tube_word

READINGS = ["0123", "4567", "8902"]


def unnamed(wave, seed=1):
    """Shuffles the channels among idle and unrelated ones. Returns the CSV and the new names."""
    chance = random.Random(seed)
    names = [f"D{i}" for i in chance.sample(range(8), 8)]
    events = [(time, n, level) for time, levels in wave.all_rows() for n, level in enumerate(levels)]
    events += [(time, 5, time // 33_000 % 2) for time in range(0, wave.time, 33_000)]
    events += [(chance.randrange(wave.time), 6, chance.randrange(2)) for _ in range(60)]
    mixed = Wave(**dict.fromkeys(sorted(names), 0))
    mixed.rows = [(-1, [])]
    for mixed.time, n, level in sorted(events):
        mixed.set(**{names[n]: level})
    mixed.rows.pop(0)
    return mixed, dict(zip(["clk", "data", "latch"], names[:len(wave.names)]))


def scrambled(text, order=(5, 2, 7, 0, 3, 6, 1), grids=(2, 0, 3, 1), flip=0):
    rows = {grid: sum(1 << bit for i, bit in enumerate(order) if FIGURES[character] >> i & 1) ^ flip for grid, character in zip(grids, text)}
    return [rows[grid] for grid in range(len(grids))]


def ram_capture(texts, rows=scrambled):
    return strobed("03", "40", *(part for text in texts for part in ("C0" + "".join(f" {row:02X} 00" for row in rows(text)), "8F", 10 * MS)))


class Identify(ToolTest):
    def test_pins_and_ties(self):
        two_wire, start_bits = Wave(CLK=1, DIO=1), Wave(CLK=0, DATA=0)
        for text in READINGS:
            two_wire.two_wire("40").two_wire("C0 " + bytes(scrambled(text)).hex(" ")).two_wire("8F").wait(MS)
            start_bits.clock(f"1{int(text) ** 2:035b}").wait(MS)
        for wave, chips in [(ram_capture(READINGS), {"dl8837", "tm1628"}), (two_wire, {"tm1637"}), (start_bits, {"mm58348", "mm5450"}),
                            (scan(READINGS, tube_word), {"max6921", "hv5812"})]:
            with self.subTest(chips):
                mixed, pins = unnamed(wave)
                result = self.json("identify", self.file("c.csv", mixed))
                best = result["candidates"][0]
                self.assertTrue(result["sure"])
                self.assertEqual({role: best["pins"][role] for role in pins}, pins)
                self.assertLessEqual(chips, {each["chip"] for each in result["candidates"] if each["score"] == best["score"]})
                self.assertEqual(best["tie"], len(chips) > 1)

    def test_a_latch_that_falls_mid_word(self):
        wave = Wave(CLK=0, DATA=0, LATCH=0)
        for digit, character in enumerate("".join(READINGS)):
            wave.clock(f"{16 << digit % 4:08b}").set(9 * US, LATCH=0).clock(f"{FIGURES[character]:08b}").set(MS, LATCH=1)
        best = self.json("identify", self.file("c.csv", wave))["candidates"][0]
        self.assertEqual((best["chip"], best["pins"]["latch"]), ("74hc595,74hc595", "LATCH"))

    def test_words_that_pass_for_another_kind_of_chip_are_a_tie(self):
        like_commands = [f"11111011{int(text) ** 2 % 2 ** 24:024b}" for text in READINGS * 2]
        like_registers = [f"{1 + i % 8:08b}{i * 37 % 256:08b}{1 + (i + 3) % 8:08b}{i * 11 % 256:08b}" for i in range(24)]
        for words, rival in [(like_commands, "pt6311"), (like_registers, "max7219,max7219")]:
            with self.subTest(rival):
                found = self.json("identify", self.file("c.csv", latched(*words, gap=MS)))["candidates"]
                self.assertLessEqual({"ucn5818", rival}, {each["chip"] for each in found if each["score"] == found[0]["score"]})

    def test_a_faulty_host_is_not_taken_for_a_larger_chip(self):
        wave = strobed(*["03", "40", "C0" + " 3F 00" * 7, "8F"] * 3, "CE FF")
        wave.set(US, STB=0).clock("00001", data="DIO").set(US, CLK=1, STB=1)
        best = self.json("identify", self.file("c.csv", wave))["candidates"][0]
        self.assertEqual((best["chip"], best["tie"]), ("dl8837", True))

    def test_other_traffic_is_no_match(self):
        chance = random.Random(2)
        uart, counter, spi = Wave(TX=1, RX=1), Wave(**{f"Q{i}": 0 for i in range(6)}), Wave(CLK=0, DATA=0, CS=1)
        for _ in range(100):
            line = chance.choice(["TX", "RX"])
            for bit in f"0{chance.randrange(256):08b}11":
                uart.set(104 * US, **{line: int(bit)})
            spi.set(US, CS=0).clock("".join(chance.choices("01", k=8 * chance.randrange(1, 6)))).set(MS, CS=1)
        for count in range(2000):
            counter.set(US, **{f"Q{i}": count >> i & 1 for i in range(6)})
        for wave in (uart, counter, spi):
            self.assertEqual(self.json("identify", self.file("c.csv", wave), status=1)["candidates"], [])
        self.refused(["no match"], "decode", "c.csv", status=1)

    def test_decode_says_what_it_chose_or_stops(self):
        run = self.run_tool("decode", "-", "-f", "jsonl", stdin=unnamed(ram_capture(READINGS))[0].csv())
        self.assertIn("chose this board file", run.stderr)
        self.assertEqual(len(run.stdout.splitlines()), 3)
        self.refused(["tie"], "lint", self.file("c.csv", unnamed(scan(READINGS, tube_word))[0]), status=1)
        self.assertEqual(self.decode("c.csv", "--chip", "max6921")[0]["outputs"], [f"OUT{i}" for i in (0, 1, 2, 3, 4, 5, 10)])

    def test_glitches_are_seen_through(self):
        wave = Wave(CLK=0, DATA=0, LATCH=0)
        for i in range(20):
            wave.clock(f"{i * 2731:016b}"[:i % 7 + 3]).pulse("LATCH", 50).clock(f"{i * 2731:016b}"[i % 7 + 3:]).pulse("LATCH").wait(MS)
        self.assertIn("--glitch 200ns", self.json("identify", self.file("c.csv", wave))["candidates"][0]["command"])


class Learn(ToolTest):
    def learn(self, wave, chip, times, readings=READINGS, status=0):
        saw = [f"--saw={time}ms={text}" for time, text in zip(times, readings)]
        run = self.run_tool("learn", self.file("c.csv", wave), "--chip", chip, *saw, status=status)
        self.file("learned.json", run.stdout)
        return run.stderr

    def texts(self):
        return self.field("text", "c.csv", "--board", "learned.json")

    def test_three_readings_are_enough(self):
        texts = READINGS + ["1984"]

        def transposed(text):
            return [sum(1 << place for place, c in zip((3, 0, 6, 1), text) if FIGURES[c] >> line & 1) for line in (4, 0, 6, 2, 1, 5, 3)]

        for wave, chip, times in [
            (ram_capture(texts), "dl8837", (5, 15, 25)),
            (ram_capture(texts, lambda text: scrambled(text, flip=255)), "dl8837", (5, 15, 25)),
            (ram_capture(texts, transposed), "dl8837", (5, 15, 25)),
            (latched(*("".join(f"{row:08b}" for row in scrambled(text)) for text in texts), gap=10 * MS), "sn75518", (5, 15, 25)),
            (scan([text for text in texts for _ in range(4)], lambda digit, c: f"{0xFFFFF ^ 1 << (3, 17, 0, 12)[digit] ^ scrambled(c, grids=[0])[0] << 4:020b}"),
             "max6921", (10, 26, 42)),
        ]:
            with self.subTest(chip):
                self.assertEqual(self.learn(wave, chip, times), "")
                self.assertEqual(self.texts(), texts)

    def test_points_and_icons(self):
        def rows(text):
            first, *rest = scrambled(text)
            return [first | 16 * (text == "4567"), *rest, 3 * (text == "1984")]

        self.learn(ram_capture(READINGS + ["1984"], rows), "dl8837", (5, 15, 25), ["0123", "45.67", "8902"])
        frames = self.decode("c.csv", "--board", "learned.json")
        self.assertEqual([(frame["text"], frame["icons"]) for frame in frames[1::2]], [("45.67", []), ("1984", ["icon1", "icon2"])])

    def test_too_few_readings_say_what_is_open(self):
        message = self.learn(ram_capture(["1010"]), "dl8837", [5], ["1010"])
        for part in ("several wirings", "Open:", "A reading of"):
            self.assertIn(part, message)
        self.assertIn("guess", json.loads((self.folder / "learned.json").read_text())["notes"][0])

    def test_a_conflict_is_named(self):
        self.assertIn("25 ms='8903'", self.learn(ram_capture(READINGS + ["1984"]), "dl8837", (5, 15, 25, 35), ["0123", "4567", "8903", "1984"], status=1))

    def test_a_file_of_readings(self):
        self.file("c.csv", ram_capture(READINGS))
        for content in ("# seen\n5ms=0123\n15ms=4567\n25ms=8902\n", "time_ms;text\r\n5;0123\r\n15;4567\r\n25;8902\r\n",
                        "text,time,remark,\n0123,5ms,dim,\n4567,15ms,,\n8902,25ms,,\n"):
            self.run_tool("learn", "c.csv", "--chip", "dl8837", "--saw", self.file("saw.txt", content), "-o", "learned.json")
            self.assertEqual(self.texts(), READINGS)

    def test_a_counter_needs_no_readings(self):
        texts = [f"{count:04}" for count in range(1980, 2012)]
        self.assertIn("--saw", self.learn(ram_capture(texts, lambda text: scrambled(text, grids=(3, 2, 1, 0))), "dl8837", []))
        self.assertEqual(self.texts(), texts)
        self.learn(ram_capture(["1111"] * 2), "dl8837", [], status=1)
