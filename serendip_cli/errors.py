"""The errors that a user can mend."""

import operator
from collections.abc import Iterable
from importlib.util import find_spec
from typing import Any


class InputError(ValueError):
    """A request or a file that cannot be used. The message names the cause."""


class MissingExtraError(InputError, ImportError):
    """An optional dependency is not installed."""


# For each extra: the modules that it brings, and the distributions that hold them.
_EXTRAS = {
    "numeric": {"numpy": "numpy"},
    "fenics": {"numpy": "numpy", "basix": "fenics-basix", "ufl": "fenics-ufl"},
    "skfem": {"numpy": "numpy", "skfem": "scikit-fem"},
    "vtu": {"numpy": "numpy", "meshio": "meshio"},
    "plot": {"numpy": "numpy", "matplotlib": "matplotlib"},
}


def require_extra(extra: str, purpose: str) -> None:
    missing = [name for module, name in _EXTRAS[extra].items() if find_spec(module) is None]
    if missing:
        raise MissingExtraError(
            f"{purpose} needs the '{extra}' extra. Run pip install \".[{extra}]\" in the "
            f"Serendip checkout, or anywhere: pip install {' '.join(missing)}"
        )


def quoted(value: object) -> str:
    """A user's text for a message: short, and with control characters escaped."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def unknown(what: str, given: object, known: Iterable[str]) -> InputError:
    return InputError(f"unknown {what} {quoted(given)}; choose from {', '.join(known)}")


def whole_number(name: str, value: Any) -> int:
    """An integer from an integer type or its digits; 2.5 and True are refused."""
    try:
        if not isinstance(value, bool):
            return int(value) if isinstance(value, str) else operator.index(value)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} must be a whole number, not {quoted(value)}")
