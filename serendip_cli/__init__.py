"""Exact bases of finite element differential forms on squares and cubes."""

TYPE_CHECKING = False  # as typing's, without the time to import it before Ctrl-C is handled
if TYPE_CHECKING:
    from .api.basis import Basis
    from .api.public import (
        basis,
        basix_element,
        dimension,
        enriched,
        interpolate,
        node_permutation,
        skfem_element,
        verify,
        verify_file,
        verify_forms,
        verify_function,
        write_vtu,
    )
    from .errors import InputError, MissingExtraError

__version__ = "0.4.0"
__all__ = [
    "Basis",
    "InputError",
    "MissingExtraError",
    "basis",
    "basix_element",
    "dimension",
    "enriched",
    "interpolate",
    "node_permutation",
    "skfem_element",
    "verify",
    "verify_file",
    "verify_forms",
    "verify_function",
    "write_vtu",
]


def __getattr__(name: str) -> object:
    """Load the interface on first use, so that a command pays only for what it needs."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import errors
    from .api import public

    return getattr(errors if name.endswith("Error") else public, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
