"""Sentences that say how an amount has changed. A negative price is worded as a discount."""

from collections.abc import Sequence

from site_builder.model.amounts import Amount
from site_builder.pricing.differences import percent_change, size
from site_builder.pricing.results import PriceValue
from site_builder.sheets import german
from site_builder.sheets.document import CauseRow

ROUNDING, VAT, TOTAL = "Rundung", "Umsatzsteuer", "Änderung insgesamt"


def amount_or_discount(amount: Amount, unit: str = "") -> str:
    """Write `5,28 ct/kWh Nachlass` for a negative price, and any other price as it is."""
    figure = german.with_unit(size(amount), unit)
    return f"{figure} Nachlass" if amount.value < 0 else figure


def relative(old: Amount, new: Amount) -> str:
    """Write a change in percent: `+3,1 %`, or `Nachlass 14,0 % kleiner`.

    It is empty from zero, and where a price turns into a discount or the other way round.
    """
    percent = percent_change(old, new)
    if percent is None or old.value * new.value < 0:
        return ""
    if old.value < 0:
        direction = "kleiner" if new.value > old.value else "größer"
        return f"Nachlass {german.percent(size(percent))} {direction}"
    sign = "+" if new.value > old.value else "−" if new.value < old.value else ""
    return sign + german.percent(size(percent))


def movement(subject: str, old: Amount, new: Amount, unit: str) -> str:
    """Say how a gross price moves, as a sentence without its full stop."""
    if min(old.value, new.value) < 0 < max(old.value, new.value):
        before, after = (amount_or_discount(amount, unit) for amount in (old, new))
        return f"Statt {before} gelten nun {after}, jeweils brutto"
    is_discount = min(old.value, new.value) < 0
    subject = "Der Nachlass" if is_discount else subject
    figure = f"{german.with_unit(size(new), unit)} brutto"
    if old.value == new.value:
        return f"{subject} bleibt bei {figure}"
    span, rises = f"von {german.number(size(old))} auf {figure}", new.value > old.value
    if is_discount:
        verb, effect = ("sinkt", "mehr") if rises else ("wächst", "weniger")
        return f"{subject} {verb} {span}, Sie zahlen also {effect}"
    percent = relative(old, new)
    return f"{subject} {'steigt' if rises else 'sinkt'} {span}{f' ({percent})' if percent else ''}"


def with_main_cause(lead: str, causes: Sequence[CauseRow], total: CauseRow, unit: str) -> str:
    """End a sentence with the cause that does most in the direction of the change."""
    direction = total.gross.value
    if not direction:
        net = f"{german.signed(total.net)}{german.NBSP}{german.unit(unit)}"
        return f"{lead}; netto ändert er sich um {net}." if total.net.value else f"{lead}."
    real = [cause for cause in causes if cause.label != ROUNDING] or list(causes)
    main = max(real, key=lambda cause: (cause.gross.value * direction, cause.net.value * direction))
    return f"{lead}; {'wichtigste Ursache' if real[1:] else 'Ursache'}: {main.label}."


def example_note(labels: Sequence[str]) -> str:
    """Name the variant that a change is shown for; it is an example if it stands for others."""
    if labels[1:]:
        return f", am Beispiel „{labels[0]}“"
    return f", {labels[0]}" if labels[0] else ""


def provisional_note(old: Sequence[PriceValue], new: Sequence[PriceValue]) -> str:
    """Return a sentence to append if either of the compared prices is provisional."""
    was, is_now = (any(value.provisional for value in side) for side in (old, new))
    if was and is_now:
        return " Beide Preise beruhen auf vorläufigen Werten."
    if was or is_now:
        return f" Der {'bisherige' if was else 'neue'} Preis beruht auf vorläufigen Werten."
    return ""
