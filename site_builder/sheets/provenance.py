"""Where a value comes from, in words: its window, its months and its conversions."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from site_builder.model.amounts import Amount, total
from site_builder.model.index import Observation, Source
from site_builder.model.periods import Period
from site_builder.pricing.results import Input, Reading, Step
from site_builder.sheets import german
from site_builder.sheets.arithmetic import before_rounding
from site_builder.sheets.reduction import Shown, shown


def window(reading: Reading) -> str:
    """Say which period a value is for. It is worded from the reading, so the two always agree."""
    if reading.method == "in_force":
        return f"gültig ab {german.day(reading.observations[0].period.first)}"
    if reading.method == "period":
        period = reading.observations[0].period
        lead = {"day": "Wert vom", "quarter": "Wert für das"}.get(period.kind, "Wert für")
        return f"{lead} {german.period(period)}"
    one_month = reading.window.month_count == 1
    span = german.month(reading.window.first) if one_month else german.months(reading.window)
    if reading.method == "days":
        mean = f"Mittelwert {span} aus {reading.count} Tageswerten"
        return mean if reading.count > 1 else f"einziger Tageswert für {span}"
    if one_month:
        return f"Wert für {span}"
    return f"gewichteter Mittelwert {span}" if reading.weights else f"Mittelwert {span}"


def is_own_mean(reading: Reading) -> bool:
    """Whether the utility worked out the value. Publishers state months, quarters and years."""
    is_published_period = reading.window.kind in ("day", "month", "quarter", "year")
    return reading.count > 1 or (reading.method == "stated" and not is_published_period)


def short_window(reading: Reading) -> str:
    if reading.method == "in_force":
        return f"ab {german.short_day(reading.observations[0].period.first)}"
    at_one_day = reading.method == "period"
    return german.short_period(reading.observations[0].period if at_one_day else reading.window)


def unit_or_base(unit: str, base: int | None) -> str:
    """Return `2020 = 100` for an index with a base year, or else the unit."""
    return f"{base}{german.NBSP}={german.NBSP}100" if base else german.unit(unit)


def source(origin: Source) -> str:
    parts = (
        origin.publisher,
        origin.table and f"Tabelle {origin.table}",
        origin.code and f"Code {origin.code}",
    )
    return ", ".join(filter(None, parts))


def details(symbol: Input, final: Shown) -> tuple[str, ...]:
    """Return the small print under a symbol's name. `final` is its value in the worked lines."""
    facts, reading = [], symbol.reading
    if reading:
        facts += [window(reading), f"Produkt {reading.product}" if reading.product else ""]
    elif symbol.day and symbol.kind == "previous":
        facts.append(f"Wert am {german.day(symbol.day)}, vor dieser Anpassung")
    elif symbol.day:
        facts.append(f"Wert für {symbol.day.year}")
    elif symbol.kind == "price":
        facts.append("Nettopreis")
    elif symbol.formula:
        facts.append("wird unten berechnet")
    facts.append("vorläufig" if symbol.provisional else "")
    lines = [german.capitalised(" · ".join(filter(None, facts)))]
    if not symbol.formula:
        lines += _steps_to_value(symbol, final)
    return tuple(filter(None, lines))


def _steps_to_value(symbol: Input, final: Shown) -> list[str]:
    amounts = [symbol.start, *(step.result for step in symbol.steps)]
    printed = [_intermediate(amount, symbol.steps[n:]) for n, amount in enumerate(amounts[:-1])] + [
        final
    ]
    lines, before_rebasing = [], []
    if (reading := symbol.reading) and reading.count > 1 and reading.observations:
        lines.append(
            f"{_listed_values(reading)}. {_mean_as_quotient(reading)} {_equals(printed[0])}"
        )
    for step, before, after in zip(symbol.steps, printed, printed[1:], strict=False):
        start = before.text
        if step.base and step.factor:
            before_rebasing.append(start)
            old = f" (Basis {symbol.start_base})" if len(before_rebasing) == 1 else ""
            factor = german.number(step.factor)
            lines.append(f"Auf Basis {step.base}: {start}{old} × {factor} {_equals(after)}")
        elif step.unit:
            old, new = german.unit(symbol.start_unit), german.unit(step.unit)
            lines.append(f"Umgerechnet: {start} {old} {_equals(after)} {new}")
        elif step.rounding and (before.shortened or before.amount.value != after.amount.value):
            rounded = f"{german.rounding(step.rounding)} {after.text}"
            lines[-1:] = [f"{lines[-1] if lines else start}, {rounded}"]
    if len(before_rebasing) > 1:
        lines.append(f"Umbasierung insgesamt: {' → '.join([*before_rebasing, final.text])}")
    elif before_rebasing:
        lines[-1] += f" ({before_rebasing[0]} → {final.text})"
    return lines


def _intermediate(amount: Amount, following: tuple[Step, ...]) -> Shown:
    """Show an amount with enough places that the `following` steps round it correctly."""
    times = Fraction(1)
    for step in following:
        if step.rounding:
            short = before_rounding(amount.value, (step.rounding,), times)
            return short if short.shortened else Shown(amount)
        times *= step.factor.value if step.factor else 1
    return shown(amount, 8)


def _equals(value: Shown) -> str:
    return value.text if value.shortened else f"= {value.text}"


def _total(observations: Sequence[Observation]) -> str:
    return german.number(total(observation.amount for observation in observations))


def _listed_values(reading: Reading) -> str:
    if reading.method == "days":
        by_month = groupby(reading.observations, lambda day: german.short_month(day.period.first))
        quotes = [(month, list(days)) for month, days in by_month]
        sums = (
            f"{month}: {_total(days)} ({german.day_count(len(days))})" for month, days in quotes
        )
        return f"Summen der Tageswerte, {'; '.join(sums)}"
    weights = [f"{german.NBSP}×{german.NBSP}{german.number(w)}" for w in reading.weights]
    return "; ".join(
        f"{_short_name(value.period)}:{german.NBSP}{german.number(value.amount)}{weight}"
        for value, weight in zip(reading.observations, weights or [""] * reading.count, strict=True)
    )


def _short_name(period: Period) -> str:
    return german.short_month(period.first) if period.kind == "month" else german.period(period)


def _mean_as_quotient(reading: Reading) -> str:
    if not reading.weights:
        return f"Summe {_total(reading.observations)} ÷ {reading.count}"
    weight = Amount.exact(sum(weight.value for weight in reading.weights))
    weighted = Amount.exact(reading.amount.value * weight.value)
    above, below = (
        f"({german.number(n)})" if n.places is None else german.number(n)
        for n in (weighted, weight)
    )
    return f"Summe {above} ÷ Summe der Gewichte {below}"
