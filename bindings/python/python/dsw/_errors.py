"""The exceptions and the warnings. src/errors.rs picks among them."""

import difflib
import warnings


class Error(Exception):
    """The base of dsw's own exceptions."""

    def __init_subclass__(cls) -> None:
        # Tracebacks show the public name.
        if cls.__module__ == __name__:
            cls.__module__ = "dsw"


class InputError(Error, ValueError):
    """A table or an argument is not valid."""


class QueryError(Error, ValueError):
    """A query is malformed."""


class UnknownVertexError(Error, LookupError):
    """An end point is not in the graph."""


class FileFormatError(Error, ValueError):
    """A file is not a saved graph, or is damaged, or is of a newer version."""


class InfiniteError(Error):
    """The answer is endless, so it has no total; or a cycle of cost zero lies on it."""


class LimitError(Error):
    """The query met a limit."""


class TimeLimitError(LimitError, TimeoutError):
    """The query passed its timeout."""


class MemoryLimitError(LimitError, MemoryError):
    """The query would pass its memory budget, or the system refused it memory."""


class UnknownLabelWarning(UserWarning):
    """A query names a label that the graph lacks."""

    __module__ = "dsw"


def warn_of_label(name: str, labels: list[str]) -> None:
    by_case = {label.casefold(): label for label in labels}
    nearest = difflib.get_close_matches(name.casefold(), by_case, n=1)
    if nearest:
        advice = f"; did you mean {by_case[nearest[0]]!r}?"
    else:
        advice = "" if labels else "; it was built without labels, and '.' matches any edge"
    warnings.warn(f"the graph has no label {name!r}{advice}", UnknownLabelWarning, stacklevel=2)


def warn_of_no_costs() -> None:
    message = "the graph was built without costs, so each edge costs 1; name them with cost= as you build it"
    warnings.warn(message, stacklevel=2)
