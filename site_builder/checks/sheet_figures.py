"""Checks the figures of one sheet: expected prices, VAT and shares of a year."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import ComputedSheet
from site_builder.language import _, ngettext
from site_builder.model.periods import ONE_DAY, Period, add_months
from site_builder.model.problems import NOWHERE, ContentError
from site_builder.model.tariff import VatKind, VatRule
from site_builder.model.units import meaning
from site_builder.pricing.billing.shares import time_share, time_share_parts
from site_builder.pricing.figures import unmet_expectations
from site_builder.pricing.results import PriceValue
from site_builder.pricing.vat import next_vat_change, vat_on


def expect_mismatch(sheet: ComputedSheet) -> Iterator[Fault]:
    for problem in unmet_expectations(sheet.figures, sheet.entry):
        yield Fault.of(problem)


def vat_not_statutory(sheet: ComputedSheet) -> Iterator[Fault]:
    prices = sheet.prices
    for price_period in sheet.figures.stretches:
        last = min(price_period.last or date.max, sheet.figures.until or date.max)
        for value in (value for value in price_period.values if not value.is_percentage):
            terms = prices.terms(value, price_period.first)
            kinds = _lawful_vat_kinds(value, terms.vat.kind if terms else None)
            rules = [VatRule(NOWHERE, kind) for kind in kinds]
            where = terms.vat.location if terms and not sheet.entry.vat else sheet.entry.location
            day: date | None = price_period.first
            if sheet.figures.lists_periods and sheet.figures.vat_for_period == "last-day":
                day = last = sheet.figures.until or last
            with suppress(ContentError):  # no statutory rate is known that far back
                while day and day <= max(last, price_period.first):
                    rates = [vat_on(rule, day) for rule in rules]
                    following = next_vat_change(rules[0], day)
                    if all(rate.value != value.vat_percent.value for rate in rates):
                        facts = {"applied": value.vat_percent, "day": day, "rate": rates[0]}
                        yield Fault(
                            where,
                            _(
                                "{applied} % VAT is applied on {day}, when the statutory rate is "
                                "{rate} % (until {last}).",
                                last=following - ONE_DAY,
                                **facts,
                            )
                            if following
                            else _(
                                "{applied} % VAT is applied on {day}, when the statutory rate is "
                                "{rate} %.",
                                **facts,
                            ),
                            _(
                                "Remove 'vat' to apply the statutory rate of each day, or waive "
                                "this if the rate is meant."
                            ),
                            subject=str(value.vat_percent),
                        )
                    day = following


def _lawful_vat_kinds(value: PriceValue, stated: VatKind | None) -> list[VatKind]:
    """Return the permitted kinds of VAT: heat has one, but services and fees may have others."""
    meant = meaning(value.unit)
    if value.billing.billed != "true":
        return [stated] if stated else ["heat", "standard", "reduced", "none"]
    is_heat = meant is not None and meant.per is not None
    return ["standard"] if stated == "standard" and not is_heat else ["heat"]


def pro_rata_not_one_year(sheet: ComputedSheet) -> Iterator[Fault]:
    if not sheet.figures.lists_periods:
        return
    by_label: dict[str, list[tuple[Period, PriceValue]]] = {}
    for price_period in sheet.figures.stretches:
        for value in price_period.values:
            meant = meaning(value.unit)
            if price_period.last and meant and meant.recurs and not value.billing.season:
                period = Period(price_period.first, price_period.last)
                by_label.setdefault(value.label, []).append((period, value))
    for parts in by_label.values():
        span, value = Period(parts[0][0].first, parts[-1][0].last), parts[0][1]
        years = (span.last + ONE_DAY).year - span.first.year
        unbroken = sum(period.days for period, _ in parts) == span.days
        if not unbroken or add_months(span.first, 12 * years) != span.last + ONE_DAY:
            continue
        if (total := sum(time_share(p, v.billing.pro_rata) for p, v in parts)) != years:
            shares = (share for p, v in parts for share in time_share_parts(p, v.billing.pro_rata))
            rule = "days" if (span.first.month, span.first.day) == (1, 1) else "months"
            added = " + ".join(f"{count}/{out_of}" for count, out_of in shares)
            facts = {"price": value.id, "first": span.first, "last": span.last, "shares": added}
            yield Fault(
                sheet.prices.line_of("pro_rata", value, span.first),
                ngettext(
                    "The shares of {price} from {first} to {last} are {shares}, which is more than "
                    "one year.",
                    "The shares of {price} from {first} to {last} are {shares}, which is more than "
                    "{count} years.",
                    years,
                    **facts,
                )
                if total > years
                else ngettext(
                    "The shares of {price} from {first} to {last} are {shares}, which is less than "
                    "one year.",
                    "The shares of {price} from {first} to {last} are {shares}, which is less than "
                    "{count} years.",
                    years,
                    **facts,
                ),
                _(
                    "Use 'pro_rata: {rule}', or waive this if the contract counts this way.",
                    rule=rule,
                ),
            )
