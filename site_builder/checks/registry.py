"""Every finding by name, with the check that looks for it. docs/checks.md follows this table."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Generic, ParamSpec

from site_builder.checks import billing, clauses, index_values, readings, sheet_figures, tariffs
from site_builder.checks.base_price import base_price_mismatch
from site_builder.checks.coverage import change_held_back, uncovered_change
from site_builder.checks.finding import Fault, Finding, Severity
from site_builder.checks.fuel_share import fuel_share_left_out
from site_builder.checks.inheritance import inherited_change_wins
from site_builder.checks.percentages import percent_as_number

P = ParamSpec("P")

_SOURCES = "AVBFernwärmeV § 1a(1)"
_CLAUSE = "AVBFernwärmeV § 24(4)"
_QUALITY = "FFVAV § 5(3)"


@dataclass(frozen=True)
class Kind:
    name: str
    legal_basis: str = ""
    severity: Severity = "warning"

    def finding(
        self, fault: Fault, tariff: str | None = None, sheet: date | None = None
    ) -> Finding:
        return Finding(
            self.name,
            self.severity,
            fault.location,
            fault.message,
            fault.cure,
            self.legal_basis,
            tariff,
            sheet,
            fault.index,
            subject=fault.subject,
            needs=fault.needs,
            details=fault.details,
        )


@dataclass(frozen=True)
class Check(Generic[P]):
    kind: Kind
    faults: Callable[P, Iterator[Fault]]


def _check(
    faults: Callable[P, Iterator[Fault]], legal_basis: str = "", severity: Severity = "warning"
) -> Check[P]:
    """Name the finding after the function. Renaming the function breaks users' waivers."""
    return Check(Kind(faults.__name__.replace("_", "-"), legal_basis, severity), faults)


INDEX_CHECKS = (
    _check(index_values.missing_source, _SOURCES),
    _check(index_values.source_without_link, _SOURCES),
    _check(index_values.stated_mean_mismatch),
    _check(index_values.value_jump),
)
TARIFF_CHECKS = (
    _check(tariffs.unused_symbol),
    _check(inherited_change_wins),
    _check(billing.price_left_out),
    _check(tariffs.missing_gross_per_kwh, "PAngV § 14"),
    _check(tariffs.missing_network_losses, "AVBFernwärmeV § 1a(2)"),
    _check(tariffs.losses_without_reference, "AVBFernwärmeV § 1a(2)"),
    _check(tariffs.missing_primary_energy_factor, _QUALITY),
    _check(tariffs.missing_renewable_share, _QUALITY),
)
CLAUSE_CHECKS = (
    _check(base_price_mismatch),
    _check(clauses.base_year_mismatch),
    _check(billing.unit_not_converted),
    _check(percent_as_number),
    _check(billing.sum_billed_twice),
    _check(clauses.missing_market_element, _CLAUSE),
    _check(clauses.missing_cost_element, _CLAUSE),
)
SHEET_CHECKS = (
    _check(sheet_figures.expect_mismatch, severity="error"),
    _check(sheet_figures.vat_not_statutory, "UStG §§ 12, 28"),
    _check(sheet_figures.pro_rata_not_one_year),
    _check(readings.provisional_value),
    _check(readings.few_quotes),
    _check(readings.open_ended_value),
    _check(uncovered_change, _SOURCES),
    _check(change_held_back),
    _check(fuel_share_left_out, _CLAUSE),
)

# These have no check function. They arise while loading, computing, waiving or reading releases.
CONTENT_INVALID = Kind("content-invalid", severity="error")
SHEET_NOT_COMPUTABLE = Kind("sheet-not-computable", severity="error")
RELEASE_ALTERED = Kind("release-altered", severity="error")
RELEASE_INPUT_CHANGED = Kind("release-input-changed")
UNKNOWN_WAIVER = Kind("unknown-waiver")
UNUSED_WAIVER = Kind("unused-waiver")

KINDS = {
    kind.name: kind
    for kind in (
        CONTENT_INVALID,
        SHEET_NOT_COMPUTABLE,
        RELEASE_ALTERED,
        RELEASE_INPUT_CHANGED,
        *(check.kind for check in INDEX_CHECKS + TARIFF_CHECKS + CLAUSE_CHECKS + SHEET_CHECKS),
        UNKNOWN_WAIVER,
        UNUSED_WAIVER,
    )
}
