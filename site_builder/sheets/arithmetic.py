"""Short worked rows outside a clause: VAT, a second unit, a share of a year, a total."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.expression import Name
from site_builder.model.rounding import Rule
from site_builder.model.units import PER_KWH, conversion_factor, converted, is_per_energy
from site_builder.pricing.billing.per_kwh import row_per_kwh
from site_builder.pricing.results import PriceValue, Row
from site_builder.pricing.vat import gross_rule, taxed_amount, vat_factor
from site_builder.sheets import german
from site_builder.sheets import typesetting as math
from site_builder.sheets.document import Line, WorkedRow
from site_builder.sheets.reduction import Shown, shown
from site_builder.sheets.typesetting import Tokens


def before_rounding(value: Fraction, rule: Rule, times: Fraction = Fraction(1)) -> Shown:
    """Shorten a value for display, but only so far that, times `times`, it still rounds alike."""
    exact = Amount.exact(value)
    for places in range(rule[0].places + 2 if rule else 6, 17):
        short = shown(exact, places)
        if not rule or rule[0].apply(short.amount.value * times) == rule[0].apply(value * times):
            return short
    return Shown(exact)


def number_line(value: Shown) -> Line:
    return Line("≈" if value.shortened else "=", tuple(math.number(value.amount)))


def finished(lines: Sequence[Line], value: Fraction, rule: Rule, unit: str) -> tuple[Line, ...]:
    """Complete lines that end in `value` with each stage of its rounding, and with the unit."""
    done = list(lines)
    for stage in rule:
        rounded = stage.apply(value)
        if rounded.value == value:  # nothing is lost, so only the places change
            done[-1] = replace(done[-1], tokens=tuple(math.number(rounded)))
        else:
            done.append(Line("→", tuple(math.number(rounded))))
        value = rounded.value
    done[-1] = Line(done[-1].relation, (*done[-1].tokens, *math.unit(unit)), result=True)
    return tuple(done)


def computed(steps: Sequence[Tokens], value: Fraction, rule: Rule, unit: str) -> tuple[Line, ...]:
    """Steps, result and rounding, as in `105,84 × 1,19 = 125,9496 → 125,95 €/MWh`."""
    lines = [Line("=" if n else "", tuple(step)) for n, step in enumerate(steps)]
    return finished([*lines, number_line(before_rounding(value, rule))], value, rule, unit)


def times_vat(tokens: Tokens, percent: Amount) -> Tokens:
    return [*tokens, math.operator("×"), *math.number(Amount.exact(vat_factor(percent), 2))]


def shown_rows(value: PriceValue) -> list[Row]:
    """The price in each of its units. A price for energy leads with ct/kWh (PAngV § 14)."""
    others = [row for row in value.rows if row.unit != PER_KWH]
    return [row_per_kwh(value), *others] if is_per_energy(value.unit) else others


def gross_rows(value: PriceValue) -> list[WorkedRow]:
    """Net × VAT = gross, in the price's own unit and then in each other."""
    rows = []
    for row in sorted(shown_rows(value), key=lambda row: row.unit != value.unit):
        factor = conversion_factor(value.unit, row.unit) or Fraction(1)
        if row.unit != value.unit:
            rows.append(_conversion_row(value, row, factor))
        rows.append(_gross_row(value, row.unit, factor))
    return rows


def scaled(tokens: Tokens, factor: Fraction) -> Tokens:
    sign, by = ("÷", 1 / factor) if factor < 1 else ("×", factor)
    return [*tokens, math.operator(sign), *math.operand(Amount.exact(by))]


def _conversion_row(value: PriceValue, row: Row, factor: Fraction) -> WorkedRow:
    step, exact = scaled(math.operand(value.net), factor), converted(value.net, factor)
    if exact.places is None:
        lines = computed([step], exact.value, value.rules.net, row.unit)
    else:
        lines = finished(
            [Line("", tuple(step)), number_line(Shown(exact))], exact.value, (), row.unit
        )
    note = german.unusual_roundings(value.rules.net) if exact.places is None else ""
    return WorkedRow(lines, german.with_note(f"netto in {german.unit(row.unit)}", note))


def _gross_row(value: PriceValue, unit: str, factor: Fraction) -> WorkedRow:
    exact = value.calculation.exact if value.calculation else value.net
    taxed = taxed_amount(value.net, exact, factor, value.rules)
    rule, vat = gross_rule(value.rules, unit, value.unit), vat_factor(value.vat_percent)
    label = f"brutto, mit {german.percent(value.vat_percent)} USt."
    if unit != value.unit:
        label = f"brutto in {german.unit(unit)}"
    start = Shown(taxed)
    if value.rules.gross_from == "exact" and value.calculation:
        start, label = before_rounding(taxed.value, rule, vat), f"{label}, vom ungerundeten Wert"
    product = start.amount.value * vat
    lines = computed(
        [times_vat(math.operand(start.amount), value.vat_percent)], product, rule, unit
    )
    label = german.with_note(label, german.unusual_roundings(rule))
    if start.shortened:
        subject = replace(math.symbol(Name(value.id)), subscript="brutto")
        return WorkedRow((replace(lines[0], relation="≈"), *lines[1:]), label, subject)
    return WorkedRow(lines, label)
