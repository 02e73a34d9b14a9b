"""Turns frames, transfers and warnings into spans of samples with their words."""

from __future__ import annotations

from collections import deque
from enum import IntEnum
from typing import Callable, List

from .session import Record

MOST_CLOCK_EDGES = 100_000


class Kind(IntEnum):
    TRANSFER = 0
    TEXT = 1
    CHANGE = 2
    WARNING = 3


Put = Callable[[int, int, Kind, List[str]], None]


def words_of_frame(frame: Record) -> str:
    if frame.get("text") is not None:
        shown = "[" + frame["text"].replace("\n", "] [") + "]"
    elif frame.get("outputs") is not None:
        shown = " ".join(frame["outputs"]) or "no output high"
    else:
        shown = " ".join(frame.get("dots") or []) or frame.get("ram") or "?"
    marks = (frame.get("icons") or []) + (["off"] if frame.get("on") is False else [])
    return " ".join([shown, *marks])


def start_of_transfer(clock_edges: list[int], bits: int) -> int:
    """Its bits' clocks, and any just before them at the same pace: not another device's."""
    first = max(len(clock_edges) - 2 * max(bits, 1), 0)
    own = clock_edges[first:]
    widest = max((after - before for before, after in zip(own, own[1:])), default=0)
    while first > 0 and clock_edges[first] - clock_edges[first - 1] <= widest:
        first -= 1
    return clock_edges[first]


class Annotator:
    def __init__(self, sample_rate: int, put: Put) -> None:
        self._sample_rate = sample_rate
        self._put = put
        self._clock_edges: deque[int] = deque(maxlen=MOST_CLOCK_EDGES)
        self._shown = ""
        self._shown_since = 0

    def note_clock_edge(self, sample: int) -> None:
        self._clock_edges.append(sample)

    def annotate(self, events: list[tuple[str, Record]], now: int) -> None:
        for kind, record in events:
            time_ns = record.get("time_ns")
            sample = (
                now if time_ns is None else (time_ns * self._sample_rate + 10**9 // 2) // 10**9
            )
            if kind == "transfer":
                self._transfer(sample, record)
            elif kind == "frame":
                self.show(sample, words_of_frame(record))
            else:
                self._put(sample, sample, Kind.WARNING, [record["message"], record["code"], "!"])

    def show(self, sample: int, words: str) -> None:
        """Ends the span of the text before. Empty words start no new one."""
        if words == self._shown:
            return
        if self._shown:
            self._put(self._shown_since, max(sample, self._shown_since), Kind.TEXT, [self._shown])
        if words:
            self._put(sample, sample, Kind.CHANGE, [words, "*"])
        self._shown, self._shown_since = words, sample

    def _transfer(self, end: int, transfer: Record) -> None:
        edges = []
        while self._clock_edges and self._clock_edges[0] <= end:
            edges.append(self._clock_edges.popleft())
        content = transfer.get("bytes", transfer.get("bits", ""))
        bits = 8 * len(content.split()) if "bytes" in transfer else len(content)
        start = start_of_transfer(edges, bits) if edges else end
        self._put(start, end, Kind.TRANSFER, [f"{content}: {transfer['meaning']}", content])
