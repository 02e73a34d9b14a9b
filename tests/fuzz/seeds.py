"""Writes each fuzz target's first corpus, from the project's own data and test captures."""

import sys
import zlib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests/cli"))
import scopes  # noqa: E402
import spellings  # noqa: E402
import waves  # noqa: E402
from logicdata import logicdata  # noqa: E402


def unpacked(members: dict[str, bytes]) -> bytes:
    return b"\n--\n".join(name.encode() + b"\n" + content for name, content in members.items())


def scope_files(wave: waves.Wave) -> list[str]:
    volts = [column[25:70] for column in scopes.volts(wave)]
    return [scopes.keysight(volts), scopes.keysight([["18"] * 45, volts[0]], "D0-D7,1", ",Volt"),
            scopes.tektronix("CH1", volts[0]), scopes.siglent("CH1", volts[0]), scopes.owon("CH1", volts[0]),
            scopes.rigol_dho(["CH1", "CH2", "CH3"], volts), scopes.dsview(volts),
            scopes.table("TIME,A,B", [["0"] * 40 + volts[0], ["1"] * 50])]


def files(*patterns: str) -> list[bytes]:
    return [path.read_bytes() for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def main() -> None:
    wave = waves.strobed("C0 06", "8F", gap=8000)
    corpora = {
        "csv": [*(spell(wave) for name, spell in spellings.TEXT.items() if "vcd" not in name), spellings.byte_table(["C0 06", "8F"]).encode()],
        "vcd": [spell(wave) for name, spell in spellings.TEXT.items() if "vcd" in name],
        "sigrok": [unpacked(spellings.sigrok_members(wave, analog=analog, unit=unit)) for analog, unit in [(False, 1), (True, 2)]],
        "dsview": [unpacked(spellings.dsview_members(wave))],
        "saleae_archive": [unpacked(spellings.sal_members(wave, version)) for version in (1, 2)],
        "saleae_binary": [spellings.saleae_binary(wave, 0, version, analog) for version in (0, 1) for analog in (False, True)],
        "scope": [text.encode() for text in scope_files(wave)],
        "spi_export": [b"Time [s],Packet ID,MOSI,MISO\n0.1,0,0x40,\n0.2,1,192,\n0.21,1,6,\n",
                       b"Time [s], Analyzer Name, Decoded Protocol Result\n0.1,SPI,MOSI: '3';  MISO: A\n"],
        "zip": [spellings.zipped(spellings.sigrok_members(wave))],
        "deflate": [zlib.compress(bytes(map(sum, wave.samples(200))) * 3, level)[2:-4] for level in (0, 1, 9)],
        "logicdata": [logicdata(wave, version) for version in (8, 10, 18, 21)],
        "frames": files("testdata/*.golden.*", "testdata/*.frames.*"),
        "board": files("libvfdproto/data/boards/*.json", "testdata/*.board.json"),
        "chip": files("libvfdproto/data/chips/*.json"),
        "readings": [b"# seen\n1.2s=12.34\n3ms=\" 4 5\"\n", b"time_ms,text\n15,0123\n"],
    }
    for parser, seeds in corpora.items():
        folder = Path(sys.argv[1]) / parser
        folder.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds):
            (folder / f"seed{number}").write_bytes(seed)


if __name__ == "__main__":
    main()
