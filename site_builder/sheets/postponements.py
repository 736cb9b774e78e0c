"""The sentences on adjustments that are postponed or waived."""

from datetime import date

from site_builder.model.periods import ONE_DAY
from site_builder.model.schedule import Postponement
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue
from site_builder.sheets import german, labels


def postponement_sentences(figures: Figures) -> list[str]:
    """Word each postponement that is due by the day after the sheet ends, with its prices."""
    names: dict[Postponement, list[str]] = {}
    holds: dict[Postponement, bool] = {}
    for period in figures.stretches:
        for value in period.values:
            for entry in value.postponed:
                if figures.until and entry.due > figures.until + ONE_DAY:
                    continue
                for_all = all(entry in other.postponed for other in period.values)
                name = value.name if for_all else labels.full_name(value, period.values)
                names.setdefault(entry, []).append(name + _only_for(entry, value))
                # Something else, such as a levy, may move the price on that day all the same.
                unmoved = (value.since or date.min) < entry.due <= (period.last or date.max)
                holds[entry] = holds.get(entry, True) and unmoved
    return [
        f"{german.listing(names[entry])}: {_sentence(entry, figures.stand, holds[entry])}"
        for entry in sorted(names, key=lambda entry: entry.due)
    ]


def _only_for(entry: Postponement, value: PriceValue) -> str:
    for used in value.inputs:
        if used.key == entry.symbol and (used.name or used.reading):
            return f" (nur {labels.symbol_name(used)})"
    return f" (nur {entry.symbol})" if entry.symbol else ""


def _sentence(entry: Postponement, stand: date, price_holds: bool) -> str:
    due = german.day(entry.due)
    subject = f"Die zum {due} vorgesehene Anpassung"
    meanwhile = " Der bisherige Nettopreis gilt über diesen Tag hinaus." if price_holds else ""
    if entry.applied is None:
        return f"{subject} {'entfällt' if entry.due >= stand else 'ist entfallen'}.{meanwhile}"
    moved = f"auf den {german.day(entry.applied)} verschoben."
    if price_holds:
        return f"{subject} wird {moved} Der bisherige Nettopreis gilt über den {due} hinaus."
    verb = "wurde" if entry.applied <= stand else "wird"
    return f"{subject} {verb} {moved} Gerechnet wird mit den Werten, die für den {due} gelten."
