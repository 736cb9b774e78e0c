"""Builds the public site in the background, and knows whether the built one is up to date."""

import hashlib
import json
import logging
from contextlib import suppress
from contextvars import copy_context
from dataclasses import asdict, dataclass
from datetime import date, datetime
from io import BytesIO
from pathlib import Path
from threading import Lock, Thread
from typing import Any, Literal
from zipfile import ZIP_DEFLATED, ZipFile

from site_builder.editing.files import write_durably
from site_builder.language import _
from site_builder.loading.releases import archive_state
from site_builder.model.problems import NOWHERE, ContentError, Problem
from site_builder.preview.live_site import problems_of
from site_builder.publishing.fingerprint import digest, folder_fingerprint, program_fingerprint
from site_builder.publishing.options import BuildOptions
from site_builder.publishing.ownership import MARKER, read_marker
from site_builder.publishing.unfinished import Unfinished, unfinished
from site_builder.publishing.workers import available_cores
from site_builder.rendering import addresses
from site_builder.services.build import run_build
from site_builder.services.overview import TariffOverview
from site_builder.services.workspace import Workspace

# "foreign": the folder was built or changed by other means. "expired": its day has come.
Freshness = Literal["current", "missing", "foreign", "changed", "expired"]


@dataclass(frozen=True)
class LastBuild:
    time: str
    sources: str  # a digest of what it was made from
    output: str  # a digest of what it left in the folder
    report: dict[str, Any]
    added: list[str]  # paths, compared with the site that was there before
    changed: list[str]
    removed: list[str]

    @property
    def built_at(self) -> datetime:
        return datetime.fromisoformat(self.time)

    @property
    def rebuild_on(self) -> date | None:
        day = self.report.get("next_build")
        return date.fromisoformat(day) if day else None


@dataclass(frozen=True)
class Progress:
    running: bool = False
    stage: str = ""
    done: int = 0
    total: int = 0
    problems: tuple[Problem, ...] = ()  # why the last attempt failed


class PublicSite:
    """Builds one project's public/ folder, one build at a time."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._options = BuildOptions(
            workspace.folder,
            today=workspace.fixed_day,
            jobs=available_cores(),
            without_unfinished=True,
        )
        self.out = self._options.out_folder
        self._record = workspace.folder / ".site-builder" / "last-build.json"
        self._starting = Lock()
        self.progress = Progress()

    def start(self) -> None:
        """Start a build in the caller's language, unless one is running."""
        with self._starting:
            if not self.progress.running:
                self.progress = Progress(running=True)
                Thread(target=copy_context().run, args=(self._run,), daemon=True).start()

    def last_build(self) -> LastBuild | None:
        with suppress(OSError, ValueError, TypeError):
            return LastBuild(**json.loads(self._record.read_bytes()))
        return None

    def freshness(self) -> Freshness:
        last = self.last_build()
        if not (self.out / MARKER).is_file():
            return "missing"
        if last is None or last.output != self._output_digest():
            return "foreign"
        if last.sources != self._sources_digest():
            return "changed"
        expired = last.rebuild_on and last.rebuild_on <= self._workspace.load().today
        return "expired" if expired else "current"

    def shows_latest(self, tariff: TariffOverview) -> bool:
        """Whether the built site has the tariff's last published sheet, if there is one."""
        sheet = tariff.latest
        path = sheet and addresses.sheet(tariff.id, sheet.stand, version=sheet.version)
        return not path or (self.out / path).is_file()

    def unfinished(self) -> Unfinished:
        return unfinished(self._workspace.load().content, self.out)

    def zipped(self) -> bytes:
        """Return the built site as a ZIP. One that is out of date is refused."""
        data = BytesIO()
        with suppress(FileNotFoundError), ZipFile(data, "w", ZIP_DEFLATED) as archive:
            for path in self._paths():
                archive.writestr(path, (self.out / path).read_bytes())
        # Checked last, so that a build that ran meanwhile is noticed too.
        if self.progress.running or self.freshness() != "current":
            message = _("The built site is not up to date.")
            raise ContentError.at(NOWHERE, message, _("Build it again."), needs="build")
        return data.getvalue()

    def _run(self) -> None:
        try:
            self._build()
        except Exception as error:
            if not isinstance(error, ContentError | OSError):
                logging.getLogger(__name__).exception("The build has failed.")
            self.progress = Progress(problems=problems_of(error))
        else:
            self.progress = Progress()

    def _build(self) -> None:
        def report_progress(stage: str, done: int, total: int) -> None:
            self.progress = Progress(True, stage, done, total)

        # Taken first, so that a save during the build leaves the site out of date.
        sources, before = self._sources_digest(), self._file_hashes()
        report = run_build(self._options, report_progress)
        after = self._file_hashes()
        record = LastBuild(
            datetime.now().astimezone().isoformat(),
            sources,
            self._output_digest(),
            report,
            added=sorted(after.keys() - before.keys()),
            changed=sorted(path for path in after if before.get(path, after[path]) != after[path]),
            removed=sorted(before.keys() - after.keys()),
        )
        write_durably(self._record, json.dumps(asdict(record)).encode())

    def _paths(self) -> list[str]:
        return sorted(read_marker(self.out) or ()) if (self.out / MARKER).is_file() else []

    def _file_hashes(self) -> dict[str, bytes]:
        files = {path: self.out / path for path in self._paths()}
        return {
            path: hashlib.sha256(file.read_bytes()).digest()
            for path, file in files.items()
            if file.is_file()
        }

    def _output_digest(self) -> str:
        return digest("\n".join(_file_state(self.out / path) for path in (MARKER, *self._paths())))

    def _sources_digest(self) -> str:
        folder = self._workspace.folder
        return digest(
            program_fingerprint(),
            folder_fingerprint([folder / "content"], skip=("releases",)),
            folder_fingerprint([folder / "templates", folder / "static"]),
            archive_state(folder),
        )


def _file_state(path: Path) -> str:
    try:
        status = path.stat()
    except OSError:
        return ""
    return f"{status.st_size} {status.st_mtime_ns}"
