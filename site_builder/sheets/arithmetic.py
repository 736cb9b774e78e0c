"""Short worked rows outside a clause: VAT, a second unit, a share of a year, a total."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from site_builder.model.amounts import Amount, places_needed
from site_builder.model.expression import Name
from site_builder.model.rounding import Rule
from site_builder.model.units import PER_KWH, converted, is_per_energy
from site_builder.pricing.billing.per_kwh import row_per_kwh
from site_builder.pricing.results import PriceValue, Row
from site_builder.pricing.rows import Rows
from site_builder.pricing.vat import vat_factor
from site_builder.sheets import german
from site_builder.sheets import typesetting as math
from site_builder.sheets.document import Line, WorkedRow
from site_builder.sheets.reduction import Shown, shown
from site_builder.sheets.typesetting import Tokens

_UNROUNDED = "vom ungerundeten Wert"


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
    """Work out gross from net, or net from an agreed gross, and then both in each other unit."""
    if value.is_percentage:
        return []
    rows = Rows.of(value)
    worked = [_net_row(rows, value.gross) if value.agreed_gross else _gross_row(value, value.unit)]
    for unit in (row.unit for row in shown_rows(value) if row.unit != value.unit):
        worked.append(
            _converted_row(value, "netto", rows.net_source(unit), rows.net_rule(unit), unit)
        )
        if value.agreed_gross:
            worked.append(_converted_row(value, "brutto", value.gross, rows.gross_rule(unit), unit))
        else:
            worked.append(_gross_row(value, unit))
    return worked


def scaled(tokens: Tokens, factor: Fraction) -> Tokens:
    """Multiply or divide, whichever can be written with a decimal: `÷ 12`, `× 0,36`, `÷ 0,36`."""
    can_multiply, can_divide = (places_needed(by) is not None for by in (factor, 1 / factor))
    divides = can_divide and (factor < 1 or not can_multiply)
    sign, by = ("÷", 1 / factor) if divides else ("×", factor)
    return [*tokens, math.operator(sign), *math.operand(Amount.exact(by))]


def _net_row(rows: Rows, gross: Amount) -> WorkedRow:
    factor = math.number(Amount.exact(vat_factor(rows.vat_percent), 2))
    step = [*math.operand(gross), math.operator("÷"), *factor]
    label = f"netto, ohne {german.percent(rows.vat_percent)} USt."
    return WorkedRow(
        computed([step], rows.exact.value, rows.rules.net, rows.unit),
        german.with_note(label, german.unusual_roundings(rows.rules.net)),
    )


def _converted_row(
    value: PriceValue, kind: str, source: Amount, rule: Rule, unit: str
) -> WorkedRow:
    factor, label = Rows.of(value).factor(unit), f"{kind} in {german.unit(unit)}"
    start = Shown(source)
    if kind == "netto" and source.value != value.net.value:
        start, label = before_rounding(source.value, rule, factor), f"{label}, {_UNROUNDED}"
    step, result = scaled(math.operand(start.amount), factor), converted(start.amount, factor)
    if rule:
        lines = computed([step], result.value, rule, unit)
    else:
        lines = finished(
            [Line("", tuple(step)), number_line(Shown(result))], result.value, (), unit
        )
    return _labelled(
        value, kind, start, lines, german.with_note(label, german.unusual_roundings(rule))
    )


def _gross_row(value: PriceValue, unit: str) -> WorkedRow:
    rows = Rows.of(value)
    taxed, rule, vat = rows.taxed(unit), rows.gross_rule(unit), vat_factor(value.vat_percent)
    label = f"brutto, mit {german.percent(value.vat_percent)} USt."
    if unit != value.unit:
        label = f"brutto in {german.unit(unit)}"
    start = Shown(taxed)
    if value.rules.gross_from == "exact" and (value.calculation or taxed != rows.row(unit).net):
        start, label = before_rounding(taxed.value, rule, vat), f"{label}, {_UNROUNDED}"
    step = times_vat(math.operand(start.amount), value.vat_percent)
    lines = computed([step], start.amount.value * vat, rule, unit)
    return _labelled(
        value, "brutto", start, lines, german.with_note(label, german.unusual_roundings(rule))
    )


def _labelled(
    value: PriceValue, kind: str, start: Shown, lines: tuple[Line, ...], label: str
) -> WorkedRow:
    """A row that starts from a shortened value gets a subject, so that it can begin with `≈`."""
    if not start.shortened:
        return WorkedRow(lines, label)
    subject = replace(math.symbol(Name(value.id)), subscript=kind)
    return WorkedRow((replace(lines[0], relation="≈"), *lines[1:]), label, subject)
