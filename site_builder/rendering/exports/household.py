"""What a sheet's prices mean for the smallest standard case, in the words of a public notice."""

from collections.abc import Iterator, Sequence

from site_builder.model.amounts import Amount, total
from site_builder.model.standard_cases import CaseSettings
from site_builder.pricing.billing.plan import sheet_plan, year_plan
from site_builder.pricing.billing.rates import CostPlan
from site_builder.pricing.differences import size
from site_builder.pricing.figures import Figures
from site_builder.pricing.transitions import since_previous
from site_builder.rendering.site.standard_cases import (
    NO_QUANTITIES,
    StandardCase,
    standard_cases,
    try_cost,
)
from site_builder.sheets import german
from site_builder.sheets.change_sentences import relative
from site_builder.sheets.notice import notice_steps


def household_text(
    figures: Figures, previous: Figures | None, settings: Sequence[CaseSettings]
) -> str:
    """Word a year's cost before and after. No amount is given that would lack a price."""
    day = german.day(figures.stand)
    new = _household(year_plan(figures.values_on(figures.stand), figures.seasonal_shares), settings)
    if not (new and new.cost):
        reason = "er sich aus diesen Preisen allein nicht ergibt"
        reason = f"darin {new.left_out} fehlen würde" if new and new.left_out else reason
        return (
            f"Einen Jahresbetrag für ein Einfamilienhaus nennen wir nicht, weil {reason}. "
            "Bitte fragen Sie uns nach Ihren Kosten."
        )
    old = None
    if previous:
        before = since_previous(figures, previous).before
        old = _household(year_plan(before, previous.seasonal_shares), settings)
    sizes = (german.with_unit(new.kw, "kW"), german.with_unit(new.kwh, "kWh im Jahr"))
    lead = (
        f"Ein Einfamilienhaus ({', '.join([*sizes, *new.quantities])}) zahlt zu den Preisen vom "
        f"{day} auf ein Jahr gerechnet {_euros(new.cost.gross)} brutto"
    )
    if old and old.cost:
        sentences = [lead + _comparison(old.cost.gross, new.cost.gross)]
    else:
        no_comparison = "Für die bisherigen Preise lässt sich kein solcher Betrag nennen."
        sentences = [f"{lead}.", *([no_comparison] if previous else [])]
    plan = sheet_plan(figures)
    whole = _household(plan, settings) if plan.period else None
    if plan.period and whole and whole.cost and whole.cost.gross.value != new.cost.gross.value:
        days = german.validity(plan.period.first, plan.period.last)
        sentences.append(
            f"Mit den späteren Änderungen sind es {_euros(whole.cost.gross)} für die Zeit vom "
            f"{days}, wenn sich der Verbrauch jahreszeitlich verteilt."
        )
    elif not (whole and whole.cost) and notice_steps(figures, previous)[1:]:
        sentences.append("Die späteren Änderungen sind darin nicht enthalten.")
    return " ".join([*sentences, *_assumptions(new, old, whole)])


def _household(plan: CostPlan, settings: Sequence[CaseSettings]) -> StandardCase | None:
    """Return the case, or None where the tariff's page shows no standard cases either."""
    case, least = standard_cases(plan, settings)[0], try_cost(plan, NO_QUANTITIES)
    return case if case.left_out or (least and not least.left_out) else None


def _euros(amount: Amount) -> str:
    return german.with_unit(amount, "EUR")


def _comparison(old: Amount, new: Amount) -> str:
    if old.value == new.value:
        return ", so viel wie bisher."
    difference = _euros(size(total([new, Amount(-old.value, old.places)])))
    direction, percent = "mehr" if new.value > old.value else "weniger", relative(old, new)
    note = f" ({percent})" if percent else ""
    return f" statt {_euros(old)}. Das sind {difference} {direction}{note}."


def _assumptions(
    new: StandardCase, old: StandardCase | None, whole: StandardCase | None
) -> Iterator[str]:
    if new.assumed:
        yield f"Angenommen ist: {'; '.join(new.assumed)}."
    if old and old.assumed and old.assumed != new.assumed:
        yield f"Für die bisherigen Preise ist angenommen: {'; '.join(old.assumed)}."
    if any(case and case.provisional for case in (new, old, whole)):
        yield "Die Rechnung enthält vorläufige Preise."
