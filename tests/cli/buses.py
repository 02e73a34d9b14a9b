"""More buses for simulated captures, drawn from the datasheets. Times are in ns."""

from waves import MS, US, Wave, lsb_first


def msb_first(text):
    return "".join(f"{byte:08b}" for byte in bytes.fromhex(text))


def clocked(wave, bits, line="DATA", gap=0):
    """Under a clock that idles high."""
    for i, bit in enumerate(bits):
        wave.wait(gap if i % 8 == 0 else 0).set(4 * US, CLK=0, **{line: int(bit)})
        wave.set(4 * US, CLK=1)
    return wave


def selected(*transfers, order=lsb_first, active=0, gap=20 * US):
    """Each string under its own select. A number is a wait."""
    wave = Wave(CLK=1, DATA=1, STB=1 - active)
    for transfer in transfers:
        if isinstance(transfer, int):
            wave.wait(transfer)
        else:
            clocked(wave.set(4 * US, STB=active), order(transfer), gap=gap).wait(20 * US)
            wave.set(20 * US, STB=1 - active)
    return wave.wait(2 * MS)


def i2c(*transfers):
    """Each starts with its address byte, and all bytes are acknowledged."""
    wave = Wave(SCL=1, SDA=1)
    for transfer in transfers:
        if isinstance(transfer, int):
            wave.wait(transfer)
            continue
        wave.set(6 * US, SDA=0)
        for bit in "".join(msb_first(byte) + "0" for byte in transfer.split()) + "0":
            wave.set(3 * US, SCL=0).set(3 * US, SDA=int(bit)).set(6 * US, SCL=1)
        wave.set(6 * US, SDA=1)
    return wave.wait(2 * MS)


def ccb(*frames, rests=1):
    """Each is an address and the bits under CE. Those of address 43 are a reply, on DO."""
    wave = Wave(CLK=rests, DATA=0, CE=0, DO=1)
    for address, bits in frames:
        clocked(wave, lsb_first(address)).set(4 * US, CLK=rests).set(4 * US, CE=1)
        clocked(wave, bits, "DO" if address == "43" else "DATA").set(4 * US, CLK=rests)
        wave.set(20 * US, CE=0)
    return wave.wait(2 * MS)


def unframed(*updates):
    """Bytes on falling clocks, with a pause after each update."""
    wave = Wave(CLK=0, DATA=0)
    for update in updates:
        for byte in update.split():
            for bit in msb_first(byte):
                wave.set(3 * US, CLK=1, DATA=int(bit)).set(3 * US, CLK=0)
            wave.wait(50 * US)
        wave.wait(5 * MS)
    return wave
