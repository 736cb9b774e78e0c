"""Numbers, dates and periods, read as clerks type them."""

import re
from datetime import date

from site_builder.language import _
from site_builder.model import limits
from site_builder.model.amounts import Amount
from site_builder.model.periods import Period
from site_builder.model.problems import quoted


class NotationError(ValueError):
    """Text that cannot be read. The caller adds the file and line."""

    def __init__(self, message: str, cure: str) -> None:
        super().__init__(f"{message} {cure}")
        self.message, self.cure = message, cure


_PLAIN_SIGNS = str.maketrans("−–‑‐—\u00a0\u202f\u2009", "-----   ")
_UNGROUPED = re.compile(r"([0-9]+)(?:[.,]([0-9]+))?")
_GROUPED = (
    re.compile(r"([1-9][0-9]{0,2}(?:\.[0-9]{3})+)(?:,([0-9]+))?"),
    re.compile(r"([1-9][0-9]{0,2}(?: [0-9]{3})+)(?:[.,]([0-9]+))?"),
    re.compile(r"([1-9][0-9]{0,2}(?:,[0-9]{3})+)\.([0-9]+)"),
)
_POSSIBLE_THOUSAND = re.compile(r"[-+]?[1-9][0-9]{0,2}\.[0-9]{3}")
_DAY = (
    re.compile(r"(?P<year>[0-9]{4})-(?P<month>[0-9]{1,2})-(?P<day>[0-9]{1,2})"),
    re.compile(r"(?P<day>[0-9]{1,2})\. ?(?P<month>[0-9]{1,2})\. ?(?P<year>[0-9]{4})"),
)
_MONTH = (
    re.compile(r"(?P<year>[0-9]{4})-(?P<month>[0-9]{1,2})"),
    re.compile(r"(?P<month>[0-9]{1,2})[./](?P<year>[0-9]{4})"),
)
_QUARTER = (
    re.compile(r"(?P<year>[0-9]{4})[- ]?[Qq](?P<quarter>[1-4])"),
    re.compile(r"[Qq](?P<quarter>[1-4])[-/ ](?P<year>[0-9]{4})"),
)
_RANGE_MARK = re.compile(r"\.\.\.?|…| bis ")


def plain(text: str) -> str:
    """Replace a word processor's dashes and spaces with plain ones, and strip the text."""
    return text.translate(_PLAIN_SIGNS).strip()


def read_number(text: str) -> Amount:
    """Read `41.20`, `41,20`, `1.234,56` or `1 234,56`. `1.234` is read as three decimals."""
    written = plain(text)
    if sum(map(str.isdigit, written[:200])) > limits.WRITTEN_DIGITS:
        raise NotationError(
            _(
                "{text} has more than {written_digits} digits.",
                text=quoted(text),
                written_digits=limits.WRITTEN_DIGITS,
            ),
            _("Shorten the number."),
        )
    sign = "-" if written.startswith("-") else ""
    digits = written[1:].lstrip() if written.startswith(("-", "+")) else written
    for pattern in (_UNGROUPED, *_GROUPED) if len(digits) < 200 else ():
        if match := pattern.fullmatch(digits):
            whole = re.sub(r"[., ]", "", match[1])
            return Amount.parse(f"{sign}{whole}.{match[2]}" if match[2] else sign + whole)
    raise NotationError(
        _("{text} is not a number.", text=quoted(text)),
        _("Write digits only, such as 41,20, without a unit."),
    )


def refuse_possible_thousand(text: str) -> None:
    """Refuse text such as `27.000`, whose point may mark either thousands or decimals."""
    written = plain(text)
    if _POSSIBLE_THOUSAND.fullmatch(written):
        raise NotationError(
            _("{text} is ambiguous: the point may mark thousands or decimals.", text=quoted(text)),
            _(
                "Write {written} for thousands, or {with_comma} for decimals.",
                written=written.replace(".", ""),
                with_comma=written.replace(".", ","),
            ),
        )


def _date_parts(patterns: tuple[re.Pattern[str], ...], text: str) -> dict[str, int] | None:
    for pattern in patterns:
        if match := pattern.fullmatch(text):
            return {name: int(part) for name, part in match.groupdict().items()}
    return None


def _calendar_day(text: str, year: int, month: int = 1, day: int = 1) -> date:
    if not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
        raise NotationError(
            _("The year of {text} is out of range.", text=quoted(text)),
            _(
                "Use a year from {first_year} to {last_year}.",
                first_year=limits.FIRST_YEAR,
                last_year=limits.LAST_YEAR,
            ),
        )
    try:
        return date(year, month, day)
    except ValueError:
        raise NotationError(
            _("{text} is not in the calendar.", text=quoted(text)),
            _("Check the day and the month."),
        ) from None


def read_date(text: str) -> date:
    if parts := _date_parts(_DAY, plain(text)):
        return _calendar_day(text, **parts)
    raise NotationError(
        _("{text} is not a date.", text=quoted(text)), _("Write it as 2024-10-01 or 01.10.2024.")
    )


def require_known_years(*days: date | None) -> None:
    """Refuse days outside the supported years, where date arithmetic could overflow."""
    for day in filter(None, days):
        _calendar_day(day.isoformat(), day.year)


def read_year(text: str) -> int:
    if re.fullmatch(r"[0-9]{4}", plain(text)):
        return _calendar_day(text, int(text)).year
    raise NotationError(
        _("{text} is not a year.", text=quoted(text)), _("Write four digits, such as 2021.")
    )


def split_range(text: str) -> list[str]:
    return [part.strip() for part in _RANGE_MARK.split(plain(text), maxsplit=1)]


def _single_period(text: str) -> Period:
    if parts := _date_parts(_MONTH, text):
        return Period.month(_calendar_day(text, **parts))
    if parts := _date_parts(_DAY, text):
        day = _calendar_day(text, **parts)
        return Period(day, day)
    if parts := _date_parts(_QUARTER, text):
        return Period.quarter(_calendar_day(text, parts["year"]).year, parts["quarter"])
    if re.fullmatch(r"[0-9]{4}", text):
        return Period.year(read_year(text))
    raise NotationError(
        _("{text} is not a period.", text=quoted(text)),
        _(
            "Write a year, quarter, month, day or span of months: 2024, 2024-Q1, 2024-01, "
            "2024-01-15 or 2024-01..2024-06."
        ),
    )


def read_period(text: str) -> Period:
    """Read `2024`, `2024-Q1`, `2024-01`, `10/2024`, `2024-01-15` or `2023-01..2023-06`."""
    ends = [_single_period(part) for part in split_range(text)]
    if len(ends) == 1:
        return ends[0]
    if any(end.kind == "day" for end in ends):
        raise NotationError(
            _("{text} spans days.", text=quoted(text)),
            _("A span is of whole months: 2024-01..2024-06."),
        )
    if ends[0].first > ends[1].first:
        raise NotationError(
            _("{text} ends before it begins.", text=quoted(text)), _("Put the earlier one first.")
        )
    return Period(ends[0].first, ends[1].last)
