"""The figures of a sheet: which prices it states, for which days."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.periods import ONE_DAY, Period
from site_builder.model.problems import ContentError, Problem, quoted, suggestion
from site_builder.model.tariff import Price, SheetEntry, Tariff, Terms, VatForPeriod, price_label
from site_builder.pricing.announcing import first_held_back, is_held_back
from site_builder.pricing.pricer import Pricer, applying
from site_builder.pricing.results import Input, PriceValue
from site_builder.pricing.vat import next_vat_change, vat_on


@dataclass(frozen=True, slots=True)
class PricePeriod:
    """One price, with all its variants, from `first` to `last`; None if no end is known."""

    first: date
    last: date | None
    values: tuple[PriceValue, ...]

    @property
    def price(self) -> str:
        return self.values[0].id

    def holds_on(self, day: date) -> bool:
        return self.first <= day <= (self.last or day)


@dataclass(frozen=True, slots=True)
class Figures:
    """All prices of a sheet, in order of price and then of date. Releases store this type."""

    tariff: str
    stand: date
    until: date | None
    stretches: tuple[PricePeriod, ...]  # the price periods; archives store them under this key
    lists_periods: bool = False  # the sheet has an `until` of its own
    seasonal_shares: tuple[Amount, ...] = ()
    vat_for_period: VatForPeriod = "split"

    def values_on(self, day: date) -> tuple[PriceValue, ...]:
        return tuple(
            v
            for price_period in self.stretches
            if price_period.holds_on(day)
            for v in price_period.values
        )

    def all_values(self) -> tuple[PriceValue, ...]:
        return tuple(value for price_period in self.stretches for value in price_period.values)

    def all_inputs(self) -> tuple[Input, ...]:
        return tuple(symbol for value in self.all_values() for symbol in value.inputs)

    def by_price(self) -> dict[str, list[PricePeriod]]:
        grouped: dict[str, list[PricePeriod]] = {}
        for price_period in self.stretches:
            grouped.setdefault(price_period.price, []).append(price_period)
        return grouped


def price_periods_in(
    pricer: Pricer, period: Period, vat: Amount | None = None
) -> list[PricePeriod]:
    """Split every price wherever it is adjusted or changed, or its VAT rate changes."""
    price_periods: list[PricePeriod] = []
    problems: list[Problem] = []
    for price in pricer.tariff.prices.values():
        day: date | None = period.first
        try:
            while day and day <= period.last:
                values, following = _values_in(pricer, price, day, period, vat)
                last = min(following - ONE_DAY, period.last) if following else period.last
                if values and price_periods and price_periods[-1].values == values:
                    price_periods[-1] = replace(price_periods[-1], last=last)
                elif values:
                    price_periods.append(PricePeriod(day, last, values))
                day = following
        except ContentError as error:
            problems += error.problems
    if problems:
        raise ContentError(problems)
    return price_periods


def _values_in(
    pricer: Pricer, price: Price, day: date, period: Period, vat: Amount | None
) -> tuple[tuple[PriceValue, ...], date | None]:
    """A price's variants on one day of the period, and the day on which they next change."""
    rates = {
        terms: vat or period_vat(pricer.tariff, terms, period.last)
        for terms in applying(price, day)
    }
    values = tuple(v for terms, rate in rates.items() for v in pricer.values([terms], day, rate))
    fixed = next(iter(rates.values()), vat)
    return values, pricer.next_change(price, day, with_vat=fixed is None, vat=fixed)


def period_vat(tariff: Tariff, terms: Terms, last_day: date | None) -> Amount | None:
    """The one rate of a period that ends on `last_day`; None if each day has its own."""
    return vat_on(terms.vat, last_day) if last_day and tariff.vat_for_period == "last-day" else None


def sheet_vat(tariff: Tariff, sheet: SheetEntry, terms: Terms) -> Amount | None:
    """The one rate that a price bears on the whole sheet; None if each day has its own."""
    return sheet.vat or period_vat(tariff, terms, sheet.until)


def sheet_figures(pricer: Pricer, sheet: SheetEntry) -> Figures:
    tariff = pricer.tariff
    if sheet.until:
        held_back = (first_held_back(pricer, sheet, price) for price in tariff.prices.values())
        last = min([sheet.until, *(day - ONE_DAY for day in held_back if day)])
        price_periods = price_periods_in(pricer, Period(sheet.stand, last), sheet.vat)
        until: date | None = last
    else:
        pricer.prices_on(sheet.stand)  # raises the problems of all prices together
        price_periods = []
        unshown = [tariff.until + ONE_DAY] if tariff.until else []
        for price in tariff.prices.values():
            shown, change = _shown_periods(pricer, price, sheet)
            price_periods += shown
            unshown += [change] if change else []
        until = min(unshown) - ONE_DAY if unshown else None
    if not price_periods:
        message = _("No price applies on {stand}, so the sheet would be empty.", stand=sheet.stand)
        raise ContentError.at(sheet.location, message, _("Check its date and the prices' 'from'."))
    return Figures(
        tariff.id,
        sheet.stand,
        until,
        tuple(price_periods),
        bool(sheet.until),
        tariff.seasonal_shares,
        tariff.vat_for_period,
    )


def _shown_periods(
    pricer: Pricer, price: Price, sheet: SheetEntry
) -> tuple[list[PricePeriod], date | None]:
    """The periods that the sheet shows of a price, and the first change that it does not show.

    It shows the price on its date and, for a fixed price, the next one unless it is held back.
    """

    def price_period(day: date) -> PricePeriod:
        following = pricer.next_change(price, day, with_vat=False, vat=sheet.vat)
        values = pricer.values(applying(price, day), day, sheet.vat)
        return PricePeriod(day, following - ONE_DAY if following else None, values)

    def is_fixed(day: date) -> bool:
        all_terms = applying(price, day)
        return bool(all_terms) and all(terms.formula is None for terms in all_terms)

    def unshown_change(day: date) -> date | None:
        """The next change, passing over a change to the VAT rate that the sheet itself states."""
        change = pricer.next_change(price, day)
        if change and change != pricer.next_change(price, day, with_vat=False, vat=sheet.vat):
            taxed = (terms.vat for terms in applying(price, change) if terms.vat.kind != "none")
            if all(vat_on(rule, change) == sheet.vat for rule in taxed):
                return pricer.next_change(price, change)
        return change

    change = unshown_change(sheet.stand)
    if not applying(price, sheet.stand):
        return [], change
    shown = [price_period(sheet.stand)]
    coming = shown[0].last + ONE_DAY if shown[0].last else None
    if coming and is_fixed(sheet.stand) and is_fixed(coming):
        shown.append(price_period(coming))
        vat_changes = (next_vat_change(t.vat, sheet.stand) for t in applying(price, sheet.stand))
        changes = [
            *(day for day in vat_changes if day != coming),
            pricer.next_change(price, coming),
        ]
        change = min((day for day in changes if day), default=None)
        now, then = ([(v.rows, v.billing) for v in period.values] for period in shown)
        if now == then:
            shown = [replace(shown[0], last=shown[1].last)]  # only its wording changes
        elif is_held_back(pricer, sheet, price, coming):
            return shown[:1], unshown_change(sheet.stand)
    return shown, change


def unmet_expectations(figures: Figures, sheet: SheetEntry) -> list[Problem]:
    """Compares `expect` with the prices on the sheet's date, symbol in its own unit."""
    values = {value.label: value for value in reversed(figures.all_values())}
    problems = []
    for expected in sheet.expect:
        label = price_label(expected.price, expected.variant)
        if label not in values:
            message = _(
                "The sheet of {stand} has no price {label}.", stand=sheet.stand, label=quoted(label)
            )
            problems.append(Problem(expected.location, message, suggestion(label, values)))
            continue
        computed: Amount = getattr(values[label], expected.figure)
        if computed.value != expected.amount.value:
            problems.append(
                Problem(
                    expected.location,
                    _(
                        "The net price of {label} on {stand} is {computed} {unit}, but {expected} "
                        "is expected.",
                        label=label,
                        stand=sheet.stand,
                        computed=computed,
                        unit=values[label].unit,
                        expected=expected.amount,
                    )
                    if expected.figure == "net"
                    else _(
                        "The gross price of {label} on {stand} is {computed} {unit}, but "
                        "{expected} is expected.",
                        label=label,
                        stand=sheet.stand,
                        computed=computed,
                        unit=values[label].unit,
                        expected=expected.amount,
                    ),
                    _("The worked calculation shows which is right."),
                    needs="explanation",
                    details={
                        "tariff": figures.tariff,
                        "price": expected.price,
                        "date": str(sheet.stand),
                    },
                )
            )
    return problems


def withholding_quotes(figures: Figures, is_withheld: Callable[[str], bool]) -> Figures:
    """Remove the daily quotes behind the means of the indices that `is_withheld` names."""

    def of_input(symbol: Input) -> Input:
        if symbol.reading and symbol.reading.method == "days" and is_withheld(symbol.reading.index):
            return replace(symbol, reading=replace(symbol.reading, observations=()))
        return symbol

    def of_value(value: PriceValue) -> PriceValue:
        if value.calculation is None:
            return value
        inputs = tuple(map(of_input, value.inputs))
        return replace(value, calculation=replace(value.calculation, inputs=inputs))

    price_periods = (replace(s, values=tuple(map(of_value, s.values))) for s in figures.stretches)
    return replace(figures, stretches=tuple(price_periods))
