"""The protocol decoder. It only carries levels to libvfdproto, and its answers back."""

from __future__ import annotations

import re
from typing import Any

import sigrokdecode as srd

from .annotator import Annotator, Kind
from .session import DecodeError, Record, Session

ROLES = {
    "clk": "Clock, or SCL",
    "data": "Data to the chip, or SDA",
    "latch": "Latch, strobe or chip select",
    "blank": "Blanking or output enable",
    "dout": "Data from the chip",
    "reset": "Reset or clear",
    "e": "Parallel bus: enable",
    "rs": "Parallel bus: register select",
    "rw": "Parallel bus: read or write",
    **{f"d{bit}": f"Parallel bus: data bit {bit}" for bit in range(8)},
}
# A frame is complete after a quiet time, which the library must be told has passed.
TICKS_PER_SECOND = 1000


def items_of(text: str) -> list[str]:
    """sigrok-cli takes a comma for the end of the decoder, so + parts a list too."""
    return [item.strip() for item in re.split("[,+]", text) if item.strip()]


def request_for(options: dict[str, str], roles: list[str]) -> Record:
    if not options["chip"] and not options["board"]:
        raise DecodeError("set the option chip or board; 'vfdtool identify FILE' finds the chip")
    # When it is given no channel, sigrok-cli assigns them all.
    if len(roles) in (0, len(ROLES)):
        raise DecodeError("assign a channel to each of the chip's pins, as in clk=D0:data=D1")
    inverted = items_of(options["invert"])
    for role in inverted:
        if role not in roles:
            raise DecodeError(f"invert names {role}, which has no channel; use {', '.join(roles)}")
    request: Record = {
        "channels": roles,
        "pins": {role: "!" + role if role in inverted else role for role in roles},
        "options": dict(item.partition("=")[::2] for item in items_of(options["chip_options"])),
    }
    if options["chip"]:
        request["chip"] = items_of(options["chip"])
    request.update({key: options[key] for key in ("board", "glitch") if options[key]})
    return request


class Decoder(srd.Decoder):
    api_version = 3
    id = "vfdproto"
    name = "vfdproto"
    longname = "VFD, LED and LCD driver chips"
    desc = "The text that a display showed, and its commands in words."
    license = "mit"
    inputs = ["logic"]
    outputs: list[str] = []
    tags = ["Display"]
    optional_channels = tuple(
        {"id": role, "name": role.upper(), "desc": words} for role, words in ROLES.items()
    )
    # libsigrokdecode replaces this with a dictionary of the values.
    options: Any = (
        {"id": "chip", "desc": "Chip, or chips joined by +", "default": ""},
        {"id": "board", "desc": "Board, or board file", "default": ""},
        {"id": "chip_options", "desc": "Chip options, such as size=20x4", "default": ""},
        {"id": "invert", "desc": "Inverted pins, such as clk+data", "default": ""},
        {"id": "glitch", "desc": "Drop pulses shorter than, such as 200ns", "default": ""},
    )
    annotations = (
        ("transfer", "Transfer"),
        ("text", "Display text"),
        ("change", "New text"),
        ("warning", "Warning"),
    )
    # A text's span ends with the next one, and PulseView never says that the capture has ended.
    # So each text is also marked at once, where it starts.
    annotation_rows = (
        ("transfers", "Transfers", (Kind.TRANSFER.value,)),
        ("texts", "Display text", (Kind.TEXT.value,)),
        ("changes", "Changes", (Kind.CHANGE.value,)),
        ("warnings", "Warnings", (Kind.WARNING.value,)),
    )

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.sample_rate = 0

    def start(self) -> None:
        self.output = self.register(srd.OUTPUT_ANN)

    def metadata(self, key: int, value: int) -> None:
        if key == srd.SRD_CONF_SAMPLERATE:
            self.sample_rate = value

    def put_words(self, start: int, end: int, kind: Kind, words: list[str]) -> None:
        printable = [re.sub(r"[\x00-\x1f\x7f-\x9f]", "\ufffd", each) for each in words]
        self.put(start, end, self.output, [kind.value, printable])

    def decode(self) -> None:
        try:
            self.follow_bus()
        except DecodeError as error:
            # PulseView does not show an exception's words.
            self.put_words(0, self.sample_rate, Kind.WARNING, [str(error), "error"])
            raise

    def follow_bus(self) -> None:
        if not self.sample_rate:
            raise DecodeError("the capture states no sample rate; give it one")
        wired = {index: role for index, role in enumerate(ROLES) if self.has_channel(index)}
        session = Session(request_for(self.options, list(wired.values())))
        annotator = Annotator(self.sample_rate, self.put_words)
        clock = sum(1 << bit for bit, role in enumerate(wired.values()) if role in ("clk", "e"))
        conditions: list[dict[object, object]] = [{index: "e"} for index in wired]
        conditions.append({"skip": max(self.sample_rate // TICKS_PER_SECOND, 1)})
        pins, before = self.wait(), None
        try:
            while True:
                levels = sum(pins[index] << bit for bit, index in enumerate(wired))
                if before is not None and (levels ^ before) & clock:
                    annotator.note_clock_edge(self.samplenum)
                before = levels
                time_ns = (self.samplenum * 10**9 + self.sample_rate // 2) // self.sample_rate
                annotator.annotate(session.push(time_ns, levels), self.samplenum)
                pins = self.wait(conditions)
        finally:
            # wait() raises at the end of the capture.
            annotator.annotate(session.finish(), self.samplenum)
            annotator.show(self.samplenum, "")
