import copy
import xml.etree.ElementTree as xml

from harness import ToolTest
from waves import FIGURES, MS, TUBE, US, Wave, latched, scan, strobed, tube_word

SEGMENTS = "abcdefg"


class Multiplexing(ToolTest):
    def texts(self, wave, board=TUBE):
        return self.field("text", wave, "--board", self.file("board.json", board))

    def test_a_frame_for_each_scan_that_differs(self):
        frames = self.decode(scan(["1234"] * 3 + ["1235", "5678"], tube_word), "--board", self.file("board.json", TUBE))
        self.assertEqual([(frame["text"], frame["refresh_hz"], frame["duty"]) for frame in frames],
                         [(text, 250, 0.98) for text in ("1234", "1235", "5678")])

    def test_a_start_mid_scan_tears_nothing(self):
        self.assertEqual(self.texts(scan(["1234"] * 3 + ["5678"] * 2, tube_word).cut(2 * MS)), ["1234", "5678"])

    def test_a_grid_no_longer_scanned_goes_dark_and_comes_back(self):
        self.assertEqual(self.texts(scan(["1234"] * 3 + ["__34"] * 3 + ["5678"] * 2, tube_word)), ["1234", "  34", "5678"])

    def test_a_stopped_scan_leaves_one_digit(self):
        self.assertEqual(self.texts(scan(["1234"] * 3, tube_word).wait(200 * MS)), ["1234", "   4"])

    def test_blanking_turns_the_stored_picture_off(self):
        wave = scan(["1234"] * 6, tube_word)
        wave.rows = [(time, [*levels[:3], 1 if time > 12.07 * MS else levels[3]]) for time, levels in wave.rows]
        frames = self.decode(wave, "--board", self.file("board.json", TUBE))
        self.assertEqual([(frames[i]["text"], frames[i]["on"]) for i in (0, -1)], [("1234", True), ("1234", False)])

    def test_no_ghosts_from_blanked_time(self):
        wave = Wave(CLK=0, DATA=0, LATCH=0, BLANK=1)
        for digit in list(range(4)) * 4:
            wave.set(US, BLANK=1).clock(tube_word(digit, "8"), half=US).pulse("LATCH").wait(600 * US)
            wave.clock(tube_word(digit, str(digit)), half=US).pulse("LATCH").set(300 * US, BLANK=0)
        self.assertEqual(self.texts(wave), ["0123"])

    def test_no_ghosts_between_the_latches_of_two_buses(self):
        board = {"chips": [{"name": "s", "chip": "74hc595", "pins": {"latch": "LS", "clk": "CLK", "data": "DATA"}},
                           {"name": "g", "chip": "74hc595", "pins": {"latch": "LG", "clk": "CLK", "data": "DATA"}}],
                 "panel": {"segments": {name: f"s.Q{i}" for i, name in enumerate(SEGMENTS)}, "digits": [{"select": f"!g.Q{i}"} for i in range(3)]}}
        wave = Wave(CLK=0, DATA=0, LS=0, LG=0)
        for digit in list(range(3)) * 4:
            wave.clock(f"{255 ^ 1 << digit:08b}").pulse("LG").clock(f"{FIGURES['1 7'[digit]]:08b}").pulse("LS").wait(MS)
        self.assertEqual(self.texts(wave, board), ["1 7"])

    def test_a_host_that_scans_segments(self):
        words = [f"{1 << line | sum(1 << 10 + i for i, c in enumerate('4071') if FIGURES[c] >> line & 1):020b}" for line in range(7)]
        self.assertEqual(self.texts(latched(*words * 4, gap=MS)), ["4071"])

    def test_the_encoder_follows_the_order_of_an371(self):
        rows = [line.split(",") for line in self.lines("encode", "--board", "an371-32", "--text", "55", "--duration", "10ms", "-f", "csv")]
        events = [name + "-+"[int(now)] for before, row in zip(rows[1:], rows[2:])
                  for name, was, now in zip(rows[0][1:], before[1:], row[1:]) if was != now and not name.startswith("DATA")]
        rises = [event for event in events if event not in ("CLK8-", "CLK1-", "BLANK-")]
        step = rises[rises.index("ENABLE-") + 2:][:40]
        self.assertEqual(step, ["CLK8+"] * 35 + ["ENABLE+", "CLK1+", "BLANK+", "ENABLE-", "CLK8+"])

    def test_refresh_brightness_and_duration(self):
        self.run_tool("encode", "--board", "cs1087-3grid", "--text", "123456789", "--refresh", "200Hz", "--brightness", "30%", "--duration", "50ms", "-o", "c.csv")
        (frame,) = self.decode("c.csv", "--board", "cs1087-3grid")
        self.assertEqual((frame["text"], frame["refresh_hz"], frame["duty"]), ("123456789", 200, 0.3))
        self.assertAlmostEqual(float((self.folder / "c.csv").read_text().splitlines()[-1].split(",")[0]), 0.05, delta=0.003)
        self.refused(["--clock"], "encode", "--board", "an371-32", "--text", "1", "--clock", "50kHz")

    def test_a_high_duty_is_met_or_warned_of(self):
        # AN-371 blanks 20 us of each 312.5 us, which leaves 93.6 %.
        for asked, warns in [("93.6%", False), ("98%", True)]:
            run = self.run_tool("encode", "--board", "an371-32", "--text", "5", "--clock", "625kHz", "--duty", asked, "-o", "c.csv")
            self.assertEqual(("93.6 %" in run.stderr, self.field("duty", "c.csv", "--board", "an371-32")), (warns, [0.936]))

    def test_a_scan_with_no_blanking_pin(self):
        board = {"chips": [{"chip": "mm58348"}], "panel": {"segments": {name: f"OUT{i + 1}" for i, name in enumerate(SEGMENTS)},
                                                           "digits": [{"select": f"OUT{20 + i}"} for i in range(4)]}}
        self.run_tool("encode", "--board", self.file("b.json", board), "--text", "4321", "-o", "c.csv")
        self.assertEqual(self.texts("c.csv", board), ["4321"])
        self.run_tool("lint", "c.csv", "--board", "b.json")

    def test_typing_and_scrolling(self):
        self.run_tool("encode", "--board", "an371-32", "--typed", r"AB\x07\x7FC\nD", "--interval", "10ms", "-o", "c.vcd")
        self.assertEqual([text.rstrip() for text in self.field("text", "c.vcd", "--board", "an371-32")], ["A", "BA", "A", "CA", "", "D"])
        self.run_tool("encode", "--board", "tm1637-clock", "--text", "12345", "--scroll", "-o", "c.vcd")
        self.assertEqual(self.field("text", "c.vcd", "--board", "tm1637-clock")[2:6], [" 123", "1234", "2345", "345 "])


class Boards(ToolTest):
    def test_transposed_active_low_with_icons_keys_and_a_font(self):
        board = {"chips": [{"chip": "dl8837"}],
                 "panel": {"segments": {name: f"GR{i + 1}" for i, name in enumerate(SEGMENTS)}, "digits": [{"select": "SG2"}, {"select": "!SG1"}],
                           "icons": {"play": ["GR1", "SG9"]}, "keys": {"eject": "KS2/K1"}, "font": {"≡": "a d g", "7": "a b c f"}}}
        ram = "C0 02 01 03 00 03 00 00 00 01 00 03 00 00 00"
        frame = self.decode(strobed("40", ram, "42 09 00 00 00 00"), "--board", self.file("b.json", board))[-1]
        self.assertEqual((frame["text"], frame["icons"], frame["keys"]), ("7≡", ["play"], ["KS1/K1", "eject"]))
        self.assertIn(ram, self.lines("encode", "--board", "b.json", "--text", "7≡", "--icons", "play"))

    def test_mistakes_get_their_path_and_the_choices(self):
        for change, words in [
            (lambda b: b["panel"]["digits"][2].update(select="OUT20"), ["panel.digits[2].select", "OUT0..OUT19"]),
            (lambda b: b["panel"]["segments"].update(q="OUT9"), ["panel.segments.q", "dp"]),
            (lambda b: b["panel"].update(type="9seg"), ["panel.type", "14seg"]),
            (lambda b: b["panel"].update(digit=[]), ["did you mean 'digits'"]),
            (lambda b: b["chips"][0].update(chip="max6291"), ["chips[0].chip", "max6921"]),
            (lambda b: b["chips"][0].update(pins={"clok": "A"}), ["chips[0].pins.clok", "clk"]),
            (lambda b: b["chips"].append({"chip": "max6921", "after": "u7"}), ["chips[1].after", "u1"]),
            (lambda b: b.update(version=2), ["upgrade"]),
        ]:
            board = copy.deepcopy(TUBE)
            change(board)
            with self.subTest(words):
                self.refused(["b.json:", *words], "boards", self.file("b.json", board))

    def test_text_that_cannot_be_shown_is_named(self):
        self.refused(["'€'"], "encode", "--chip", "tm1637", "--text", "1€")
        self.refused(["'1234567'", "needs 7 digits", "has 6"], "encode", "--chip", "tm1637", "--text", "1234567")
        self.refused(["mode"], "encode", "--chip", "tm1628", "--text", "123456", "--grids", "4")

    def test_a_chip_file_beside_its_board(self):
        self.file("parts/mine.json", '// A clone.\n{"extends": "74hc595", "register": {"outputs": "P1..P4", "order": "ascending"}}')
        self.file("parts/b.json", {"chips": [{"chip": "mine.json"}], "panel": {"icons": {"x": "P1"}}})
        self.assertEqual(self.lines("encode", "--board", "parts/b.json", "--icons", "x", "-f", "bits"), ["1000"])
        self.refused(["bad.json:1", "timing.setup", "400ns"], "chips", self.file("bad.json", '{"extends": "tm1637", "timing": {"setup": "soon"}}'))
        self.refused(["circle"], "chips", self.file("loop.json", {"extends": "loop.json"}))


class Plan(ToolTest):
    def plan(self, *flags):
        return self.json("plan", "--chip", "mm58348", "--digits", *flags)

    def test_an371_section_4(self):
        plan = self.plan("32", "--refresh", "100Hz", "--grid-chip", "mm58341")
        self.assertEqual((plan["digit_time_ns"], plan["shortest_digit_ns"], plan["latching_ns"], plan["most_digits"]), (312500, 55000, 2250, 181))
        self.assertEqual([round(100 * plan[key], 1) for key in ("duty", "most_relative_brightness", "least_relative_brightness")], [2.9, 93.6, 11.2])
        # The note prints 0.25 %, from 25 us where its text has 35.
        self.assertEqual(round(100 * self.plan("180")["duty"], 2), 0.36)

    def test_an371_appendix(self):
        keys = ("clocks_per_digit", "least_lit_clocks", "most_lit_clocks", "brightness_range", "works")
        plan = self.plan("32", "--clock", "125kHz")
        self.assertEqual([round(plan["refresh_hz"], 1), *map(plan.get, keys)], [105.6, 37, 1, 35, 35, True])
        self.assertIn("237 kHz", self.run_tool("plan", "--chip", "mm58348", "--digits", "32", "--refresh", "200Hz").stdout)
        self.assertEqual([*map(self.plan("32", "--clock", "500kHz", "--refresh", "200Hz").get, keys)], [78, 2, 76, 38, True])

    def test_designs_that_cannot_work(self):
        for flags, word in [(["32", "--clock", "50kHz"], "flicker"), (["32", "--clock", "2MHz", "--refresh", "100Hz"], "limit"), (["64", "--min-duty", "1/40"], "minimum")]:
            (problem,) = self.plan(*flags)["problems"]
            self.assertIn(word, problem)

    def test_ds8187_table_3(self):
        for question, step, counts in [("--vd=3.0V", 19, 38), ("--vd=3.027V", 19, 38), ("--vd=3.028V", 20, 40), ("--vd=0V", 1, 13),
                                       ("--vd=5V", 49, 208), ("--step=37", 37, 104), ("--duty=2.73%", 26, 56)]:
            plan = self.json("plan", "--chip", "ds8187", question)
            self.assertEqual((plan["step"], plan["lit_counts"]), (step, counts))
        band = self.json("plan", "--chip", "ds8187", "--vd", "2.99V")["offset_band"]
        self.assertEqual((band["least_step"], band["most_step"]), (18, 19))


class Render(ToolTest):
    def test_terminal_art(self):
        self.assertEqual(self.lines("render", self.file("f.json", [{"text": "42:1"}]), "--board", "tm1637-clock")[1:],
                         ["        ━━━", "┃   ┃      ┃●     ┃", " ━━━    ━━━", "    ┃  ┃    ●     ┃", "        ━━━"])

    def test_changed_bits_are_marked(self):
        art = self.lines("render", self.file("c.csv", latched("00000011", "00000110")), "--chip", "74hc595")
        self.assertEqual(art[-1].split()[1:5], ["[·]", "●", "[●]", "·"])

    def test_svg_lights_the_right_lamps(self):
        self.file("c.csv", scan(["1111"] * 3 + ["7777"] * 2, tube_word))
        for flags, lit in [([], 12), (["--at", "10ms"], 8)]:
            svg = xml.fromstring(self.run_tool("render", "c.csv", "--board", self.file("b.json", TUBE), "-f", "svg", *flags).stdout)
            self.assertEqual(sum(element.get("class") == "on" for element in svg.iter()), lit)

    def test_names_stay_text(self):
        name = "</script><img src=x>&\x1b[2J"
        self.file("b.json", {"chips": [{"chip": "74hc595"}], "panel": {"icons": {name: "Q0"}}})
        self.file("<b>.csv", latched("00000001"))
        outputs = {form: self.run_tool("render", "<b>.csv", "--board", "b.json", "-f", form).stdout for form in ("text", "svg", "html")}
        self.assertTrue(any("<img src=x>&" in (element.text or "") for element in xml.fromstring(outputs["svg"]).iter()))
        for text in ("<img", "<b>", "http-equiv", "https://"):
            self.assertNotIn(text, outputs["html"])
        self.assertNotIn("\x1b", "".join(outputs.values()))
