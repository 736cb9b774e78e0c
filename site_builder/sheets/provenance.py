"""Where a value comes from, in words: its window, its months, its source and its conversions."""

from fractions import Fraction
from itertools import groupby

from site_builder.model.amounts import Amount
from site_builder.model.index import Observation, Source
from site_builder.pricing.results import Input, Reading, Step
from site_builder.sheets import german
from site_builder.sheets.arithmetic import before_rounding
from site_builder.sheets.reduction import Shown, shown


def window(reading: Reading) -> str:
    """Generated from the rule, so it cannot disagree with the value."""
    if reading.method == "in_force":
        return f"gültig ab {german.day(reading.observations[0].period.first)}"
    if reading.method == "period":
        period = reading.observations[0].period
        lead = {"day": "Wert vom", "quarter": "Wert für das"}.get(period.kind, "Wert für")
        return f"{lead} {german.period(period)}"
    one_month = reading.window.month_count == 1
    span = german.month(reading.window.first) if one_month else german.months(reading.window)
    if reading.method == "days":
        return f"Mittelwert {span} aus {reading.count} Tageswerten"
    if one_month:
        return f"Wert für {span}"
    return f"gewichteter Mittelwert {span}" if reading.weights else f"Mittelwert {span}"


def short_window(reading: Reading) -> str:
    if reading.method == "in_force":
        return f"ab {german.short_day(reading.observations[0].period.first)}"
    at_one_day = reading.method == "period"
    return german.short_period(reading.observations[0].period if at_one_day else reading.window)


def unit_or_base(unit: str, base: int | None) -> str:
    """An index's unit is its base year, as the statistical offices print it."""
    return f"{base}{german.NBSP}={german.NBSP}100" if base else german.unit(unit)


def source(origin: Source) -> str:
    parts = (
        origin.publisher,
        origin.table and f"Tabelle {origin.table}",
        origin.code and f"Code {origin.code}",
    )
    return ", ".join(filter(None, parts))


def details(each: Input, final: Shown) -> tuple[str, ...]:
    """The small print under a symbol's name. `final` is its value as the worked lines use it."""
    facts, reading = [], each.reading
    if reading:
        facts += [window(reading), f"Produkt {reading.product}" if reading.product else ""]
    elif each.day and each.kind == "previous":
        facts.append(f"Wert am {german.day(each.day)}, vor dieser Anpassung")
    elif each.day:
        facts.append(f"Wert für {each.day.year}")
    elif each.kind == "price":
        facts.append("Nettopreis")
    elif each.formula:
        facts.append("wird unten berechnet")
    if reading:
        facts.append("vorläufig" if reading.provisional else "")
        facts.append(f"Quelle: {reading.source.publisher}" if reading.source.publisher else "")
    lines = [german.capitalised(" · ".join(filter(None, facts)))]
    if not each.formula:
        lines += _arithmetic(each, final)
    return tuple(filter(None, lines))


def _arithmetic(each: Input, final: Shown) -> list[str]:
    amounts = [each.start, *(step.result for step in each.steps)]
    printed = [_printed(amount, each.steps[n:]) for n, amount in enumerate(amounts[:-1])] + [final]
    lines, on_each_base = [], []
    if (reading := each.reading) and reading.count > 1 and reading.observations:
        lines.append(f"{_parts(reading)}. {_mean(reading)} {_equals(printed[0])}")
    for step, before, after in zip(each.steps, printed, printed[1:], strict=False):
        start = before.text
        if step.base and step.factor:
            on_each_base.append(start)
            old = f" (Basis {each.start_base})" if len(on_each_base) == 1 else ""
            factor = german.number(step.factor)
            lines.append(f"Auf Basis {step.base}: {start}{old} × {factor} {_equals(after)}")
        elif step.unit:
            old, new = german.unit(each.start_unit), german.unit(step.unit)
            lines.append(f"Umgerechnet: {start} {old} {_equals(after)} {new}")
        elif step.rounding and (before.shortened or before.amount.value != after.amount.value):
            rounded = f"{german.rounding(step.rounding)} {after.text}"
            lines[-1:] = [f"{lines[-1] if lines else start}, {rounded}"]
    if len(on_each_base) > 1:
        lines.append(f"Umbasierung insgesamt: {' → '.join([*on_each_base, final.text])}")
    elif on_each_base:
        lines[-1] += f" ({on_each_base[0]} → {final.text})"
    return lines


def _printed(amount: Amount, following: tuple[Step, ...]) -> Shown:
    times = Fraction(1)
    for step in following:
        if step.rounding:
            short = before_rounding(amount.value, (step.rounding,), times)
            return short if short.shortened else Shown(amount)
        times *= step.factor.value if step.factor else 1
    return shown(amount, 8)


def _equals(value: Shown) -> str:
    return value.text if value.shortened else f"= {value.text}"


def _total(observations: list[Observation]) -> str:
    places = max(each.amount.places or 0 for each in observations)
    return german.number(Amount.exact(sum(each.amount.value for each in observations), places))


def _parts(reading: Reading) -> str:
    if reading.method == "days":
        by_month = groupby(reading.observations, lambda each: german.short_month(each.period.first))
        quotes = [(month, list(days)) for month, days in by_month]
        sums = (
            f"{month}: {_total(days)} ({german.day_count(len(days))})" for month, days in quotes
        )
        return f"Summen der Tageswerte, {'; '.join(sums)}"
    weights = [f"{german.NBSP}×{german.NBSP}{german.number(w)}" for w in reading.weights]
    return "; ".join(
        f"{_short_name(each)}:{german.NBSP}{german.number(each.amount)}{weight}"
        for each, weight in zip(reading.observations, weights or [""] * reading.count, strict=True)
    )


def _short_name(each: Observation) -> str:
    monthly = each.period.kind == "month"
    return german.short_month(each.period.first) if monthly else german.period(each.period)


def _mean(reading: Reading) -> str:
    if not reading.weights:
        return f"Summe {_total(list(reading.observations))} ÷ {reading.count}"
    weight = Amount.exact(sum(each.value for each in reading.weights))
    total = Amount.exact(reading.amount.value * weight.value)
    above, below = (
        f"({german.number(n)})" if n.places is None else german.number(n) for n in (total, weight)
    )
    return f"Summe {above} ÷ Summe der Gewichte {below}"
