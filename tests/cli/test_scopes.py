"""Volts: each maker's layout, thresholds, and several files as one capture."""

import scopes
from harness import ToolTest
from waves import MS, seconds, strobed

SENT = ["03", "40", "C0 06 5B", "8B"]
ENDS = [74000, 112000, 214000, 252000]
NAMES = ["CH1", "CH2", "CH3"]
BY_NAME = "clk=CH1,data=CH2,latch=CH3"
BY_NUMBER = "clk=1,data=2,latch=3"


def channels(**levels):
    return scopes.volts(strobed(*SENT), **levels)


class Scopes(ToolTest):
    def expect(self, texts, pins, *flags, later=0):
        texts = [texts] if isinstance(texts, str) else texts
        files = [self.file(f"{'abc'[i]}.csv", text) for i, text in enumerate(texts)]
        transfers = self.decode(*files, "--chip", "dl8837", "--show", "bus", "--pins", pins, *flags)
        self.assertEqual(
            [(each["time_ns"] - later, each["bytes"]) for each in transfers], list(zip(ENDS, SENT))
        )

    def test_a_file_for_each_channel(self):
        for write in (
            scopes.tektronix,
            scopes.siglent,
            scopes.owon,
            lambda name, samples: scopes.rigol_dho([name], [samples]),
        ):
            for flags in ([], ["--threshold", "1.5V"]):
                with self.subTest(write.__name__, flags=flags):
                    self.expect(list(map(write, NAMES, channels()))[::-1], BY_NAME, *flags)
                    self.assertEqual(self.warned, set())

    def test_times_before_the_trigger(self):
        self.expect(scopes.rigol_dho(NAMES, channels(), -1e-4), BY_NAME, later=-100_000)
        self.expect(
            [scopes.tektronix(*each, -1e-4) for each in zip(NAMES, channels())],
            BY_NAME,
            later=-100_000,
        )

    def test_each_column_has_its_own_unit(self):
        clock, data, strobe = channels()
        mixed = [[value * 1000 for value in clock], data, [value / 1000 for value in strobe]]
        self.expect(
            scopes.table("Time(s),CH1(mV),CH2(V),CH3 [kV]", mixed, "{:.6f}"),
            BY_NAME,
            "--threshold",
            "1.5V",
        )
        self.expect(scopes.keysight(mixed, units="mV,Volt,kV"), BY_NUMBER, "--threshold", "1.5V")
        self.expect(scopes.dsview(channels()), "clk=0,data=1,latch=2", "--threshold", "1.5V")

    def test_spikes_do_not_move_the_threshold(self):
        for high, spikes in [
            (3.3, [40]),
            (1.8, [5]),
            (3.3, [-25]),
            (5, [60, 20, -30]),
            (0.33, [4]),
        ]:
            with self.subTest(high=high, spikes=spikes):
                columns = channels(low=0, high=high, noise=high / 80)
                for column in columns:
                    for spike in spikes:
                        column[
                            next(
                                i
                                for i, value in enumerate(column)
                                if (
                                    high / 2 < value < high * 1.2
                                    if spike > 0
                                    else -1 < value < high / 2
                                )
                            )
                        ] = spike
                self.expect(scopes.keysight(columns), BY_NUMBER)
                self.assertEqual(self.warned, {"assumed"})

    def test_a_lone_pulse_is_no_spike_and_an_idle_line_has_none(self):
        clock = channels()[0]
        crosstalk = [value / 6 for value in clock]
        crosstalk[100] = 3.3
        idle = [3.3] * len(clock)
        idle[50] = 30
        rows = [
            row.split(",")
            for row in self.lines(
                "convert", self.file("a.csv", scopes.keysight([clock, crosstalk, idle]))
            )[1:]
        ]
        self.assertEqual([row[0] for row in rows if row[2] == "1"], ["0.000100000"])
        self.assertEqual({row[3] for row in rows}, {"1"})

    def test_empty_cells_leave_the_channels_in_place(self):
        for late in ([0], [1], [0, 1, 2]):
            for write in (scopes.keysight, lambda columns: scopes.table("Time [s],1,2,3", columns)):
                with self.subTest(late=late, write=write):
                    columns = channels()
                    for i in late:
                        columns[i][:35] = [""] * 35
                    self.expect(write(columns), BY_NUMBER)

    def test_volts_that_start_as_exact_zeros(self):
        wave = strobed(5 * MS, *SENT)
        inverted = [
            ["0" if value > 1 else f"{3.3 - value:.2f}" for value in column]
            for column in scopes.volts(wave)
        ]
        pins = "clk=!CH1,data=!CH2,latch=!CH3"
        self.expect(scopes.table("TIME,CH1,CH2,CH3", inverted), pins, later=5 * MS)
        self.expect(
            [scopes.table(f"TIME,{name}", [column]) for name, column in zip(NAMES, inverted)],
            pins,
            "--threshold",
            "1.5V",
            later=5 * MS,
        )

    def test_a_column_of_levels_beside_volts(self):
        columns = channels()
        columns[2] = ["0" if value > 1 else "1" for value in columns[2]]
        for flags in ([], ["--threshold", "1.5V"]):
            self.expect(
                scopes.table("TIME,CH1,CH2,CH3", columns), "clk=CH1,data=CH2,latch=!CH3", *flags
            )
        columns[2][200] = "2"
        self.refused(
            ["a.csv:202", "'2'"],
            "convert",
            self.file("a.csv", scopes.table("TIME,CH1,CH2,CH3", columns)),
        )

    def test_a_pod_is_decimal_and_may_stand_beside_volts(self):
        samples = strobed(*SENT).samples()
        pod = [str(clock * 16 + data * 2) for clock, data, _ in samples]
        self.expect(
            scopes.keysight([pod, channels()[2]], "D8-D15,1", ",Volt"), "clk=D12,data=D9,latch=1"
        )
        pod = [str(clock * 16 + data * 2 + strobe * 128) for clock, data, strobe in samples]
        self.expect(scopes.keysight([pod], "D0-D7", ""), "clk=D4,data=D1,latch=D7")
        pod[60] = "256"
        self.refused(
            [":63", "0 to 255"], "convert", self.file("a.csv", scopes.keysight([pod], "D0-D7", ""))
        )

    def test_a_fault_deep_in_a_long_file_names_its_line(self):
        lines = scopes.keysight(scopes.volts(strobed(60 * MS, *SENT))).splitlines(keepends=True)
        self.expect("".join(lines), BY_NUMBER, later=60 * MS)
        for bad, words in [
            (lines[100], ["backwards"]),
            (lines[50_000].replace(",", ",x", 1), ["not a number"]),
        ]:
            self.refused(
                [":50001:", *words],
                "convert",
                self.file("a.csv", "".join([*lines[:50_000], bad, *lines[50_001:]])),
            )

    def test_files_whose_channels_share_a_name_go_by_their_own(self):
        self.expect(
            [scopes.table("Time [s],Volts", [column]) for column in channels()],
            "clk=a,data=b,latch=c",
        )

    def test_times_of_day_share_their_axis(self):
        wave = strobed(*SENT)
        texts = [
            f"Time [s],{name}\n"
            + "".join(
                f"2024-01-02T03:04:0{seconds(time or 10_000 * i)}+00:00,{levels[i]}\n"
                for time, levels in wave.all_rows()
            )
            for i, name in enumerate(NAMES)
        ]
        self.expect(texts, BY_NAME)

    def test_files_that_do_not_belong_together(self):
        first = self.file("a.csv", scopes.tektronix("CH1", channels()[0]))
        self.refused(["twice"], "convert", first, first)
        self.refused(
            ["same capture"],
            "convert",
            first,
            self.file("b.csv", scopes.tektronix("CH2", channels()[1], 1.0)),
            status=0,
        )
