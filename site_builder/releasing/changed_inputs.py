"""Finds the inputs of a released sheet that have changed since its release."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import partial

from site_builder.checks.finding import Fault
from site_builder.language import _
from site_builder.model.periods import ONE_DAY
from site_builder.model.problems import ContentError, Location, abridged
from site_builder.model.tariff import SheetEntry
from site_builder.pricing.figures import Figures, sheet_figures, sheet_vat
from site_builder.pricing.postponements import postponements_of
from site_builder.pricing.pricer import Pricer
from site_builder.pricing.results import PriceValue
from site_builder.releasing import changed_terms
from site_builder.releasing.changed_readings import Difference

_MAX_PRICES_NAMED = 3


def changed_inputs(pricer: Pricer, frozen: Figures) -> Iterator[Fault]:
    tariff, stand = pricer.tariff, frozen.stand
    comparison = _Comparison(pricer, frozen)
    if stand not in tariff.sheets:
        message = _(
            "The released sheet of {stand} is no longer listed. It is still published.", stand=stand
        )
        yield Fault(
            tariff.location, message, _("Add '{stand}:' under 'sheets' again.", stand=stand)
        )
    moved = [
        _("{new} {new_net} instead of {old_net}", new=new.label, new_net=new.net, old_net=old.net)
        for old, new in comparison.moved
    ]
    named = abridged(moved, _MAX_PRICES_NAMED)
    cure = _("The released sheet stays as it is: waive this, or release a correction.")
    if moved:
        cure = _("Today the net price would be {named}.", named=named) + f" {cure}"
    details = {"tariff": tariff.id, "date": str(stand)}
    fault = partial(Fault, cure=cure, needs="correction", details=details)
    for where, what, old, new in dict.fromkeys(comparison.differences):
        facts = {"stand": stand, "tariff": tariff.id, "what": what, "old": old}
        yield fault(
            where,
            _(
                "Since the sheet of {stand} of {tariff} was released, {what} has changed from "
                "{old} to {new}.",
                new=new,
                **facts,
            )
            if new
            else _(
                "Since the sheet of {stand} of {tariff} was released, {what} has been removed; it "
                "was {old}.",
                **facts,
            ),
        )
    if not comparison.differences:
        for where, reason in dict.fromkeys(comparison.failures):
            yield fault(
                where,
                _(
                    "Since the sheet of {stand} of {tariff} was released, it can no longer be "
                    "computed. {reason}",
                    stand=stand,
                    tariff=tariff.id,
                    reason=reason,
                ),
            )


class _Comparison:
    """Compares a released sheet's figures with what today's content gives."""

    def __init__(self, pricer: Pricer, frozen: Figures) -> None:
        self._pricer, self._frozen = pricer, frozen
        self._entry = pricer.tariff.sheets.get(frozen.stand)
        self.differences: list[Difference] = []
        self.failures: list[tuple[Location, str]] = []
        self.moved: list[tuple[PriceValue, PriceValue]] = []
        self._compare_prices()
        if self._entry:
            self.differences += self._entry_differences(self._entry)
        if not self.differences:  # no known cause, so report the prices themselves
            self.differences += [
                (new.location, _("the price {new}", new=new.label), str(old.net), str(new.net))
                for old, new in self.moved
            ]

    def _compare_prices(self) -> None:
        tariff, found = self._pricer.tariff, self.differences
        for day, old in _dated_prices(self._frozen):
            price = tariff.prices.get(old.id)
            terms = price.version_on(day).variants.get(old.variant) if price else None
            if price is None or terms is None or not terms.applies_on(day):
                where = terms.location if terms else price.location if price else tariff.location
                found.append(
                    (where, _("the price {old} of {day}", old=old.label, day=day), str(old.net), "")
                )
                continue
            new = None
            try:
                vat = sheet_vat(tariff, self._entry, terms) if self._entry else old.vat_percent
                (new,) = self._pricer.values([terms], day, vat)
            except ContentError as error:
                self.failures += [(fault.location, fault.message) for fault in error.problems]
            found += changed_terms.setting_differences(old, terms)
            found += changed_terms.input_differences(old, terms, new, self._pricer.indices)
            found += changed_terms.postponement_differences(
                old,
                postponements_of(price, terms, day),
                self._last_day(),
                terms.lines.get("postponed", terms.location),
            )
            if self._entry:
                found += changed_terms.vat_difference(old, tariff, terms, day, self._entry)
            if new and new.net.value != old.net.value:
                self.moved.append((old, new))

    def _last_day(self) -> date:
        """The last day on which a postponement concerns this sheet, and no later one."""
        frozen = self._frozen
        ends = [day - ONE_DAY for day in self._pricer.tariff.sheets if day > frozen.stand]
        if frozen.lists_periods and frozen.until:
            return frozen.until
        return min([*ends, frozen.until + ONE_DAY if frozen.until else date.max])

    def _entry_differences(self, entry: SheetEntry) -> Iterator[Difference]:
        frozen, tariff = self._frozen, self._pricer.tariff
        old, now = frozen.seasonal_shares, tariff.seasonal_shares
        if [share.value for share in old] != [share.value for share in now]:
            before, after = (" ".join(map(str, shares)) or _("not set") for shares in (old, now))
            yield tariff.location, _("'seasonal_shares'"), before, after
        if frozen.vat_for_period != tariff.vat_for_period:
            yield tariff.location, "'vat_for_period'", frozen.vat_for_period, tariff.vat_for_period
        until = frozen.until if frozen.lists_periods else None
        if until != entry.until and not self._ended_by_a_change(until, entry):
            before, after = (str(day or _("not set")) for day in (until, entry.until))
            yield entry.location, _("its 'until'"), before, after
            return
        known = {(day, value.label) for day, value in _dated_prices(frozen)}
        with suppress(ContentError):
            for day, new in _dated_prices(sheet_figures(self._pricer, entry)):
                # Without 'until', a price that starts later belongs on a later sheet.
                if day <= (until or frozen.stand) and (day, new.label) not in known:
                    what = _("the price {new} from {day}", new=new.label, day=day)
                    yield new.location, what, _("not stated"), str(new.net)

    def _ended_by_a_change(self, until: date | None, entry: SheetEntry) -> bool:
        """Whether the release stops short of its 'until' because it held back a change."""
        if not (until and entry.until and until < entry.until):
            return False
        all_terms = self._pricer.tariff.all_terms()
        return any(until + ONE_DAY in (terms.changed_on, terms.start) for terms in all_terms)


def _dated_prices(figures: Figures) -> list[tuple[date, PriceValue]]:
    return [(period.first, value) for period in figures.stretches for value in period.values]
