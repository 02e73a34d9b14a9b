"""A decoding session of libvfdproto's C interface."""

from __future__ import annotations

import ctypes
import ctypes.util
import json
import os
from pathlib import Path
from typing import Any, Dict, Iterator

Record = Dict[str, Any]
Handler = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_char_p)
FILE_NAMES = ("libvfdproto-c.so.1", "libvfdproto-c.1.dylib", "*vfdproto-c.dll")


class DecodeError(Exception):
    pass


def library_paths() -> Iterator[str]:
    """Beside the decoder, then under the prefix that it is installed in, then the system's."""
    if os.environ.get("VFDPROTO_LIBRARY"):
        yield os.environ["VFDPROTO_LIBRARY"]
        return
    here = Path(__file__).resolve().parent
    places = [(here, "")]
    if here.match("share/libsigrokdecode/decoders/*"):
        places += [(here.parents[3], folder) for folder in ("lib*/", "lib/*/", "bin/")]
    for root, folder in places:
        for name in FILE_NAMES:
            yield from map(str, sorted(root.glob(folder + name)))
    found = ctypes.util.find_library("vfdproto-c")
    if found:
        yield found


def load_library() -> ctypes.CDLL:
    cause = "it is not installed"
    for path in library_paths():
        try:
            return ctypes.CDLL(path)
        except OSError as error:
            cause = str(error)
    raise DecodeError(f"cannot load libvfdproto-c: {cause}; set VFDPROTO_LIBRARY to its path")


def declare_functions(library: ctypes.CDLL) -> None:
    handle, time = ctypes.c_void_p, ctypes.c_int64
    library.vfdproto_session_open.argtypes = [ctypes.c_char_p, Handler, ctypes.c_void_p]
    library.vfdproto_session_open.restype = handle
    library.vfdproto_session_push.argtypes = [handle, time, ctypes.c_uint64]
    library.vfdproto_session_finish.argtypes = [handle]
    library.vfdproto_session_error.argtypes = [handle]
    library.vfdproto_session_error.restype = ctypes.c_char_p
    library.vfdproto_session_close.argtypes = [handle]
    library.vfdproto_session_close.restype = None


class Session:
    """Each call returns the frames, transfers and warnings that it brought to light."""

    def __init__(self, request: Record) -> None:
        self._library = load_library()
        declare_functions(self._library)
        self._events: list[tuple[str, Record]] = []
        # ctypes cannot pass an exception through C, so the handler only collects.
        self._handler = Handler(
            lambda _, kind, record: self._events.append((kind.decode(), json.loads(record)))
        )
        encoded = json.dumps(request).encode()
        self._handle = self._library.vfdproto_session_open(encoded, self._handler, None)
        self._raise_any_error()

    def push(self, time_ns: int, levels: int) -> list[tuple[str, Record]]:
        if self._library.vfdproto_session_push(self._handle, time_ns, levels) != 0:
            self._raise_any_error()
        return self._take_events()

    def finish(self) -> list[tuple[str, Record]]:
        if self._handle:
            self._library.vfdproto_session_finish(self._handle)
            self._raise_any_error()
            self._close()
        return self._take_events()

    def _take_events(self) -> list[tuple[str, Record]]:
        events, self._events = self._events, []
        return events

    def _raise_any_error(self) -> None:
        error = self._library.vfdproto_session_error(self._handle)
        if error is not None:
            self._close()
            raise DecodeError(error.decode(errors="replace"))

    def _close(self) -> None:
        self._library.vfdproto_session_close(self._handle)
        self._handle = None
