"""Names each input of a released sheet that is no longer as it was."""

import shlex
from collections.abc import Iterator
from contextlib import suppress

from site_builder.checks.finding import Fault
from site_builder.model.problems import ContentError, Location, abridged
from site_builder.model.tariff import SheetEntry
from site_builder.pricing.figures import Figures, sheet_figures
from site_builder.pricing.pricer import Pricer
from site_builder.pricing.results import PriceValue
from site_builder.releasing import changed_terms
from site_builder.releasing.changed_readings import Difference

_MAX_PRICES_NAMED = 3


def changed_inputs(pricer: Pricer, frozen: Figures) -> Iterator[Fault]:
    tariff, stand = pricer.tariff, frozen.stand
    comparison = _Comparison(pricer, frozen)
    if stand not in tariff.sheets:
        message = f"The released sheet of {stand} is no longer listed. It is still published."
        yield Fault(tariff.location, message, f"Add '{stand}:' under 'sheets' again.")
    moved = [f"{new.label} {new.net} instead of {old.net}" for old, new in comparison.moved]
    named = abridged(moved, _MAX_PRICES_NAMED)
    cure = (
        f"{f'Today the net price would be {named}. ' * bool(moved)}The released sheet stays as it "
        f"is: waive this, or correct it with: site-builder release {shlex.quote(tariff.id)} "
        f"{stand} --correct REASON"
    )
    since = f"Since the sheet of {stand} of {tariff.id} was released,"
    for where, what, old, new in dict.fromkeys(comparison.differences):
        change = f"has changed from {old} to {new}" if new else f"has been removed; it was {old}"
        yield Fault(where, f"{since} {what} {change}.", cure)
    if not comparison.differences:
        for where, reason in dict.fromkeys(comparison.failures):
            yield Fault(where, f"{since} it can no longer be computed. {reason}", cure)


class _Comparison:
    def __init__(self, pricer: Pricer, frozen: Figures) -> None:
        self._pricer, self._frozen = pricer, frozen
        self._entry = pricer.tariff.sheets.get(frozen.stand)
        self.differences: list[Difference] = []
        self.failures: list[tuple[Location, str]] = []
        self.moved: list[tuple[PriceValue, PriceValue]] = []
        self._compare_prices()
        if self._entry:
            self.differences += self._of_entry(self._entry)
        if not self.differences:  # whatever else has moved a price
            self.differences += [
                (new.location, f"the price {new.label}", str(old.net), str(new.net))
                for old, new in self.moved
            ]

    def _compare_prices(self) -> None:
        tariff, found = self._pricer.tariff, self.differences
        for day, old in ((s.first, v) for s in self._frozen.stretches for v in s.values):
            price = tariff.prices.get(old.id)
            terms = price.version_on(day).variants.get(old.variant) if price else None
            if terms is None or not terms.applies_on(day):
                where = terms.location if terms else price.location if price else tariff.location
                found.append((where, f"the price {old.label} of {day}", str(old.net), ""))
                continue
            new = None
            try:
                (new,) = self._pricer.values([terms], day, old.vat_percent)
            except ContentError as error:
                self.failures += [(each.location, each.message) for each in error.problems]
            found += changed_terms.setting_differences(old, terms)
            found += changed_terms.input_differences(old, terms, new, self._pricer.indices)
            if self._entry:
                found += changed_terms.vat_difference(old, terms, day, self._entry)
            if new and new.net.value != old.net.value:
                self.moved.append((old, new))

    def _of_entry(self, entry: SheetEntry) -> Iterator[Difference]:
        frozen = self._frozen
        tariff = self._pricer.tariff
        shares = (frozen.seasonal_shares, tariff.seasonal_shares)
        if [share.value for share in shares[0]] != [share.value for share in shares[1]]:
            before, after = (" ".join(map(str, each)) or "not set" for each in shares)
            yield tariff.location, "'seasonal_shares'", before, after
        until = frozen.until if frozen.lists_periods else None
        if until != entry.until:
            yield (
                entry.location,
                "its 'until'",
                str(until or "not set"),
                str(entry.until or "not set"),
            )
            return
        known = {(s.first, value.label) for s in frozen.stretches for value in s.values}
        with suppress(ContentError):
            for period in sheet_figures(self._pricer, entry).stretches:
                # The next change of a fixed price is news for a later sheet, not for this one.
                if period.first == frozen.stand or frozen.lists_periods:
                    for new in (v for v in period.values if (period.first, v.label) not in known):
                        what = f"the price {new.label} from {period.first}"
                        yield new.location, what, "not stated", str(new.net)
