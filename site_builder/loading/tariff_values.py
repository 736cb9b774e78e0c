"""Shapes of the values that only tariffs have: windows, schedules, rounding, VAT, bands."""

import re
from datetime import date
from typing import Any, get_args

from site_builder.formula.parser import parse
from site_builder.formula.tokens import canonical_name, is_name
from site_builder.language import N_, _
from site_builder.loading.fields import Fields
from site_builder.loading.shapes import Either, ListOf, MapOf, Then, Value
from site_builder.loading.values import (
    DATE,
    NUMERIC,
    STRING,
    one_line,
    read_count,
    read_percent,
    read_truth,
    read_whole,
)
from site_builder.model import limits
from site_builder.model.amounts import Amount
from site_builder.model.expression import YEAR
from site_builder.model.notation import (
    NotationError,
    plain,
    read_date,
    read_number,
    read_period,
    split_range,
)
from site_builder.model.problems import quoted, suggestion
from site_builder.model.schedule import QUARTERLY, Schedule
from site_builder.model.symbol import RelativeMonths, Window
from site_builder.model.tariff import VatKind
from site_builder.model.units import Quantity, quantity_unit

_OFFSET = r"[-+]?[0-9]{1,3}"
_VAT_KINDS = get_args(VatKind)
_SCHEDULES = {
    "monthly": Schedule(tuple((month, 1) for month in range(1, 13))),
    "quarterly": QUARTERLY,
}


def _name(text: str) -> str:
    if not is_name(text) or text == YEAR:
        raise NotationError(
            _("{text} cannot be used as a name in a formula.", text=quoted(text)),
            _(
                "Start with a letter, and use letters, digits and '_' only; YEAR is taken. A "
                "symbol's 'show' sets how it is printed."
            ),
        )
    return canonical_name(text)


def _formula(text: str) -> str:
    parse(line := one_line(text))
    return line


def _offset(text: str) -> int:
    return read_whole(text, -limits.WINDOW_MONTHS, limits.WINDOW_MONTHS)


def _window(text: str) -> Window:
    written = plain(text).lower()
    if written == "previous year":
        return "previous year"
    if shorthand := re.fullmatch(r"([1-9][0-9]?) ?/ ?([0-9]{1,2}) ?/ ?[1-9][0-9]?", written):
        averaged, skipped = int(shorthand[1]), int(shorthand[2])
        return RelativeMonths(-skipped - averaged, -skipped - 1)
    ends = split_range(written)
    if all(re.fullmatch(_OFFSET, end) for end in ends):
        first, last = _offset(ends[0]), _offset(ends[-1])
        if first > last:
            cure = (
                _(
                    "The month of the adjustment is 0. Write {first}..{last} for months before it.",
                    first=-first,
                    last=-last,
                )
                if last > 0
                else _(
                    "The month of the adjustment is 0. Write {first}..{last}.",
                    first=last,
                    last=first,
                )
            )
            raise NotationError(_("{text} ends before it begins.", text=quoted(text)), cure)
        return RelativeMonths(first, last)
    cure = _("Write months such as -9..-4, 2022-10..2023-03, 6/3/3 or 'previous year'.")
    if not re.search(r"[0-9]{4}", written):
        raise NotationError(_("{text} is no window.", text=quoted(text)), cure)
    period = read_period(text)
    if period.kind == "day":
        raise NotationError(
            _("{text} is a single day.", text=quoted(text)),
            _("Use 'at' for a day. {cure}", cure=cure),
        )
    if period.month_count > limits.WINDOW_MONTHS:
        raise NotationError(
            _(
                "The window passes the limit of {window_months} months.",
                window_months=limits.WINDOW_MONTHS,
            ),
            cure,
        )
    return period


def _moment(text: str) -> int | date:
    return _offset(text) if re.fullmatch(_OFFSET, plain(text)) else read_date(text)


def day_of_year(text: str) -> tuple[int, int]:
    written = plain(text)
    match = re.fullmatch(r"(?P<month>[0-9]{1,2})-(?P<day>[0-9]{1,2})", written) or re.fullmatch(
        r"(?P<day>[0-9]{1,2})\.(?P<month>[0-9]{1,2})\.", written
    )
    try:
        # 2001 is no leap year, so 29 February is refused.
        day = date(2001, int(match["month"]), int(match["day"])) if match else None
    except ValueError:
        day = None
    if day is None:
        raise NotationError(
            _("{text} is not a day of every year.", text=quoted(text)),
            _("Write month and day, such as [04-01, 10-01], or 'quarterly' or 'monthly'."),
        )
    return day.month, day.day


def _schedule(days: tuple[tuple[int, int], ...]) -> Schedule:
    if not days:
        raise NotationError(_("The list is empty."), _("Name at least one day, such as [01-01]."))
    return Schedule(tuple(sorted(set(days))))


def _new_day(text: str) -> date | str:
    if text.lower() == "never":
        return "never"
    if text[:1].isdigit():
        return read_date(text)
    raise NotationError(
        _("{text} is not a date.", text=quoted(text)),
        _("Write the day from which the adjustment applies, or 'never' if it is waived."),
    )


def read_vat_percent(text: str) -> Amount:
    rate = read_percent(text)
    if 0 < rate.value < 1 and "%" not in text:
        raise NotationError(
            _("{text} would be less than one percent.", text=quoted(text)),
            _("Write the percentage: {exact}.", exact=Amount.exact(rate.value * 100)),
        )
    return Amount.exact(rate.value)


def _vat(text: str) -> Any:
    if text.lower() in _VAT_KINDS:
        return text.lower()
    if not text[:1].isdigit():
        raise NotationError(
            _("{text} is no VAT rate.", text=quoted(text)), suggestion(text, _VAT_KINDS)
        )
    return ((date.min, read_vat_percent(text)),)


def _vat_by_date(fields: Fields) -> Any:
    if not fields:
        raise NotationError(_("No rate is stated."), _("Write lines such as '2024-04-01: 19'."))
    return tuple(sorted(fields.values_by_key().items()))


def _quantity(text: str) -> Quantity:
    match = re.fullmatch(r"([-0-9., ]+)(.*)", plain(text[:200]))
    unit = quantity_unit(match[2]) if match else None
    if not match or not unit:
        raise NotationError(
            _("{text} is not a quantity.", text=quoted(text)),
            _(
                "Write a number and one of the units kWh, MWh, GJ, kW, MW, l/h, m3/h, m2 or WE, "
                "such as 15 kW."
            ),
        )
    number = match[1].strip()
    decimal_point_is_usual = unit in ("m3/h", "MW") and not number.startswith("-")
    amount = read_number(number) if decimal_point_is_usual else read_count(number)
    return Quantity(amount, unit)


def _billed(text: str) -> str:
    if text.lower() == "optional":
        return "optional"
    try:
        return str(read_truth(text)).lower()
    except NotationError as error:
        raise NotationError(error.message, _("Write true, optional or false.")) from None


def _season(text: str) -> tuple[int, ...]:
    ends = [read_whole(end, 1, 12) for end in split_range(text)]
    return tuple((ends[0] - 1 + n) % 12 + 1 for n in range((ends[-1] - ends[0]) % 12 + 1))


def _monthly_shares(shares: tuple[Amount, ...]) -> tuple[Amount, ...]:
    if len(shares) != 12:
        raise NotationError(
            _(
                "The list has {count} numbers, but needs 12, January to December.",
                count=len(shares),
            ),
            _("Put a comma and a space between the numbers, and write decimals with a point."),
        )
    if any(share.value < 0 for share in shares) or not any(share.value for share in shares):
        raise NotationError(
            _("The numbers are negative or all 0."), _("Write shares of 0 or more.")
        )
    return shares


def _share(text: str) -> Amount:
    """Read a number, or a fraction such as `40/3`, which is usual for the summer months."""
    numerator, slash, denominator = text.partition("/")
    if slash:
        return Amount.exact(read_number(numerator).value / read_whole(denominator, 1, 1000))
    return read_number(text)


NAME = Value(N_("a name"), _name, STRING)
FORMULA = Value(N_("text"), _formula, NUMERIC)
WINDOW = Value(N_("months such as -9..-4"), _window, NUMERIC)
MOMENT = Value(N_("a number of months or a date"), _moment, NUMERIC)
QUANTITY = Value(N_("a quantity such as 15 kW"), _quantity, STRING)
BILLED = Value(N_("true, optional or false"), _billed, {"enum": [True, False, "optional"]})
SEASON = Value(N_("months such as 10..3"), _season, NUMERIC)
MONTHLY_SHARES = Then(
    ListOf(Value(N_("a number"), _share, NUMERIC), N_("a list of 12 numbers"), decimals=True),
    _monthly_shares,
)
VAT_PERCENT = Value(N_("a percentage"), read_vat_percent, NUMERIC)
VAT = Either(
    Value(N_("a kind of VAT or a percentage"), _vat, {**NUMERIC, "examples": list(_VAT_KINDS)}),
    map=Then(MapOf(DATE, VAT_PERCENT, N_("lines of 'date: percentage'")), _vat_by_date),
)
POSTPONED = MapOf(
    DATE,
    Value(N_("a date or 'never'"), _new_day, STRING),
    N_("lines such as '2024-04-01: 2024-06-01'"),
)
SCHEDULE = Either(
    Value(
        N_("days such as [04-01, 10-01]"),
        lambda text: _SCHEDULES.get(text.lower()) or _schedule((day_of_year(text),)),
        {**STRING, "examples": list(_SCHEDULES)},
    ),
    Then(
        ListOf(Value(N_("a day such as 04-01"), day_of_year, STRING), N_("a list of days")),
        _schedule,
    ),
)
