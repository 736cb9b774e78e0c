"""Takes back a release in two steps: prepare it for review, then record it."""

from dataclasses import dataclass
from datetime import date, datetime
from importlib.metadata import version as installed_version
from pathlib import Path

from site_builder.language import _
from site_builder.loading.project import load_project
from site_builder.loading.releases import archive_name
from site_builder.model.problems import ContentError, Location, suggestion
from site_builder.model.project import Project
from site_builder.releasing.archive import standing
from site_builder.releasing.manifest import FORMAT, Withdrawal
from site_builder.releasing.storing import store
from site_builder.releasing.tariffs import find_tariff_id, tariff_releases
from site_builder.releasing.version import Version
from site_builder.services.release import clerk_name, one_line


@dataclass(frozen=True)
class PreparedWithdrawal:
    """A release that can be withdrawn, with what the clerk should know first."""

    version: Version
    tariff_name: str
    reason: str
    by: str
    later_releases: list[date]  # they stay as they are, although they may build on this one
    entry: Location | None  # of the sheet in the tariff's file, where it then counts as a draft


def prepare_withdrawal(
    tariff: str,
    stand: date,
    *,
    reason: str,
    by: str | None = None,
    project: str | Path | Project = ".",
) -> PreparedWithdrawal:
    """Find the release, and write nothing. Customers read the `reason`."""
    refusal = _("The reason must not be empty or hold control characters.")
    reason, clerk = one_line(reason, refusal, "withdrawal_reason"), clerk_name(by)
    content = project if isinstance(project, Project) else load_project(Path(project))
    tariff_id = find_tariff_id(content, tariff)
    releases = tariff_releases(content, tariff_id)
    live = content.tariffs.get(tariff_id)
    entry = live.sheets.get(stand) if live else None
    if stand not in releases:
        message = _(
            "The sheet of {stand} has not been released, so there is nothing to withdraw.",
            stand=stand,
        )
        if entry:
            cure = _("To take it off the site, remove it here or mark it with 'draft: true'.")
            raise ContentError.at(entry.location, message, cure)
        cure = suggestion(str(stand), map(str, standing(releases)))
        raise ContentError.at(Location(archive_name(tariff_id)), message, cure)
    version = releases[stand][-1]
    if version.withdrawal:
        message = _(
            "The sheet of {stand} was already withdrawn on {day}.",
            stand=stand,
            day=version.withdrawal.withdrawn_at.date(),
        )
        raise ContentError.at(
            Location(version.name), message, _("To publish it, release it again.")
        )
    return PreparedWithdrawal(
        version,
        live.name if live else version.tariff().name,
        reason,
        clerk,
        later_releases=[day for day in standing(releases) if day > stand],
        entry=entry.location if entry else None,
    )


def withdraw(prepared: PreparedWithdrawal) -> Path:
    """Add the withdrawal to the archive, and return its folder. Nothing is deleted."""
    version, manifest = prepared.version, prepared.version.manifest
    record = Withdrawal(
        format=FORMAT,
        tariff=manifest.tariff,
        stand=manifest.stand,
        version=manifest.version,
        withdraws=version.checksum,
        reason=prepared.reason,
        withdrawn_at=datetime.now().astimezone().replace(microsecond=0),
        withdrawn_by=prepared.by,
        program=f"site-builder {installed_version('site-builder')}",
    )
    return version.project / store(version.project, record, {})
