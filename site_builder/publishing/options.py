"""The options of a build, and its report."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

# Called with the name of a stage, how many of its steps are done, and how many there are.
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class BuildOptions:
    project: Path
    out: Path | None = None
    today: date | None = None  # None: the site's `as_of`, else the clock
    with_pdf: bool = True
    with_drafts: bool = False
    jobs: int = 1
    pdf_engine: str | None = None  # None: the site's `pdf_engine`
    without_unfinished: bool = False  # leave out faulty tariffs that have published nothing

    @property
    def out_folder(self) -> Path:
        return self.out or self.project / ("preview" if self.with_drafts else "public")


@dataclass
class BuildReport:
    tariffs: int = 0
    sheets: int = 0
    pdfs_rendered: int = 0
    files: int = 0
    files_changed: int = 0
    warnings: tuple[str, ...] = ()
    pdf_engine: str | None = None  # None if no PDFs were asked for
    notes: tuple[str, ...] = ()
    next_build: str | None = None  # the next day on which the built site is out of date
    missing_sheets: list[dict[str, Any]] = field(default_factory=list)
