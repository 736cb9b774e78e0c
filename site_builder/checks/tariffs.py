"""Checks a tariff's file without computing a price."""

from collections.abc import Iterable, Iterator

from site_builder.checks.finding import Fault
from site_builder.language import N_, _
from site_builder.model.expression import Name
from site_builder.model.problems import Location, quoted
from site_builder.model.project import Project
from site_builder.model.tariff import Tariff, Terms
from site_builder.model.units import EURO_PER_KWH, PER_KWH, is_per_energy

_SymbolDefinition = tuple[Location, str]


_ADD_HEAT_BALANCE = N_("Add 'fed_in_mwh' and 'delivered_mwh' under 'network'.")


def unused_symbol(tariff: Tariff, project: Project) -> Iterator[Fault]:
    stated = {(s.location, s.id) for terms in tariff.all_terms() for s in terms.symbols.values()}
    stated |= {(location, name) for name, location in tariff.symbol_lines.items()}
    unused = stated - _used_symbols(tariff)
    for relative in project.tariffs.values():
        if any(location.file in relative.files for location, _ in unused):
            unused -= _used_symbols(relative)
    for location, name in sorted(unused):
        yield Fault(
            location,
            _("No formula uses the symbol {name}.", name=quoted(name)),
            _(
                "Check whether a formula lacks it, or a price's own symbol of that name wins; else "
                "remove it."
            ),
        )


def _used_symbols(tariff: Tariff) -> set[_SymbolDefinition]:
    used: set[_SymbolDefinition] = set()
    for price in tariff.prices.values():
        used_by_previous: list[Name] = []
        for version in reversed(price.versions):
            reached: list[Name] = []
            for terms in version.variants.values():
                names = _reachable_names(terms, used_by_previous)
                symbols = filter(None, (terms.symbols.get(name.name) for name in names))
                used.update((symbol.location, symbol.id) for symbol in symbols)
                reached += names
            used_by_previous = [Name(name.name) for name in reached if name.previous]
    return used


def _reachable_names(terms: Terms, also: Iterable[Name]) -> set[Name]:
    """Return the names in the formula and in `also`, and those in their symbols' formulas."""
    waiting = [*(terms.formula.names if terms.formula else ()), *also]
    reached = set()
    while waiting:
        if (name := waiting.pop()) not in reached:
            reached.add(name)
            if (symbol := terms.symbols.get(name.name)) and symbol.formula:
                waiting += symbol.formula.names
    return reached


def missing_gross_per_kwh(tariff: Tariff, _project: Project) -> Iterator[Fault]:
    for terms in tariff.all_terms():
        per_kwh = {PER_KWH, EURO_PER_KWH} & {terms.unit, *terms.also}
        if is_per_energy(terms.unit) and terms.billing.billed != "false" and not per_kwh:
            yield Fault(
                terms.lines["unit"],
                _(
                    "{price} is stated in {unit} only, so 'prices' and the data files give no "
                    "gross price per kWh.",
                    price=terms.price,
                    unit=terms.unit,
                ),
                _("Add 'also: ct/kWh'."),
            )


def missing_network_losses(tariff: Tariff, _project: Project) -> Iterator[Fault]:
    if tariff.sheets and tariff.network.losses_mwh is None:
        message = _("The tariff does not state its network losses in MWh a year.")
        yield Fault(tariff.location, message, _(_ADD_HEAT_BALANCE))


def losses_without_reference(tariff: Tariff, _project: Project) -> Iterator[Fault]:
    if tariff.sheets and tariff.network.losses_mwh and tariff.network.fed_in_mwh is None:
        message = _("The network losses are stated without the heat that they are a share of.")
        yield Fault(tariff.location, message, _(_ADD_HEAT_BALANCE))


def missing_primary_energy_factor(tariff: Tariff, _project: Project) -> Iterator[Fault]:
    return _missing_figure(
        tariff, "primary_energy_factor", _("The tariff does not state its primary energy factor.")
    )


def missing_renewable_share(tariff: Tariff, _project: Project) -> Iterator[Fault]:
    return _missing_figure(
        tariff, "renewable_percent", _("The tariff does not state its share of renewable energy.")
    )


def _missing_figure(tariff: Tariff, key: str, message: str) -> Iterator[Fault]:
    if tariff.sheets and getattr(tariff.network, key) is None:
        yield Fault(tariff.location, message, _("Add '{key}' under 'network'.", key=key))
