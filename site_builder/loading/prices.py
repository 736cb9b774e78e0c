"""Resolves a price's keys, changes and variants into its versions."""

from bisect import insort
from dataclasses import replace
from datetime import date
from typing import Any, get_args

from site_builder.formula.structure import ratios
from site_builder.language import N_, _
from site_builder.loading.ambiguity import refuse_ambiguous_amounts
from site_builder.loading.fields import Entry, Fields, Reader
from site_builder.loading.overriding import VALUE_KEYS, has_value, overlay, without
from site_builder.loading.percentages import without_second_percent
from site_builder.loading.postponements import (
    delayed_start,
    postponements,
    symbol_with_postponements,
    with_postponements,
)
from site_builder.loading.symbols import formula_of, symbol_of
from site_builder.model.amounts import places_needed
from site_builder.model.expression import Name
from site_builder.model.problems import quoted
from site_builder.model.rounding import Rounding, RoundingRules, Rule, default_rule
from site_builder.model.symbol import Formula, Symbol
from site_builder.model.tariff import (
    Billing,
    Price,
    PriceVersion,
    Terms,
    UnitRounding,
    VatKind,
    VatRule,
    price_label,
)
from site_builder.model.units import PERCENT, is_percent, is_plain_fee, meaning, started_step

_KEYS_THAT_SET_THE_NET = (*VALUE_KEYS, "symbols", "round", "unit", "adjusts")
_LINK_KEYS = ("of", "scales", "instead_of")
_REQUIRED = (
    (("unit",), N_("The price {price} has no unit."), N_("Add one, as in 'unit: ct/kWh'.")),
    (VALUE_KEYS, N_("The price {price} has no value."), N_("Add 'net', 'gross' or 'formula'.")),
)


class PriceBuilder:
    """Resolves the prices of one tariff."""

    def __init__(self, inherited: Fields, reader: Reader) -> None:
        self._inherited, self._reader = inherited, reader
        # Cached by the identity of the entry, so that each keeps the date of the change stating it.
        self._symbols: dict[int, Symbol] = {}
        self._formulas: dict[int, Formula] = {}

    def price(self, price_id: str, entry: Entry) -> Price:
        changes = entry.value.section("changes")
        settings = overlay(self._inherited, without(entry.value, "changes"))
        days: list[Any] = [None, *sorted(changes.stated(*changes))]
        previous: dict[str | None, tuple[Fields, Terms]] = {}
        versions, undated_symbols = [], {}
        for day in days:
            announce = None
            if changes.stated(day):
                announce = changes[day].value.value("announce")
                change = without(changes[day].value, "announce")
                settings = overlay(settings, change)
                self._refuse_change_without_effect(change, settings)
            elif not day and _starts_with_a_change(entry.value, settings):
                versions.append(PriceVersion(None, {}))
                unreported = Reader(self._reader.file)  # those that are used are reported then
                for name, symbol in settings.section("symbols").items():
                    undated_symbols[name] = symbol_of(name, symbol, None, unreported)
                continue
            resolved = {}
            variants, shared = _variants(settings, entry), without(settings, "variants")
            merged = {v: overlay(shared, without(own.value, "name")) for v, own in variants.items()}
            for variant, own in variants.items():
                fields = merged[variant]
                terms = self._terms(price_id, variant, own, fields, day)
                if is_percent(terms.unit) and not terms.gross:
                    terms = _without_own_vat(terms)
                if variant in previous:
                    old_fields, old_terms = previous[variant]
                    if _same_net(old_fields, fields):
                        terms = replace(terms, changed_on=old_terms.changed_on)
                    elif not old_terms.formula and (start := delayed_start(terms, day)):
                        # The fixed price holds until the formula's first adjustment is applied.
                        fields, terms = old_fields, old_terms
                        if start not in days:
                            insort(days, start, lo=1)
                resolved[variant] = (fields, terms)
            self._require_unit_and_value(price_id, entry, variants, merged)
            previous = resolved
            all_terms = {variant: pair[1] for variant, pair in resolved.items()}
            versions.append(
                PriceVersion(day, all_terms, announce, changes.get(day, entry).location)
            )
        return Price(price_id, entry.location, tuple(versions), undated_symbols)

    def _refuse_change_without_effect(self, change: Fields, settings: Fields) -> None:
        variants = list(settings.section("variants").values_by_key().values())
        if not variants:
            return
        for key, entry in without(change, "name", "variants").items():
            if key in ("symbols", "round", "postponed"):
                overridden = [
                    (name, part)
                    for name, part in (entry.value or {}).items()
                    if all(name in variant.value(key, ()) for variant in variants)
                ]
            elif all(has_value(v) if key in VALUE_KEYS else key in v for v in variants):
                overridden = [(key, entry)]
            else:
                overridden = []
            for name, part in overridden:
                self._reader.report(
                    part.location,
                    _(
                        "This change of {name} does nothing, as every variant overrides it.",
                        name=quoted(str(name)),
                    ),
                    _("State it for each variant, under 'variants' inside the change."),
                )

    def _terms(
        self, price_id: str, variant: str | None, own: Entry, fields: Fields, day: date | None
    ) -> Terms:
        stated_symbols = fields.value("symbols", {})
        unit = fields.value("unit", "")
        refuse_ambiguous_amounts(fields, unit, self._reader)
        formula = None
        if fields.stated("formula") and not fields.faulty("symbols"):
            stated = fields["formula"]
            formula = self._formulas.get(id(stated)) or formula_of(stated, day)
            self._formulas[id(stated)] = formula
        for name, entry in stated_symbols.items():
            if id(entry) not in self._symbols:
                self._symbols[id(entry)] = symbol_of(name, entry, day, self._reader)
        symbols = {name: self._symbols[id(entry)] for name, entry in stated_symbols.items()}
        postponed = postponements(fields)
        for name, symbol in symbols.items():
            if symbol.formula and "%" in symbol.formula.text:
                symbol = replace(symbol, formula=without_second_percent(symbol.formula, symbols))
            symbols[name] = symbol_with_postponements(symbol, postponed)
        formula = formula and without_second_percent(formula, symbols)
        rules = fields.section("round").values_by_key()
        also: tuple[UnitRounding, ...] = fields.value("also", ())
        vat, vat_line = fields.value("vat", "heat"), fields.get("vat", own).location
        return Terms(
            price=price_id,
            variant=variant,
            location=own.location,
            name=fields.value("name") or price_id,
            variant_name=(own.value.value("name") or variant) if variant else "",
            reference=fields.value("reference", ""),
            description=fields.value("description", ""),
            note=fields.value("note", ""),
            unit=unit,
            also=tuple(other.unit for other in also if other.unit != unit),
            unit_roundings=tuple(other for other in also if other != UnitRounding(other.unit)),
            start=fields.value("from"),
            until=fields.value("until"),
            changed_on=day,
            adjusts=with_postponements(fields.value("adjusts"), postponed),
            postponed=postponed,
            net=fields["net"].value.amount if fields.stated("net") else None,
            gross=fields["gross"].value.amount if fields.stated("gross") else None,
            formula=formula,
            symbols=_with_implied_indices(symbols, formula),
            round=RoundingRules(**{"net": _default_net_rule(fields, unit), **rules}),
            vat=VatRule(vat_line, vat)
            if vat in get_args(VatKind)
            else VatRule(vat_line, None, vat),
            billing=_billing(fields, unit),
            lines={key: entry.location for key, entry in fields.items()},
            variant_keys=frozenset(
                [*own.value, *(f"symbols.{s}" for s in own.value.section("symbols"))]
            ),
            faulty=frozenset(key for key in fields if fields.faulty(key)),
        )

    def _require_unit_and_value(
        self,
        price_id: str,
        price: Entry,
        variants: dict[str | None, Entry],
        merged: dict[str | None, Fields],
    ) -> None:
        for keys, message, cure in _REQUIRED:
            incomplete = [
                v for v, fields in merged.items() if not any(key in fields for key in keys)
            ]
            # If every variant lacks it, report it once for the price.
            for variant in [None] if incomplete and len(incomplete) == len(merged) else incomplete:
                label = quoted(price_label(price_id, variant))
                where = variants.get(variant, price).location
                self._reader.report(where, _(message, price=label), _(cure))
        for fields in merged.values():
            if len(stated := fields.stated(*VALUE_KEYS)) > 1:
                self._reader.report(
                    fields.where(stated[0]),
                    _(
                        "The price {price_id} has both '{stated}' and '{other_stated}'.",
                        price_id=quoted(price_id),
                        stated=stated[0],
                        other_stated=stated[1],
                    ),
                    _("Keep one. If the clause starts later, put the formula under 'changes'.")
                    if stated[1] == "formula"
                    else _(
                        "Keep the one that the contract agrees. The other can be checked under a "
                        "sheet's 'expect'."
                    ),
                )


def _variants(settings: Fields, price: Entry) -> dict[str | None, Entry]:
    stated = settings.section("variants")
    if settings.faulty("variants") or (stated.lost_keys and not stated):
        return {}
    if not stated:
        return {None: Entry(Fields(price.location), price.location)}
    return {variant: stated[variant] for variant in stated.stated(*stated)}


def _starts_with_a_change(price: Fields, settings: Fields) -> bool:
    """Whether the price has no value of its own, but gets one from a change by its first day."""
    variants = settings.section("variants").values_by_key().values()
    if any(map(has_value, (settings, *variants))):
        return False
    first_change = min(price.section("changes").values_by_key(), default=date.max)
    return price.damaged("changes") or first_change <= settings.value("from", date.min)


def _same_net(old: Fields, new: Fields) -> bool:
    for key, others in (("net", ["unit"]), ("gross", ["unit", "vat", "round"])):
        if old.stated(key) and new.stated(key):
            same_amount = old.value(key).amount.value == new.value(key).amount.value
            return same_amount and all(old.value(other) == new.value(other) for other in others)
    return all(old.value(key) == new.value(key) for key in _KEYS_THAT_SET_THE_NET)


def _default_net_rule(fields: Fields, unit: str) -> Rule:
    """The net price of an agreed gross price is no coarser than that price."""
    rule, gross = default_rule(unit), fields.value("gross")
    places = places_needed(gross.amount.value) or 0 if gross else 0
    return (Rounding(places),) if places > rule[0].places else rule


def _billing(fields: Fields, unit: str) -> Billing:
    meant = meaning(unit)
    links = {key: tuple(dict.fromkeys(fields.value(key, ()))) for key in _LINK_KEYS}
    has_quantity = meant is not None and (meant.per == "energy" or meant.recurs is not None)
    is_due = (has_quantity or links["of"] or links["scales"]) and not links["instead_of"]
    billed = fields.value("billed", "true" if is_due else "optional")
    is_meant = "billed" in fields or is_plain_fee(unit) or links["instead_of"]
    return Billing(
        billed=billed,
        banding=fields.value("banding"),
        up_to=fields.value("up_to"),
        minimum=fields.value("minimum"),
        pro_rata=fields.value(
            "pro_rata", "months" if meant and meant.recurs == "month" else "days"
        ),
        season=fields.value("season", ()),
        per_started=fields.value("per_started", started_step(unit)),
        left_out=not is_meant if billed == "optional" else None,
        **links,
    )


def _without_own_vat(terms: Terms) -> Terms:
    """A percentage bears the VAT of other prices, so its gross figure is its net figure."""
    gross = (Rounding(terms.net.places or 0),) if terms.net else terms.round.net
    rules = replace(terms.round, gross=gross, gross_from="rounded")
    return replace(terms, unit=PERCENT, vat=VatRule(terms.vat.location, "none"), round=rules)


def _with_implied_indices(symbols: dict[str, Symbol], formula: Formula | None) -> dict[str, Symbol]:
    """Give a base value such as `{value: 102.9, chain_from: 2010}` the index of its dividend."""
    if all(symbol.index or not symbol.chain_from for symbol in symbols.values()):
        return symbols
    formulas = [formula, *(symbol.formula for symbol in symbols.values())]
    for dividend, divisor in (pair for used in formulas if used for pair in ratios(used.text)):
        if isinstance(divisor, Name) and dividend.name in symbols and divisor.name in symbols:
            base_value = symbols[divisor.name]
            if base_value.chain_from and not base_value.index:
                symbols[divisor.name] = replace(base_value, index=symbols[dividend.name].index)
    return symbols
