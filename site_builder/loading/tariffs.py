"""Builds a Tariff from its keys and those of the tariffs that it extends."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date
from typing import Any, cast

from site_builder.formula.tokens import canonical_name
from site_builder.language import _
from site_builder.loading.billing_rules import billing_problems
from site_builder.loading.clause_rules import clause_problems
from site_builder.loading.fields import Entry, Fields, Reader
from site_builder.loading.index_rules import index_problems
from site_builder.loading.linked_prices import link_problems
from site_builder.loading.network import read_network
from site_builder.loading.overriding import overlay, without
from site_builder.loading.postponements import postponement_problems
from site_builder.loading.prices import PriceBuilder
from site_builder.loading.size import refuse_oversize
from site_builder.loading.standard_cases import case_problems, case_settings
from site_builder.loading.tariff_keys import INHERITED, TARIFF
from site_builder.model import limits
from site_builder.model.index import Index
from site_builder.model.periods import add_months
from site_builder.model.problems import ContentError, Location, Problem, quoted, suggestion
from site_builder.model.tariff import Expectation, Price, SheetEntry, Tariff

_PLAIN_KEYS = (
    "title",
    "layout",
    "sections",
    "until",
    "description",
    "note",
    "clause",
    "notice",
    "places",
    "vat_for_period",
)


def ancestry(tariff_id: str, files: Mapping[str, Fields | None]) -> list[Fields] | None:
    """Return the keys of the tariff, then of each base, or None if one file is unreadable."""
    ids, chain = [tariff_id], []
    while (fields := files[ids[-1]]) is not None and not fields.faulty("extends"):
        chain.append(fields)
        if (base := fields.value("extends")) is None:
            return chain
        where = fields.where("extends")
        if base not in files:
            message = _("There is no tariff {base} to extend.", base=quoted(base))
            raise ContentError.at(where, message, suggestion(base, files.keys() - {ids[-1]}))
        if base in ids:
            members = ids[ids.index(base) :]
            if tariff_id != min(members):
                return None  # one message is enough
            circle = " -> ".join([*members, base])
            message = _("These tariffs extend each other in a circle: {circle}.", circle=circle)
            raise ContentError.at(chain[0].where("extends"), message, _("Remove one 'extends'."))
        if len(ids) > limits.EXTENDS_DEPTH:
            message = _(
                "Tariffs extend one another past the limit of {extends_depth}.",
                extends_depth=limits.EXTENDS_DEPTH,
            )
            raise ContentError.at(where, message, _("Extend a nearer base."))
        ids.append(base)
    return None


def build_tariff(
    tariff_id: str, chain: list[Fields], indices: Mapping[str, Index], index_files: Collection[str]
) -> Tariff:
    fields = chain[-1]
    for extending in reversed(chain[:-1]):
        fields = overlay(without(fields, "sheets", "formerly"), extending)
    reader = Reader(fields.location.file)
    if "name" not in fields:
        reader.report(fields.location, _("The tariff has no name."), _("Add a line 'name: ...'."))
    stated = fields.section("prices")
    if not stated and not fields.damaged("prices"):
        reader.report(
            fields.where("prices"), _("The tariff has no prices."), _("Add them as 'prices'.")
        )
    inherited = without(fields, *(TARIFF.keys.keys() - INHERITED.keys()))
    refuse_oversize(inherited, stated)
    builder = PriceBuilder(inherited, reader)
    prices = {
        name: builder.price(name, entry)
        if entry.value is not None
        else Price(name, entry.location, ())
        for name, entry in stated.items()
    }
    sheets = sorted(fields.value("sheets", {}).items())
    tariff = Tariff(
        id=tariff_id,
        location=Location(reader.file, 1),
        files=tuple(keys.location.file for keys in chain),
        name=fields.value("name", ""),
        prices=prices,
        start=fields.value("from"),
        network=read_network(fields.section("network"), reader),
        seasonal_shares=fields.value("seasonal_shares", ()),
        standard_cases=case_settings(fields.section("standard_cases")),
        sheets={day: _sheet(day, entry) for day, entry in sheets if entry.value is not None},
        formerly={name: fields.where("formerly") for name in fields.value("formerly", ())},
        waivers=fields.value("waive", ()),
        symbol_lines={name: entry.location for name, entry in fields.value("symbols", {}).items()},
        **{key: fields.value(key) for key in fields.stated(*_PLAIN_KEYS)},
    )
    cases = case_problems(fields.section("standard_cases"), tariff)
    for problem in (*_problems(tariff, indices, index_files), *link_problems(tariff), *cases):
        reader.report(problem.location, problem.message, problem.cure)
    reader.finish()
    return tariff


def _sheet(day: date, entry: Entry) -> SheetEntry:
    fields: Fields = entry.value
    expected = []
    for label, figures in fields.section("expect").values_by_key().items():
        price, _, variant = label.partition(".")
        expected += [
            Expectation(canonical_name(price), variant or None, key, amount, figures.where(key))
            for key, amount in figures.values_by_key().items()
        ]
    plain = cast(dict[str, Any], without(fields, "expect", "waive").values_by_key())
    waivers = fields.value("waive", ())
    return SheetEntry(day, entry.location, expect=tuple(expected), waivers=waivers, **plain)


def _problems(
    tariff: Tariff, indices: Mapping[str, Index], index_files: Collection[str]
) -> Iterator[Problem]:
    symbols = {
        id(symbol): symbol for terms in tariff.all_terms() for symbol in terms.symbols.values()
    }
    for symbol in symbols.values():
        yield from index_problems(symbol, indices, index_files)
    for price in tariff.prices.values():
        for version in price.versions:
            yield from clause_problems(version, tariff, indices)
            yield from billing_problems(version)
    yield from postponement_problems(tariff)
    for sheet in tariff.sheets.values():
        yield from _sheet_problems(sheet, tariff)


def _sheet_problems(sheet: SheetEntry, tariff: Tariff) -> Iterator[Problem]:
    if sheet.until and not sheet.stand <= sheet.until <= add_months(
        sheet.stand, 12 * limits.SHEET_YEARS
    ):
        yield Problem(
            sheet.location,
            _(
                "The sheet of {stand} cannot run until {until}.",
                stand=sheet.stand,
                until=sheet.until,
            ),
            _(
                "Let 'until' lie after its date, within the limit of {sheet_years} years.",
                sheet_years=limits.SHEET_YEARS,
            ),
        )
    for day in (sheet.stand, sheet.until or sheet.stand):
        if not tariff.applies_on(day):
            yield Problem(
                sheet.location,
                _("The sheet reaches {day}, when the tariff does not apply.", day=day),
                _("Correct the sheet's dates, or the tariff's 'from' or 'until'."),
            )
