"""The clerk's decision to accept a finding of `check`."""

from dataclasses import dataclass

from site_builder.model.problems import Location


@dataclass(frozen=True)
class Waiver:
    finding: str
    reason: str
    location: Location
