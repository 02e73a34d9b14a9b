"""VCD dialects, .logicdata, SPI analyzer exports, and .sr files however they were deflated."""

import gzip
import io
import random
import zipfile

from harness import ToolTest
from logicdata import logicdata
from waves import MS, seconds, strobed

SENT = ["03", "40", "C0 06 5B", "8B"]
ENDS = [74000, 112000, 214000, 252000]
BUS = ["--chip", "dl8837", "--show", "bus"]


def vcd(head="$timescale 1 ns $end\n", tail="$enddefinitions $end\n", time="#{}\n", value="{}{}\n"):
    wave = strobed(*SENT)
    text = (
        head
        + "".join(f"$var wire 1 {mark} {name} $end\n" for mark, name in zip("!$#", wave.names))
        + tail
    )
    return text + "".join(
        time.format(at) + "".join(map(value.format, levels, "!$#"))
        for at, levels in wave.all_rows()
    )


def spi_words(transfers=SENT):
    """The time, the packet and the value of each byte."""
    time = 0
    for packet, transfer in enumerate(transfers):
        time += 400_000
        for byte in bytes.fromhex(transfer):
            time += 40_000 + byte % 3 * 1000
            yield seconds(time), packet, byte


class Dialects(ToolTest):
    def expect(self, content, *flags, later=0):
        transfers = self.decode(self.file("capture", content), *BUS, *flags)
        self.assertEqual(
            [(each["time_ns"] - later, each["bytes"]) for each in transfers], list(zip(ENDS, SENT))
        )

    def test_vcd(self):
        for text in [
            vcd(time="#{}.0\n"),
            vcd(time="#{}.25\n"),
            vcd(value="{} {}\n"),
            vcd(tail=""),
            vcd(tail="$dumpvars\n$end\n"),
            vcd(
                tail="$var wire 0 Q slot $end\n$var string 0 R state $end\n$enddefinitions $end\n",
                time="#{}\nb Q\nsidle R\n",
            ),
        ]:
            with self.subTest(text[:220]):
                self.expect(text)
                self.assertEqual(self.warned, set())

    def test_a_fraction_of_a_coarse_tick_counts(self):
        text = "$timescale 1 us $end\n$var wire 1 ! A $end\n#0\n0!\n#2.5\n1!\n"
        self.assertEqual(self.lines("convert", self.file("a.vcd", text))[-1], "0.000002500,1")
        self.refused([":7", "backwards"], "convert", self.file("a.vcd", text + "#2.25\n"))

    def test_a_pulse_under_a_nanosecond_is_named(self):
        text = vcd(head="$timescale 1 ps $end\n", time="#{}000\n")
        self.expect(text)
        self.assertEqual(self.warned, set())
        run = self.run_tool(
            "decode",
            self.file("a.vcd", text.replace("#40000000\n", "#100\n0$\n#300\n1$\n#40000000\n")),
            *BUS,
        )
        self.assertIn("'DIO' is shorter than the resolution of 1 ns", run.stderr)

    def test_logicdata(self):
        for version in (8, 10, 18, 21, 24):
            with self.subTest(version):
                self.expect(logicdata(strobed(*SENT), version))
        self.expect(gzip.compress(logicdata(strobed(*SENT), trigger=40_000)), later=-40_000)
        self.expect(
            logicdata(strobed(9 * MS, *SENT)),
            "--pins",
            "clk=Channel 1,data=Channel 3,latch=Channel 5",
            later=9 * MS,
        )

    def test_a_cut_or_damaged_logicdata_is_refused(self):
        whole = logicdata(strobed(*SENT))
        for size in range(40, len(whole) - 20, 97):
            self.refused(
                ["at byte", "export CSV"], "decode", self.file("a.logicdata", whole[:size]), *BUS
            )
        self.refused(
            ["version 22"], "decode", self.file("a.logicdata", logicdata(strobed(*SENT), 22)), *BUS
        )
        run = whole.index(bytes([20, 0x80 | 20] * 3))
        for byte in (21, 0x80 | 20, 0):
            self.refused(
                ["damaged"],
                "decode",
                self.file("a.logicdata", whole[:run] + bytes([byte]) + whole[run:][1:]),
                *BUS,
            )

    def test_spi_exports(self):
        heading, results = (
            "Time [s],Packet ID,MOSI,MISO\n",
            "Time [s], Analyzer Name, Decoded Protocol Result\n",
        )
        for says, text in [
            (
                "packet number",
                heading
                + "".join(f"{time},{packet},0x{byte:02X},\n" for time, packet, byte in spi_words()),
            ),
            (
                "decimal",
                heading
                + "".join(
                    f"{time},{'' if packet else 0},{byte},\n" for time, packet, byte in spi_words()
                ),
            ),
            (
                "MISO is taken",
                heading + "".join(f"{time},0,,0b{byte:08b}\n" for time, _, byte in spi_words()),
            ),
            (
                "a pause of over",
                results
                + "".join(
                    f"{time},SPI,MOSI: {byte};  MISO: 255\n{time},Async Serial,7\n"
                    for time, _, byte in spi_words()
                ),
            ),
            (
                "LSB first",
                heading
                + "".join(
                    f"{time},,{int(f'{byte:08b}'[::-1], 2)},\n" for time, _, byte in spi_words()
                ),
            ),
        ]:
            with self.subTest(says):
                self.assertEqual(
                    [each["bytes"] for each in self.decode(self.file("spi.csv", text), *BUS)], SENT
                )
                self.refused([says, "bit order"], "decode", "spi.csv", *BUS, status=0)
        self.assertIn(
            "cannot judge its timing", self.run_tool("lint", "spi.csv", "--chip", "dl8837").stdout
        )
        self.refused(
            [":3", "'300' is not a byte"],
            "decode",
            self.file("spi.csv", heading + "0.1,0,3,\n0.2,0,300,\n"),
            *BUS,
        )

    def test_a_digit_among_characters_is_a_character(self):
        rows = "".join(
            f"0.00{i},0,{cell},\n" for i, cell in enumerate(["'192'", "7", "COMMA", "A (0x41)"])
        )
        self.assertEqual(
            self.field(
                "bytes", self.file("spi.csv", "Time [s],Packet ID,MOSI,MISO\n" + rows), *BUS
            ),
            ["C0 37 2C 41"],
        )

    def test_a_shift_register_from_an_spi_export(self):
        rows = "".join(
            f"{time},{packet},0x{byte:02X},0xFF\n"
            for time, packet, byte in spi_words(["08 00 01", "00 00 02"])
        )
        name = self.file("spi.csv", "Time [s],Packet ID,MOSI,MISO\n" + rows)
        self.assertEqual(
            self.field("outputs", name, "--chip", "max6921"), [["OUT0", "OUT19"], ["OUT1"]]
        )

    def test_a_deflated_sr_reads_as_the_stored_one(self):
        draw = random.Random(7)

        def archive(unit, samples, *packing):
            with zipfile.ZipFile(buffer := io.BytesIO(), "w") as file:
                file.writestr("version", "2")
                probes = "".join(f"probe{i}=P{i}\n" for i in range(1, 8 * unit + 1, unit))
                file.writestr(
                    "metadata",
                    f"[device 1]\nsamplerate=24 MHz\nunitsize={unit}\n{probes}",
                )
                for part in (1, 2, 3):
                    file.writestr(f"logic-1-{part}", samples, *packing)
            return buffer.getvalue()

        for unit in (1, 2, 3, 4, 8):
            values = [bytes(unit), b"\xFF" * unit, *(draw.randbytes(unit) for _ in range(3))]
            bursts = [
                b"".join(draw.choice(values) * draw.choice([1, 2, 7, 40, 300]) for _ in range(30))
                for _ in range(5)
            ]
            samples = b"".join(
                draw.choice(bursts) + draw.choice(values) * draw.choice([0, 1, 9000, 70_000])
                for _ in range(30)
            )
            expected = self.lines("convert", self.file("a.sr", archive(unit, samples)))
            self.assertGreater(len(expected), 1000)
            for level in (1, 9):
                packed = archive(unit, samples, zipfile.ZIP_DEFLATED, level)
                self.assertEqual(self.lines("convert", self.file("a.sr", packed)), expected)
            crc = zipfile.ZipFile(io.BytesIO(packed)).getinfo("logic-1-2").CRC
            damaged = packed.replace(
                crc.to_bytes(4, "little"), (crc ^ 1 << unit).to_bytes(4, "little")
            )
            self.refused(["bad checksum"], "convert", self.file("a.sr", damaged))

    def test_a_stated_rate_that_is_overridden_is_named(self):
        name = self.file("a.logicdata", logicdata(strobed(*SENT)))
        self.refused(["10 MHz", "5 MHz"], "decode", name, *BUS, "--samplerate", "5MHz", status=0)
        self.decode(name, *BUS, "--samplerate", "10MHz")
        self.assertEqual(self.warned, set())
