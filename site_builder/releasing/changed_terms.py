"""Compares today's terms of a price with those that a released sheet was computed with."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import fields
from datetime import date

from site_builder.formula.parser import parse
from site_builder.formula.printer import to_text
from site_builder.language import _, ngettext
from site_builder.model.amounts import Amount
from site_builder.model.index import Index
from site_builder.model.problems import ContentError, Location, quoted
from site_builder.model.rounding import Rounding
from site_builder.model.schedule import Postponement
from site_builder.model.symbol import Formula
from site_builder.model.tariff import SheetEntry, Tariff, Terms, UnitRounding
from site_builder.model.units import Quantity
from site_builder.pricing.figures import sheet_vat
from site_builder.pricing.results import Input, PriceValue
from site_builder.pricing.vat import rate_for
from site_builder.releasing.changed_readings import Difference, reading_differences


def setting_differences(old: PriceValue, terms: Terms) -> Iterator[Difference]:
    def line_of(key: str) -> Location:
        return terms.lines.get(key, terms.location)

    if old.calculation and terms.formula:
        yield from _formula_difference(old.calculation.formula, terms.formula, old.id)
    elif (
        old.calculation
        or _comparable(terms.gross if old.agreed_gross else terms.net)
        != (old.gross if old.agreed_gross else old.net).value
    ):
        before = _("{gross} gross", gross=old.gross) if old.agreed_gross else str(old.net)
        now = _("{gross} gross", gross=terms.gross) if terms.gross else str(terms.net)
        yield (
            line_of("formula" if terms.formula else "gross" if terms.gross else "net"),
            _("the price {old}", old=old.label),
            quoted(old.calculation.formula) if old.calculation else before,
            quoted(terms.formula.text) if terms.formula else now,
        )
    if old.unit != terms.unit:
        yield line_of("unit"), _("the unit of {old}", old=old.id), old.unit, terms.unit
    for key in (field.name for field in fields(old.rules)):
        before, now = _describe(getattr(old.rules, key)), _describe(getattr(terms.round, key))
        if before != now and (
            old.calculation or key.startswith("net" if old.agreed_gross else "gross")
        ):
            yield (
                line_of("round"),
                _("the rounding '{key}' of {old}", key=key, old=old.id),
                before,
                now,
            )
    for unit in (row.unit for row in old.rows if row.unit in terms.also):
        before, now = (_describe_unit(unit, own.unit_roundings) for own in (old, terms))
        if before != now:
            yield (
                line_of("also"),
                _("the rounding of {old} in {unit}", old=old.id, unit=unit),
                before,
                now,
            )
    for key in (field.name for field in fields(old.billing) if field.compare):
        stored, stated = getattr(old.billing, key), getattr(terms.billing, key)
        follows_unit = old.unit != terms.unit and key not in terms.lines
        if _comparable(stored) != _comparable(stated) and not follows_unit:
            yield (
                line_of(key),
                _("'{key}' of {old}", key=key, old=old.label),
                _describe(stored),
                _describe(stated),
            )


def postponement_differences(
    old: PriceValue, now: Iterable[Postponement], until: date, where: Location
) -> Iterator[Difference]:
    """Compare the postponements that are due by `until`."""
    before, after = ({(e.due, e.symbol): e for e in entries} for entries in (old.postponed, now))
    for key in sorted(before.keys() | after.keys()):
        if key[0] <= until and before.get(key) != after.get(key):
            yield (
                after[key].location if key in after else where,
                _("the adjustment of {key} on {day}", key=key[1] or old.id, day=key[0]),
                _describe_postponement(before.get(key)),
                _describe_postponement(after.get(key)),
            )


def vat_difference(
    old: PriceValue, tariff: Tariff, terms: Terms, day: date, entry: SheetEntry
) -> Iterator[Difference]:
    with suppress(ContentError):  # reported as a price that can no longer be computed
        of_sheet = entry.vat if terms.vat.kind != "none" else None
        percent = rate_for(terms.vat, day, sheet_vat(tariff, entry, terms))
        if percent.value != old.vat_percent.value:
            where = entry.location if of_sheet or "vat" not in terms.lines else terms.lines["vat"]
            yield where, _("the VAT rate"), f"{old.vat_percent} %", f"{percent} %"


def input_differences(
    old: PriceValue, terms: Terms, new: PriceValue | None, indices: Mapping[str, Index]
) -> Iterator[Difference]:
    """Compare each symbol of a price. Without `new` (not computable), compare what is stated."""
    computed = {used.key: used for used in new.inputs} if new else {}
    for used in old.inputs:
        now, symbol = computed.get(used.key), terms.symbols.get(used.key)
        if used.reading:
            yield from reading_differences(used.reading, now, indices, terms.location)
        if used.formula and symbol and symbol.formula:
            yield from _formula_difference(used.formula, symbol.formula, used.key)
        elif now and (now.kind != used.kind or used.kind in ("constant", "previous", "year")):
            where = now.location if now.location.file else terms.location
            yield from _number_difference(used, now.start, where)
        elif not now and symbol and symbol.value and used.kind == "constant":
            yield from _number_difference(used, symbol.value, symbol.location)
        if now and symbol:
            yield from _step_differences(used, now, indices)


def _number_difference(old: Input, now: Amount, where: Location) -> Iterator[Difference]:
    if now.value != old.start.value:
        before, after = (
            f"{Amount.exact(n.value * 100)} %" if old.percent else str(n) for n in (old.start, now)
        )
        yield where, old.key, before, after


def _formula_difference(old: str, now: Formula, name: str) -> Iterator[Difference]:
    if old != now.text and to_text(parse(old)) != to_text(now.tree):
        before, after = (f"'{' '.join(text.split())}'" for text in (old, now.text))
        yield now.location, _("the formula of {name}", name=name), before, after


def _step_differences(old: Input, now: Input, indices: Mapping[str, Index]) -> Iterator[Difference]:
    before, after = ({s.base: s.factor for s in used.steps if s.base} for used in (old, now))
    bases = {base.year: base for base in indices[now.index].bases} if now.index in indices else {}
    for year in sorted(before.keys() | after.keys()):
        if _comparable(before.get(year)) != _comparable(after.get(year)):
            where = (
                bases[year].series.location if year in before and year in after else now.location
            )
            what = _("the factor that takes {key} to the base {year}", key=old.key, year=year)
            yield where, what, _describe(before.get(year)), _describe(after.get(year))
    stages = [
        _describe_rounding(s.rounding for s in used.steps if s.rounding) for used in (old, now)
    ]
    if stages[0] != stages[1] and before.keys() == after.keys():
        yield now.location, _("the rounding of {key}", key=old.key), stages[0], stages[1]
    if old.unit and now.unit and old.unit != now.unit:
        yield now.location, _("the unit of {key}", key=old.key), old.unit, now.unit


def _comparable(setting: object) -> object:
    """Return a setting's value regardless of its spelling, so that 2.50 equals 2.5."""
    if isinstance(setting, Quantity):
        return setting.measure, setting.size
    return setting.value if isinstance(setting, Amount) else setting


def _describe(setting: object) -> str:
    if isinstance(setting, tuple) and setting:
        is_rule = isinstance(setting[0], Rounding)
        return _describe_rounding(setting) if is_rule else ", ".join(map(str, setting))
    return str(setting or _("not set"))


def _describe_postponement(entry: Postponement | None) -> str:
    if entry is None:
        return _("'on time'")
    return _("'postponed to {applied}'", applied=entry.applied) if entry.applied else _("'waived'")


def _describe_unit(unit: str, roundings: Iterable[UnitRounding]) -> str:
    own = next((rounding for rounding in roundings if rounding.unit == unit), UnitRounding(unit))
    parts = [_("net {net}", net=_describe(own.net))] if own.net else []
    parts += [_("gross {gross}", gross=_describe(own.gross))] if own.gross else []
    parts += [_("net from the exact price")] if own.net_from == "exact" else []
    return _(" and ").join(parts) or _("not set")


def _describe_rounding(rule: Iterable[Rounding]) -> str:
    stages = (
        _("steps of {step} ({mode})", step=stage.step, mode=stage.mode)
        if stage.step
        else ngettext(
            "{count} places ({mode})", "{count} places ({mode})", stage.places, mode=stage.mode
        )
        for stage in rule
    )
    return _(", then ").join(stages) or _("not set")
