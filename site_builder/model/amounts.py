"""An exact number that remembers how many decimal places it is printed with."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

_MAX_PRINTED_PLACES = 30
_STORED_FORM = re.compile(r"-?[0-9]{1,4200}(?:\.([0-9]{1,99})|/[1-9][0-9]{0,4200})?")


def places_needed(value: Fraction) -> int | None:
    """The decimal places that write `value` in full; None if it repeats or is very long."""
    return _places_for(value.denominator)


@lru_cache(maxsize=1024)
def _places_for(denominator: int) -> int | None:
    if 10**_MAX_PRINTED_PLACES % denominator:
        return None
    return next(n for n in range(_MAX_PRINTED_PLACES + 1) if 10**n % denominator == 0)


def bits(value: Fraction) -> int:
    """The bit length of the numerator or denominator, as a measure of the cost of arithmetic."""
    return max(value.numerator.bit_length(), value.denominator.bit_length())


@dataclass(frozen=True, slots=True)
class Amount:
    """A value with its printed places; None if no decimal writes it in full, as for 1/3."""

    value: Fraction
    places: int | None

    @classmethod
    def exact(cls, value: Fraction | int, least_places: int | None = 0) -> "Amount":
        """The value with as many places as it needs, and at least `least_places`."""
        value = Fraction(value) if isinstance(value, int) else value
        needed = places_needed(value)
        return cls(value, None if needed is None else max(needed, least_places or 0))

    @classmethod
    def parse(cls, text: str) -> "Amount":
        """The inverse of `str`: `41.20` or `1/3`. What clerks type is read in `notation`."""
        match = _STORED_FORM.fullmatch(text)
        if not match:
            raise ValueError(f"not an amount: {text[:40]!r}")
        if "/" in text:
            return cls(Fraction(text), None)
        return cls(Fraction(text), len(match[1] or ""))

    def __str__(self) -> str:
        if self.places is None:
            return f"{self.value.numerator}/{self.value.denominator}"
        scaled = abs(self.value.numerator) * 10**self.places // self.value.denominator
        digits = str(scaled).rjust(self.places + 1, "0")
        if self.places:
            digits = f"{digits[: -self.places]}.{digits[-self.places :]}"
        return f"-{digits}" if self.value.numerator < 0 else digits

    @classmethod
    def __get_pydantic_core_schema__(cls, _source: Any, _handler: Any) -> Any:
        """In JSON an amount is a string, so that no reader turns it into a float."""
        from pydantic_core import core_schema  # slow to load, and only stored JSON needs it

        return core_schema.no_info_after_validator_function(
            cls.parse,
            core_schema.str_schema(),
            serialization=core_schema.plain_serializer_function_ser_schema(str),
        )


def total(amounts: Iterable[Amount], least_places: int = 0) -> Amount:
    """The sum, printed with as many places as its longest part."""
    parts = list(amounts)
    places = max([least_places, *(part.places or 0 for part in parts)])
    return Amount.exact(sum(part.value for part in parts), places)
