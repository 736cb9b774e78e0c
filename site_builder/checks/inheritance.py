"""Finds a tariff's own value that a change of the tariff it extends replaces."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from site_builder.checks.finding import Fault
from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.problems import Location
from site_builder.model.project import Project
from site_builder.model.symbol import Symbol
from site_builder.model.tariff import Price, Tariff, Terms


@dataclass(frozen=True)
class _Setting:
    """The value of a price, or one of its symbols."""

    key: str
    location: Location
    yaml: str  # as a change would state it
    in_variant: bool


@dataclass
class _Loss:
    own: _Setting
    winners: dict[date, _Setting] = field(default_factory=dict)


def inherited_change_wins(tariff: Tariff, _project: Project) -> Iterator[Fault]:
    for price in tariff.prices.values() if len(tariff.files) > 1 else ():
        variants = dict.fromkeys(v for version in price.versions for v in version.variants)
        for variant in variants:
            for loss in _losses(tariff, price, variant):
                if any(winner.yaml != loss.own.yaml for winner in loss.winners.values()):
                    yield _fault(price.id, variant, loss)


def _losses(tariff: Tariff, price: Price, variant: str | None) -> list[_Loss]:
    """Follow each setting through the changes, and note where a file further up replaces it."""

    def distance(setting: _Setting) -> int:
        return tariff.files.index(setting.location.file)

    before = {name: _of_symbol(symbol, False) for name, symbol in price.undated_symbols.items()}
    current = {name: _Loss(setting) for name, setting in before.items()}
    losses = list(current.values())
    used_before: set[str] = set()
    for version in price.versions:
        # A price may get its variants in a later change.
        terms = version.variants.get(variant) or version.variants.get(None)
        if terms is None or (version.start or date.min) > (terms.until or date.max):
            continue
        settings, used = _settings(terms), _used_symbols(terms)
        if dropped := [current[name].own for name in sorted(used_before - used)]:
            # A symbol is lost with the formula that used it, so the cure is to keep that formula.
            own, formula = min(dropped, key=distance), before[""]
            if distance(own) < min(distance(settings[""]), distance(current[""].own)):
                current[""] = _Loss(replace(own, yaml=formula.yaml, in_variant=formula.in_variant))
                losses.append(current[""])
        for name, setting in settings.items():
            if setting == before.get(name):
                continue
            if (
                version.start
                and name in current
                and distance(setting) > distance(current[name].own)
            ):
                current[name].winners[version.start] = setting
            else:
                losses.append(loss := _Loss(setting))
                current[name] = loss
        before, used_before = settings, used
    return losses


def _used_symbols(terms: Terms) -> set[str]:
    """Return the symbols that the formula reads, directly or through another symbol."""
    used: set[str] = set()
    formulas = [terms.formula]
    while formulas:
        formula = formulas.pop()
        names = {name.name for name in formula.names} if formula else set()
        found = (names & terms.symbols.keys()) - used
        formulas += [terms.symbols[name].formula for name in found]
        used |= found
    return used


def _settings(terms: Terms) -> dict[str, _Setting]:
    """Return the symbols by name, and under "" whichever key gives the price its value."""
    if terms.formula:
        key, text = "formula", f'"{terms.formula.text}"'
    else:
        key, text = ("gross", str(terms.gross)) if terms.gross else ("net", str(terms.net))
    settings = {"": _Setting(key, terms.lines[key], f"{key}: {text}", key in terms.variant_keys)}
    for name, symbol in terms.symbols.items():
        settings[name] = _of_symbol(symbol, f"symbols.{name}" in terms.variant_keys)
    return settings


def _of_symbol(symbol: Symbol, in_variant: bool) -> _Setting:
    """A constant is spelled out for the cure. Any other symbol is to be copied from its line."""
    text = _("(as in {location})", location=symbol.location)
    keys_beside_value = replace(symbol, value=None, percent=False, written_on=None)
    if symbol.value and keys_beside_value == Symbol(symbol.id, symbol.location):
        text = (
            f"{Amount.exact(symbol.value.value * 100)} %" if symbol.percent else str(symbol.value)
        )
    return _Setting(symbol.id, symbol.location, f"symbols: {{{symbol.id}: {text}}}", in_variant)


def _fault(price: str, variant: str | None, loss: _Loss) -> Fault:
    own = loss.own
    day, winner = next((d, s) for d, s in loss.winners.items() if s.yaml != own.yaml)
    in_variant = variant and any(setting.in_variant for setting in (own, *loss.winners.values()))
    change = f"variants: {{{variant}: {{{own.yaml}}}}}" if in_variant else own.yaml
    changes = ", ".join(f"{start}: {{{change}}}" for start in loss.winners)
    label = f"{price}.{variant}" if in_variant else price
    return Fault(
        own.location,
        _(
            "'{key}' of {label} holds only before {day}: from then on, the change in {location}, "
            "which is inherited through 'extends', replaces it.",
            key=own.key,
            label=label,
            day=day,
            location=winner.location,
        ),
        _(
            "To keep it, add this to {price} in {file}: changes: {{{changes}}}. If the inherited "
            "change is meant to apply, waive this.",
            price=price,
            file=own.location.file,
            changes=changes,
        ),
    )
