"""Works out one price of a tariff that has not been saved, and may not be finished."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from site_builder.formula.pasting import names_of
from site_builder.formula.tokens import canonical_name
from site_builder.language import _
from site_builder.loading.fields import Entry, Fields, Reader
from site_builder.loading.indices import read_index
from site_builder.loading.overriding import without
from site_builder.loading.tariff_keys import TARIFF
from site_builder.loading.tariffs import ancestry, build_tariff
from site_builder.loading.text import decode
from site_builder.loading.tolerant import PartialProject
from site_builder.loading.yaml_tree import read_yaml
from site_builder.model.index import Index
from site_builder.model.problems import ContentError, Problem
from site_builder.model.tariff import Expectation, Tariff
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.pricer import Pricer, applying
from site_builder.pricing.results import PriceValue
from site_builder.services.tariff_files import TariffFile, keys_at, lines_of
from site_builder.sheets.calculation_section import derivations
from site_builder.sheets.document import Block, Paragraph
from site_builder.sheets.postponements import postponement_sentences

_OF_NO_PRICE = ("sheets", "standard_cases", "network", "waive")


@dataclass(frozen=True)
class Trial:
    """A price on a day. It has neither values nor problems if it does not apply then."""

    values: tuple[PriceValue, ...] = ()
    problems: tuple[Problem, ...] = ()
    blocks: list[Block] = field(default_factory=list)  # the worked lines
    expected: tuple[Expectation, ...] = ()  # by the sheet of that day


class TrialTariff:
    """The tariff with `data` in place of its file. `new_indices` are files that are not saved."""

    def __init__(
        self,
        content: PartialProject,
        index_files: Mapping[str, str],
        file: TariffFile,
        data: bytes,
        new_indices: Mapping[str, bytes] | None = None,
    ) -> None:
        self._content, self._index_files, self._file = content, index_files, file
        self._indices: dict[str, Index] = dict(content.project.indices)
        for index_id, text in (new_indices or {}).items():
            name = f"content/indices/{index_id}.yaml"
            self._indices[index_id] = read_index(decode(text, name), name, index_id)
        self._data = {base.stored.name: base.stored.data or b"" for base in file.lineage}
        self._data[file.stored.name] = data
        self._key_problems: list[Problem] = []
        self._keys = {base.id: self._read(base.stored.name) for base in file.lineage}

    def price_on(self, price: str, day: date, worked: bool = True) -> Trial:
        try:
            tariff = self._tariff_with(price := canonical_name(price))
            if price not in tariff.prices:
                return Trial()
            self._require_sound_indices(tariff)
            sheet = tariff.sheets.get(day)
            terms = applying(tariff.prices[price], day)
            values = Pricer(tariff, self._indices).values(terms, day, sheet.vat if sheet else None)
        except ContentError as error:
            return Trial(problems=error.problems)
        expected = tuple(one for one in (sheet.expect if sheet else ()) if one.price == price)
        blocks = _worked_lines(tariff, values, day) if worked and values else []
        return Trial(values, (), blocks, expected)

    def _read(self, name: str) -> Fields | None:
        reader = Reader(name)
        tree = read_yaml(decode(self._data[name], name), name)
        keys: Fields | None = TARIFF.read(tree, _("the file"), reader)
        self._key_problems += reader.problems
        return keys

    def _tariff_with(self, price: str) -> Tariff:
        """Build the whole tariff, or failing that only what the price needs."""
        if not (chain := ancestry(self._file.id, self._keys)):
            raise ContentError(self._key_problems or self._content.problems)
        known = {*self._index_files, *self._indices}
        if not self._key_problems:
            try:
                return build_tariff(self._file.id, chain, self._indices, known)
            except ContentError:
                pass
        needed = _needed_prices(price, chain)
        if problems := [one for one in self._key_problems if self._concerns(one, needed)]:
            raise ContentError(problems)
        reduced = [_only(keys, needed) for keys in chain]
        return build_tariff(self._file.id, reduced, self._indices, known)

    def _concerns(self, problem: Problem, prices: Collection[str]) -> bool:
        name = problem.location.file
        keys = keys_at(lines_of(self._data[name], name), problem.location.line)
        if keys[:1] == ("prices",) and keys[1:]:
            return canonical_name(keys[1]) in prices
        return not (keys and keys[0] in _OF_NO_PRICE)

    def _require_sound_indices(self, tariff: Tariff) -> None:
        faulty = [self._index_files[name] for name in tariff.index_ids if name not in self._indices]
        if faulty:
            raise ContentError(one for name in faulty for one in self._content.problems_in(name))


def _needed_prices(price: str, chain: list[Fields]) -> list[str]:
    needed = [price]
    for name in needed:
        for keys in chain:
            parts = (keys.section("prices").value(name), keys.section("symbols").value(name))
            found = (used for part in parts for used in _names_used(part))
            needed += [used for used in dict.fromkeys(found) if used not in needed]
    return needed


def _names_used(settings: Any) -> Iterator[str]:
    for key, value in settings.values_by_key().items() if isinstance(settings, Fields) else ():
        if key == "formula" and isinstance(value, str):
            yield from names_of(value)
        elif key in ("of", "scales", "instead_of") and isinstance(value, tuple):
            yield from value
        else:
            yield from _names_used(value)


def _only(keys: Fields, names: Collection[str]) -> Fields:
    reduced = without(keys, *_OF_NO_PRICE)
    for key in keys.stated("prices", "symbols"):
        section = keys.section(key)
        reduced[key] = Entry(without(section, *(section.keys() - names)), keys.where(key))
    return reduced


def _worked_lines(tariff: Tariff, values: tuple[PriceValue, ...], day: date) -> list[Block]:
    period = PricePeriod(day, None, values)
    sentences = postponement_sentences(Figures(tariff.id, day, day, (period,)))
    blocks: list[Block] = [*map(Paragraph, sentences)]
    for scope, derivation in derivations([period], with_periods=False):
        blocks += [Paragraph(scope), *derivation] if scope else derivation
    return blocks
