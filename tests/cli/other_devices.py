"""Simulated traffic of devices that are no display. Each function takes a random.Random."""

from buses import i2c, msb_first
from waves import MS, US, Wave

TEXT = "Hello World, this is a test of the flash memory. "


def random_bytes(chance, count):
    kind = chance.choice(["noise", "noise", "text", "ramp", "erased"])
    first = chance.randrange(40)
    if kind == "text":
        return list((TEXT * 8).encode()[first:][:count])
    if kind == "ramp":
        return [(first + i) % 256 for i in range(count)]
    return [255 if kind == "erased" else chance.randrange(256) for _ in range(count)]


def hexed(values):
    return bytes(values).hex(" ")


def spi(chance, transfers):
    """Each is the bits that are sent, and those that come back."""
    idle = chance.randrange(2)
    wave = Wave(SCK=idle, MOSI=0, MISO=1, CS=1)
    for sent, reply in transfers:
        wave.set(2 * US, CS=0)
        for out, back in zip(sent, reply.rjust(len(sent), "1")):
            wave.set(US, SCK=0, MOSI=int(out), MISO=int(back)).set(US, SCK=1)
        wave.set(2 * US, SCK=idle).set(chance.choice([10 * US, MS]), CS=1)
    return wave


def exchange(sent, reply=(), filler=0):
    return msb_first(hexed([*sent, *[filler] * len(reply)])), msb_first(hexed(reply))


def flash(chance):
    transfers = [exchange([0x9F], [0xC2, 0x20, 0x15])]
    job = chance.choice(["read", "write", "erase"])
    for page in range(chance.randrange(2, 20)):
        address = [chance.randrange(2), page, 0]
        if job == "read":
            transfers.append(exchange([3, *address], random_bytes(chance, 32)))
            continue
        command = [2, *address, *random_bytes(chance, 32)] if job == "write" else [0x20, *address]
        transfers += [exchange([6]), exchange(command), *[exchange([5], [3])] * 3]
    return spi(chance, transfers)


def spi_registers(chance):
    """A radio or a sensor: registers are set up, and then polled."""
    write, read = chance.choice([(0x20, 0), (0x80, 0), (0, 0x80), (0, 0xC0)])
    registers = chance.sample(range(32), chance.randrange(4, 16))
    transfers = [
        exchange([write | each, chance.choice([0, 1, 3, 7, 15, 64, chance.randrange(256)])])
        for each in registers
    ]
    size, filler = chance.choice([1, 1, 6]), chance.choice([0, 255])
    transfers += [
        exchange([read | registers[0]], random_bytes(chance, size), filler)
        for _ in range(chance.randrange(30))
    ]
    return spi(chance, transfers)


def converter(chance):
    bits, step = chance.choice([8, 12, 16, 16, 24, 32]), chance.choice([1, 7, 50, 1000])
    prefix = chance.choice([0, 0, 3]) << bits - 4
    values = [
        (i * step + chance.randrange(3)) % (1 << bits - 2) for i in range(chance.randrange(5, 200))
    ]
    if chance.randrange(2):
        return spi(chance, [(f"{prefix | value:0{bits}b}", "") for value in values])
    channels = chance.choice([1, 4, 8])
    return spi(
        chance,
        [
            (f"{1 << bits - 1 | i % channels << bits - 4:0{bits}b}", f"{value:b}")
            for i, value in enumerate(values)
        ],
    )


def i2c_registers(chance):
    address = 2 * chance.choice(
        [0x1D, 0x20, 0x23, 0x27, 0x29, 0x38, 0x39, 0x40, 0x48, 0x50, 0x68, 0x70, 0x76, 0x77]
    )
    first = chance.choice([0, 0, 0x20, 0x80, 0xF4])
    transfers = [
        hexed([address, first + i, chance.randrange(256)]) for i in range(chance.randrange(6))
    ]
    size = chance.choice([1, 2, 7])
    for _ in range(chance.randrange(2, 30)):
        transfers += [
            hexed([address, first]),
            hexed([address + 1, *random_bytes(chance, size)]),
            MS,
        ]
    return i2c(*transfers)


def eeprom(chance):
    return i2c(
        *(
            hexed([0xA0, 8 * page, *random_bytes(chance, 8)])
            for page in range(chance.randrange(2, 20))
        )
    )


def port_expander(chance):
    address = chance.choice([0x40, 0x4E, 0x70])
    walks = chance.randrange(2)
    return i2c(
        *(hexed([address, 1 << i % 8 if walks else i]) for i in range(chance.randrange(8, 100)))
    )


def keyboard(chance):
    wave = Wave(CLOCK=1, DATA=1)
    for key in chance.choices([0x1C, 0x1B, 0x23, 0x2B, 0x34, 0x33], k=chance.randrange(3, 20)):
        for code in (key, 0xF0, key):
            for bit in "0" + f"{code:08b}"[::-1] + str(1 - bin(code).count("1") % 2) + "1":
                wave.set(20 * US, DATA=int(bit)).set(40 * US, CLOCK=0).set(20 * US, CLOCK=1)
            wave.wait(chance.choice([2, 50]) * MS)
    return wave


def microwire(chance):
    wave = Wave(SK=0, DI=0, CS=0)
    for address in range(chance.randrange(4, 64)):
        data = f"{chance.randrange(65536):016b}" if address % 2 else "0" * 16
        wave.set(4 * US, CS=1).clock(
            f"1{'01' if address % 2 else '10'}{address:06b}{data}", data="DI", clk="SK"
        ).set(MS, CS=0)
    return wave


def jtag(chance):
    wave = Wave(TCK=0, TDI=0, TMS=0, TDO=0)
    for _ in range(chance.randrange(4, 40)):
        length = chance.choice([4, 5, 32, 35])
        for tms in "100" + "0" * (length - 1) + "110":
            wave.set(US, TCK=0, TMS=int(tms), TDI=chance.randrange(2), TDO=chance.randrange(2)).set(
                US, TCK=1
            )
        wave.wait(100 * US)
    return wave


def audio(chance):
    wave, bits, level = Wave(SCK=0, SD=0, WS=0), chance.choice([16, 32]), 0
    for sample in range(200):
        level += chance.randrange(-50, 51)
        for bit in f"{level % 65536:016b}".ljust(bits, "0"):
            wave.set(US, SCK=0, SD=int(bit), WS=sample % 2).set(US, SCK=1)
    return wave


def uart(chance):
    wave = Wave(TX=1, RX=1)
    for byte in random_bytes(chance, 100):
        line = chance.choice(["TX", "RX"])
        for bit in "0" + f"{byte:08b}"[::-1] + "11":
            wave.set(104 * US, **{line: int(bit)})
    return wave


def parallel(chance):
    """Eight data lines, a strobe, and a line that marks some bytes."""
    wave = Wave(**{f"D{i}": 0 for i in range(8)}, STROBE=1, MARK=1)
    for i, byte in enumerate(random_bytes(chance, chance.randrange(10, 200))):
        lines = {f"D{bit}": byte >> bit & 1 for bit in range(8)}
        wave.set(5 * US, **lines, MARK=int(i % 11 > 0)).pulse("STROBE").wait(
            chance.choice([US, MS])
        )
    return wave


def game_pad(chance):
    wave, buttons = Wave(CLK=1, DATA=1, LATCH=0), 0
    for _ in range(chance.randrange(2, 30)):
        buttons ^= chance.choice([0, 0, 1 << chance.randrange(8)])
        wave.pulse("LATCH", 12 * US)
        for bit in range(8):
            wave.set(6 * US, DATA=1 - (buttons >> bit & 1)).set(6 * US, CLK=0).set(CLK=1)
        wave.wait(16 * MS)
    return wave


DEVICES = [
    flash,
    spi_registers,
    converter,
    i2c_registers,
    eeprom,
    port_expander,
    keyboard,
    microwire,
    jtag,
    audio,
    uart,
    parallel,
    game_pad,
]
