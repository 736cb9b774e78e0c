"""Exact price sheets for German district-heating utilities.

The names in `__all__` are the public API, described in docs/api.md. All else is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from site_builder.model.problems import ContentError
    from site_builder.services.build import build
    from site_builder.services.check import check
    from site_builder.services.cost import cost
    from site_builder.services.prices import prices
    from site_builder.services.verify import verify

__all__ = ["ContentError", "build", "check", "cost", "prices", "verify"]


def __getattr__(name: str) -> Any:
    """Import a public name on first use, so that a command loads only the libraries it needs."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "model.problems" if name == "ContentError" else f"services.{name}"
    return getattr(import_module(f"{__name__}.{module}"), name)
