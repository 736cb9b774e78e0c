"""Converts dataclasses to JSON and back. Amounts are strings, and defaults are left out."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

T = TypeVar("T")


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def to_json(value: object, indent: int | None = 1) -> bytes:
    return _adapter(type(value)).dump_json(value, indent=indent, exclude_defaults=True) + b"\n"


def from_json(kind: type[T], data: bytes) -> T:
    """Parse JSON into the given type. Raises ValueError if it does not fit."""
    value: T = _adapter(kind).validate_json(data)
    return value
