"""Numbers, dates, periods and units as German readers write them. Nothing here rounds."""

from collections.abc import Collection, Iterable
from datetime import date
from itertools import takewhile

from site_builder.model.amounts import Amount
from site_builder.model.periods import Period, month_end
from site_builder.model.rounding import Rounding, Rule
from site_builder.model.units import MEASURES, Measure, Quantity

NBSP = "\u00a0"
MONTHS = (
    *("Januar", "Februar", "März", "April", "Mai", "Juni"),
    *("Juli", "August", "September", "Oktober", "November", "Dezember"),
)
_SHORT_MONTHS = tuple(name if len(name) <= 4 else f"{name[:3]}." for name in MONTHS)
_UNIT_WORDS = {"EUR": "€", "a": "Jahr", "month": "Monat", "m3": "m³", "m2": "m²"}
_MODES = {
    "half-up": "gerundet",
    "half-even": "gerundet (bei genau 5 zur geraden Ziffer)",
    "down": "abgeschnitten",
    "up": "aufgerundet",
}


def number(amount: Amount, grouped: bool = True) -> str:
    """Write an amount as `1.234,56`, or as `1/3` if no decimal is exact."""
    text = str(amount).replace("-", "−")
    if amount.places is None:
        return text
    whole, _, decimals = text.partition(".")
    if grouped:
        sign, digits = ("−", whole[1:]) if whole[0] == "−" else ("", whole)
        whole = sign + f"{int(digits):,}".replace(",", ".")
    return f"{whole},{decimals}" if decimals else whole


def signed(amount: Amount) -> str:
    return f"+{number(amount)}" if amount.value > 0 else number(amount)


def percent(amount: Amount) -> str:
    return f"{number(amount)}{NBSP}%"


def unit(name: str) -> str:
    return "/".join(_UNIT_WORDS.get(part, part) for part in name.split("/"))


def with_unit(amount: Amount, name: str) -> str:
    return f"{number(amount)}{NBSP}{unit(name)}" if name else number(amount)


def quantity(limit: Quantity) -> str:
    return with_unit(limit.amount, limit.unit)


def measured(amount: Amount, measure: Measure) -> str:
    if measure == "dwellings":
        return with_unit(amount, "Wohneinheit" if amount.value == 1 else "Wohneinheiten")
    return with_unit(amount, MEASURES[measure])


def day(when: date) -> str:
    return f"{when.day}. {month(when)}"


def short_day(when: date) -> str:
    return f"{when.day:02}.{when.month:02}.{when.year}"


def month(when: date) -> str:
    return f"{MONTHS[when.month - 1]} {when.year}"


def short_month(when: date) -> str:
    return f"{_SHORT_MONTHS[when.month - 1]}{NBSP}{when.year}"


def period(span: Period) -> str:
    """Name a period of an index: `2024`, `1. Quartal 2024`, `Januar 2024 bis Juni 2024`."""
    match span.kind:
        case "day":
            return short_day(span.first)
        case "month":
            return month(span.first)
        case "quarter":
            return f"{span.last.month // 3}. Quartal {span.first.year}"
        case "year":
            return str(span.first.year)
    return months(span)


def months(span: Period) -> str:
    return f"{month(span.first)} bis {month(span.last)}"


def short_period(span: Period) -> str:
    if span.kind in ("day", "year"):
        return period(span)
    ends = dict.fromkeys(f"{end.month:02}/{end.year % 100:02}" for end in (span.first, span.last))
    return "–".join(ends)


def days(first: date, last: date | None) -> str:
    """Name a span of days as briefly as is clear: `Januar bis März 2024`."""
    if last is None:
        return f"ab {day(first)}"
    if first.day != 1 or last != month_end(last):
        return f"{short_day(first)} bis {short_day(last)}"
    if first.year != last.year:
        return months(Period(first, last))
    return (
        month(last) if first.month == last.month else f"{MONTHS[first.month - 1]} bis {month(last)}"
    )


def day_count(count: int) -> str:
    return f"{count}{NBSP}{'Tag' if count == 1 else 'Tage'}"


def validity(first: date, last: date | None) -> str:
    return f"{day(first)} bis {day(last)}" if last else f"ab {day(first)}"


def season(numbers: tuple[int, ...]) -> str:
    return " bis ".join(dict.fromkeys(MONTHS[n - 1] for n in (numbers[0], numbers[-1])))


def month_runs(numbers: Collection[int]) -> str:
    """Name some months of the year, but not all, as in `Mai und Oktober bis März`."""
    runs = []
    for first in sorted(n for n in numbers if (n - 2) % 12 + 1 not in numbers):
        following = ((first + step - 1) % 12 + 1 for step in range(12))
        runs.append(season(tuple(takewhile(numbers.__contains__, following))))
    return listing(runs)


def rounding(rule: Rounding) -> str:
    """Describe a rounding, as in `auf 4 Stellen gerundet`."""
    if rule.step:
        verb = "abgerundet" if rule.mode == "down" else _MODES[rule.mode]
        return f"auf ein Vielfaches von {number(rule.step)} {verb}"
    if rule.places == 0:
        return f"auf eine ganze Zahl {'abgerundet' if rule.mode == 'down' else _MODES[rule.mode]}"
    places = "1 Stelle" if rule.places == 1 else f"{rule.places} Stellen"
    return f"{'nach' if rule.mode == 'down' else 'auf'} {places} {_MODES[rule.mode]}"


def roundings(rule: Rule) -> str:
    return ", dann ".join(map(rounding, rule))


def unusual_roundings(rule: Rule) -> str:
    """Describe a rule unless it is commercial rounding, which a worked line's arrow implies."""
    usual = all(stage.mode == "half-up" and not stage.step for stage in rule)
    return "" if usual else roundings(rule)


def with_note(label: str, note: str) -> str:
    return ", ".join(filter(None, (label, note)))


def listing(items: Iterable[str]) -> str:
    """Join the distinct items as `a, b und c`."""
    *others, last = list(dict.fromkeys(items)) or [""]
    return f"{', '.join(others)} und {last}" if others else last


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
