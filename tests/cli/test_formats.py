import gzip
import os
import subprocess
import zipfile

import spellings
from harness import ToolTest
from waves import MS, US, Wave, strobed

CHIP = ["--chip", "dl8837"]
BY_NUMBER = ["--pins", "clk=0,data=1,latch=2"]
SENT = ["03", "40", "C0 06 5B", "8B", "42 01 00 00 00 08"]


def capture():
    return strobed(*SENT)


class Formats(ToolTest):
    def expect_clean_result(self, name, *flags, **options):
        transfers = self.decode(name, *CHIP, "--show", "bus", *flags, **options)
        self.assertEqual([(each["time_ns"], each["bytes"]) for each in transfers], list(zip([74000, 112000, 214000, 252000, 450000], SENT)))
        self.assertEqual(self.warned, set())

    def test_text_formats(self):
        for name, spell in spellings.TEXT.items():
            with self.subTest(name):
                self.expect_clean_result(self.file("capture", spell(capture())), *[] if "mixed" in name else BY_NUMBER)

    def test_archives(self):
        wave = capture()
        archives = [spellings.zipped(spellings.sigrok_members(wave, unit=unit)) for unit in (1, 2, 5, 12)]
        archives += [spellings.zipped(spellings.sigrok_members(wave, version=1), zipfile.ZIP_STORED),
                     spellings.zipped(spellings.sigrok_members(wave, unit=2, analog=True)), spellings.zipped(spellings.dsview_members(wave)),
                     *(spellings.zipped(spellings.sal_members(wave, version)) for version in (1, 2, 3))]
        for number, archive in enumerate(archives):
            with self.subTest(number):
                self.expect_clean_result(self.file("capture", archive))
        self.expect_clean_result("-", stdin=archives[0])

    def test_saleae_binary_folder(self):
        for version in (0, 1):
            for n, kind in enumerate(["digital", "digital", "analog"]):
                self.file(f"v{version}/{kind}_{n}.bin", spellings.saleae_binary(capture(), n, version, kind == "analog"))
            self.expect_clean_result(f"v{version}", *BY_NUMBER)
        self.assertEqual(self.lines("convert", "v0/digital_1.bin")[0], "Time [s],Channel 1")

    def test_gzip_on_standard_input_in_a_comma_locale(self):
        self.expect_clean_result("-", stdin=gzip.compress(spellings.icarus(capture())), env={**os.environ, "LC_ALL": "de_DE.UTF-8"})

    def test_vcd_names(self):
        self.expect_clean_result(self.file("a.vcd", spellings.icarus(capture())), "--pins", "clk=dut.sck")
        self.expect_clean_result(self.file("b.vcd", spellings.simavr(capture())), "--pins", "clk=PORTB[0],data=portb[1],latch=logic.PORTB[2]")
        crowd = "".join(f"$var wire 1 n{i} noise{i} $end\n" for i in range(500)).encode()
        self.expect_clean_result(self.file("c.vcd", crowd + spellings.icarus(capture())))
        self.refused(["--channels"], "convert", "c.vcd")

    def test_sample_numbers_need_a_rate(self):
        for heading, rows in [("Sample, CLK, DIO, STB", spellings.timed(capture(), lambda ns: ns // US)), ("CLK,DIO,STB", capture().samples())]:
            name = self.file("samples.csv", spellings.table([heading], rows))
            self.refused(["--samplerate"], "decode", name, *CHIP)
            self.expect_clean_result(name, "--samplerate", "1MHz")

    def test_threshold(self):
        name = self.file("scope.csv", spellings.TEXT["keysight"](capture()))
        self.expect_clean_result(name, *BY_NUMBER, "--threshold", "1.5V")
        self.run_tool("decode", name, *CHIP, *BY_NUMBER, "--threshold", "9V", status=1)

    def test_byte_table_in_either_bit_order(self):
        for reverse in (False, True):
            name = self.file("table.csv", spellings.byte_table(SENT, reverse))
            self.assertEqual(self.field("bytes", name, *CHIP, "--show", "bus"), SENT)
            self.assertEqual(bool(self.warned), reverse)
        self.refused(["raw data"], "decode", name, "--chip", "max7219")

    def test_refusals_name_the_place_and_the_way_out(self):
        text, members = capture().csv(), spellings.sigrok_members(capture())
        rows = text.splitlines(keepends=True)
        stored = bytearray(spellings.zipped(spellings.sigrok_members(capture(), version=1), zipfile.ZIP_STORED))
        stored[400] ^= 2
        sal = spellings.sal_members(capture(), 2)
        for content, words in [
            (b"", ["empty"]),
            ("".join(rows[:40] + [rows[40][:-2] + "7\n"] + rows[41:]), ["capture:41", "STB", "'7'"]),
            (text.replace("0.000046000,", "#DIV/0!,"), ["capture:6", "'#DIV/0!' is not a time"]),
            (text.replace("0.000000000,", "NaN,"), ["capture:2", "'NaN' is not a time"]),
            ("".join(rows[:50] + [rows[9]] + rows[50:]), ["capture:51", "backwards"]),
            (text.replace("0.000046000,", "0,000046000,"), ["capture:6", "decimal comma"]),
            (spellings.table(spellings.HEADING, spellings.timed(capture(), lambda ns: f"{ns / 1e9:.5f}")), ["rounded"]),
            (spellings.table(["Time,CLK,DIO,STB"], spellings.timed(capture(), str)), ["no unit"]),
            ("Time [s],Packet ID,MOSI,MISO\n0.1,,0x40,\n", ["data table"]),
            ("; CSV generated by libsigrok 0.5.2\nCH1: 4.96 V DC\n", [".sr"]),
            (bytes(range(8)) * 99, ["export CSV"]),
            (gzip.compress(text.encode())[:200], ["cut short"]),
            (gzip.compress(text.encode())[:-8] + bytes(8), ["checksum"]),
            (spellings.zipped(members)[:300], ["cut short"]),
            (bytes(stored), ["logic-1"]),
            (spellings.zipped({k: v for k, v in members.items() if k != "logic-1-2"}), ["logic-1-2", "missing"]),
            (spellings.zipped(sal | {"digital-1.bin": sal["digital-1.bin"] + b"\0"}), ["digital-1.bin", "CSV or binary"]),
            (sal["digital-0.bin"], [".sal"]),
            (spellings.icarus(capture()) + b"#5\n", ["backwards"]),
            (spellings.icarus(capture()) + b"1?\n", ["never declared"]),
            ("Time [s]," + ",".join(f"D{i}" for i in range(65)) + "\n0.0" + ",0" * 65 + "\n", ["limit of 64"]),
            (text + "9" * (3 << 20), ["limit"]),
        ]:
            with self.subTest(words):
                self.refused(words, "decode", self.file("capture", content), *CHIP)

    def test_a_column_of_remarks_is_left_out(self):
        name = self.file("capture", capture().csv().replace("\n", ",looks fine\n"))
        self.assertEqual(self.field("bytes", name, *CHIP, "--show", "bus"), SENT)
        self.assertEqual(self.warned, {"skipped-data"})

    def test_a_cut_last_line_is_a_warning(self):
        for content in (capture().csv()[:-4].encode(), capture().csv()[:-12].encode(), spellings.icarus(capture()) + b"#4"):
            self.assertEqual(self.field("bytes", self.file("capture", content), *CHIP, "--show", "bus"), SENT)
            self.assertEqual(self.warned, {"cut-line"})

    def test_sigrok_dedup_that_lost_its_times(self):
        rows = [[i, *levels] for i, (_, levels) in enumerate(capture().rows)]
        self.decode(self.file("c.csv", spellings.table([*spellings.sigrok_comments(capture()), "Time,CLK,DIO,STB"], rows)), *CHIP)
        self.assertEqual(self.warned, {"doubtful-times"})

    def test_glitches(self):
        wave = capture()
        wave.rows[30:30] = [(wave.rows[29][0] + 500 + 60 * i, [wave.rows[29][1][0] ^ (i == 0), *wave.rows[29][1][1:]]) for i in range(2)]
        self.decode(wave, *CHIP)
        self.assertIn("glitches", self.warned)
        self.expect_clean_result("capture.csv", "--glitch", "200ns")

    def test_window_keeps_earlier_state(self):
        wave = strobed("40", "C0 01", 5 * MS, "C1 02", 5 * MS, "C2 03", 5 * MS, "C3 04")
        frames = self.decode(wave, *CHIP, "--from", "7ms", "--to", "12ms")
        self.assertEqual([frame["ram"][:11] for frame in frames], ["01 02 ?? ??", "01 02 03 ??"])
        self.assertEqual(frames[0]["time_ns"], 7 * MS)
        self.refused(["--from"], "decode", "capture.csv", *CHIP, "--from", "1s", status=1)

    def test_a_gap_makes_the_transfer_unknown(self):
        wave = strobed("40", "C0 11 22 33", 2 * MS, "C1 44 55", 2 * MS, "8F")
        start = wave.rows[-45][0]
        wave.rows = [(time, ["X"] * 3 if start <= time < start + 6 * US else levels) for time, levels in wave.rows]
        self.assertEqual(self.decode(wave, *CHIP)[-1]["ram"][:8], "11 ?? ??")
        self.assertIn("data-gap", self.warned)

    def test_warnings_are_counted_and_capped(self):
        warnings = self.json("decode", self.file("c.csv", strobed("8F", *["CF 00"] * 50)), *CHIP)["warnings"]
        self.assertEqual((len(warnings), sum(warning["count"] for warning in warnings)), (6, 50))


class Convert(ToolTest):
    def sigrok(self, *args):
        return subprocess.run(["sigrok-cli", *args], cwd=self.folder, capture_output=True, text=True, check=True).stdout

    def test_sigrok_reads_what_we_write_and_we_read_what_it_writes(self):
        self.file("in.csv", capture())
        for name, reader in [("out.sr", []), ("out.vcd", ["-I", "vcd"])]:
            self.run_tool("convert", "in.csv", "-o", name)
            found = self.sigrok("-i", name, *reader, "-P", "spi:clk=CLK:mosi=DIO:cs=STB:cpol=1:cpha=1:bitorder=lsb-first", "-A", "spi=mosi-transfer")
            self.assertEqual([line.removeprefix("spi-1: ") for line in found.splitlines()], SENT)
        for form in ["csv", "csv:time=true:dedup=true:label=channel", "csv:time=true:label=off", "vcd", "srzip"]:
            with self.subTest(form):
                self.sigrok("-i", "out.sr", "-O", form, "-o", "theirs")
                self.assertEqual(self.lines("convert", "theirs")[:-1], self.lines("convert", "in.csv")[:-1])

    def test_selection_renames_and_inverts(self):
        wave = Wave(A=0, B=1, C=0).set(US, C=1).set(US, A=1)
        self.assertEqual(self.lines("convert", self.file("in.csv", wave), "--channels", "-x=!b,A"),
                         ["Time [s],'-x,A", "0.000000000,0,0", "0.000041000,0,1", "0.000042000,0,1"])

    def test_negative_times_are_kept_in_csv_and_shifted_in_vcd(self):
        text = "Time [s],A\n-0.000002000,0\n-0.000001000,1\n0.000003000,0\n"
        self.assertEqual(self.run_tool("convert", "-", stdin=text).stdout, text)
        self.assertIn("#0\n0!\n#1\n1!\n#5\n0!\n", self.run_tool("convert", "-", "-f", "vcd", stdin=text).stdout)

    def test_a_rate_with_no_whole_period_is_recognised(self):
        rows = [[f"{i * i * 7 / 24e6:.9f}", i % 2] for i in range(40)]
        self.run_tool("convert", self.file("in.csv", spellings.table(["Time [s],A"], rows)), "-o", "out.sr")
        self.assertIn(b"samplerate=24000000 Hz", zipfile.ZipFile(self.folder / "out.sr").read("metadata"))
