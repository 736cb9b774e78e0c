"""The section that works out each price."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from site_builder.model.addresses import slug
from site_builder.model.periods import Period
from site_builder.pricing.billing.yearly import yearly_shares
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue
from site_builder.sheets import german, labels, pro_rata, totals
from site_builder.sheets.arithmetic import gross_rows
from site_builder.sheets.derivation import Case, Derivation, group_by_shared_lines, scope_label
from site_builder.sheets.document import Block, Paragraph, Section, WorkedRow, Working
from site_builder.sheets.fuel_share import weight_sentence

_HOW_TO_READ = (
    "Sie können jede Zeile mit dem Taschenrechner nachrechnen. Gerundet wird nur, wo es "
    "dabeisteht oder ein Pfeil (→) es zeigt; ohne weitere Angabe kaufmännisch. "
    "Das Zeichen ≈ heißt: Ein Wert ist nur für die Anzeige gekürzt."
)


def calculation_section(
    figures: Figures, with_periods: bool, explained_changes: Collection[str]
) -> Section | None:
    """Work out each price, and the total per kWh.

    Prices in `explained_changes` get no fuel weight here, as the section on changes prints it.
    """
    parts = []
    for number, (price, price_periods) in enumerate(figures.by_price().items(), 1):
        anchor = f"rechnung-{number}-{slug(price)}"
        blocks: list[Block] = []
        for part, (scope, own) in enumerate(derivations(price_periods, with_periods), 1):
            blocks += [Section(f"{anchor}-{part}", scope, tuple(own))] if scope else own
        first = price_periods[0].values[0]
        cases = _labelled_values(price_periods)
        if blocks and price not in explained_changes and (weight := weight_sentence(cases)):
            blocks.append(Paragraph(weight, small=True))
        blocks += _fixed_price_working(price_periods)
        if shares := yearly_shares(figures, price_periods):
            blocks.append(pro_rata.shares_working(shares.values()))
        if blocks:
            title = f"{first.reference}: {first.name}" if first.reference else first.name
            parts.append(Section(anchor, title, tuple(blocks), _valid_from(price_periods)))
    if found := totals.sheet_totals(figures):
        by_period = len({total.first for total in found}) > 1
        rows = []
        for total in found:
            when = german.days(total.first, total.last) if by_period else ""
            case = german.with_note(when, total.label)
            label = german.with_note(case, "brutto") if total.percentage_rows or not case else case
            rows += [
                replace(r, label=german.with_note(case, r.label)) for r in total.percentage_rows
            ]
            rows.append(replace(total.working, label=german.with_note(label, total.working.label)))
        parts.append(
            Section(
                "rechnung-gesamt", totals.NAME, (Working(tuple(rows)),), totals.common_parts(found)
            )
        )
    if not parts:
        return None
    return Section(
        "rechnung", "So werden die Preise berechnet", (Paragraph(_HOW_TO_READ, small=True), *parts)
    )


def _fixed_price_working(price_periods: Sequence[PricePeriod]) -> list[Working]:
    """Work out fixed prices that are agreed gross, or have a second unit with its own rounding."""
    rows: list[WorkedRow] = []
    for period in price_periods:
        when = german.days(period.first, period.last) if len(price_periods) > 1 else ""
        for value in period.values:
            if not value.calculation and (value.agreed_gross or value.unit_roundings):
                case = german.with_note(when, labels.variant(value, period.values))
                first, *others = gross_rows(value)
                label = german.with_note(case, first.label)
                rows += [replace(first, label=label, begins_case=bool(case)), *others]
    agreed = all(value.agreed_gross for period in price_periods for value in period.values)
    caption = "Vom vereinbarten Bruttopreis zum Nettopreis" if agreed else "Rechnung zum Festpreis"
    return [Working(tuple(rows), caption)] if rows else []


def _labelled_values(periods: Sequence[PricePeriod]) -> Iterator[tuple[str, PriceValue]]:
    for period in periods:
        when = german.days(period.first, period.last) if len(periods) > 1 else ""
        for case in _cases(period):
            yield german.with_note(when, case.label), case.value


def _valid_from(price_periods: Sequence[PricePeriod]) -> str:
    days = {value.since for price_period in price_periods for value in price_period.values}
    since = days.pop() if len(days) == 1 else None
    return f"gültig ab {german.day(since)}" if since and len(price_periods) == 1 else ""


def derivations(
    price_periods: Sequence[PricePeriod], with_periods: bool
) -> list[tuple[str, list[Block]]]:
    """Return the derivations of one price, each with a label for the variants or periods it covers.

    The label is empty if a derivation covers all. Variants share their lines within a period.
    If the price has no variants, its periods share theirs.
    """
    groups = []
    if any(value.variant for period in price_periods for value in period.values):
        merged = _merge_vat_periods(price_periods)
        for period, cases in merged:
            when = german.days(period.first, period.last) if len(merged) > 1 else ""
            for group in group_by_shared_lines(cases):
                which = scope_label(group) if len(group) < len(period.values) else ""
                groups.append((german.with_note(when, which), group))
    else:
        dated = []
        for period in price_periods:
            label = german.days(period.first, period.last)
            days = Period(period.first, period.last or period.first)
            dated += [replace(case, label=label, period=days) for case in _cases(period)]
        for group in group_by_shared_lines(dated):
            groups.append((scope_label(group) if len(group) < len(price_periods) else "", group))
    return [(scope, Derivation(group).blocks(with_periods)) for scope, group in groups]


def _cases(period: PricePeriod) -> list[Case]:
    return [
        Case(labels.variant(value, period.values), value, value.calculation)
        for value in period.values
        if value.calculation
    ]


def _merge_vat_periods(periods: Sequence[PricePeriod]) -> list[tuple[PricePeriod, list[Case]]]:
    """Merge periods that differ only in VAT: they need more gross lines, but one derivation."""

    def net_parts(cases: list[Case]) -> list[object]:
        return [(case.label, case.calculation, case.value.rules) for case in cases]

    merged: list[tuple[PricePeriod, list[Case]]] = []
    for period in periods:
        cases = _cases(period)
        if merged and net_parts(cases) == net_parts(merged[-1][1]):
            start, earlier = merged.pop()
            cases = [
                replace(old, later_vat_values=(*old.later_vat_values, new.value))
                for old, new in zip(earlier, cases, strict=True)
            ]
            period = replace(start, last=period.last)
        merged.append((period, cases))
    return merged
