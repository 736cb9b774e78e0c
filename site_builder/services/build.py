"""Builds the site."""

from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Any

from site_builder.publishing.build import build_site
from site_builder.publishing.options import BuildOptions, Progress


def build(
    *,
    project: str | Path = ".",
    out: str | Path | None = None,
    pdf: bool = True,
    drafts: bool = False,
    today: date | None = None,
    jobs: int = 1,
    pdf_engine: str | None = None,
) -> dict[str, Any]:
    """Build into `out`, by default the project's public/, or its preview/ with `drafts`.

    `pdf_engine` is "auto", "weasyprint" or "typst", and overrides the setting in site.yaml.
    """
    options = BuildOptions(
        Path(project), Path(out) if out else None, today, pdf, drafts, jobs, pdf_engine
    )
    return run_build(options, lambda stage, done, total: None)


def run_build(options: BuildOptions, progress: Progress) -> dict[str, Any]:
    """Build the site while reporting progress. Return the counts, the warnings and the folder."""
    report = build_site(options, progress)
    lists = {"warnings": list(report.warnings), "notes": list(report.notes)}
    return {**asdict(report), **lists, "out": str(options.out_folder)}
