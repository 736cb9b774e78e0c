"""The screen Veröffentlichen."""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from io import BytesIO

from flask import Blueprint, redirect, render_template, send_file, url_for
from flask.typing import ResponseReturnValue

from site_builder.model.addresses import ASSETS, INDICES, PAGES, slug
from site_builder.services.publishing import LastBuild
from site_builder.sheets import german
from site_builder.workbench.current import public_site, state

blueprint = Blueprint("publishing", __name__, url_prefix="/veroeffentlichen")

_SHEET_PAGE = re.compile(r"[^/]+/(\d{4}-\d\d-\d\d)/index\.html")
_SHARED_PARTS = {
    "": "Startseite und Übersichten",
    INDICES: "Indizes",
    PAGES: "Seiten",
    ASSETS: "Gestaltung",
}


@dataclass(frozen=True)
class ChangedPart:
    """What a build did to one tariff, or to one of the parts that all share."""

    name: str
    sheets: list[str]
    added: int
    changed: int
    removed: int


@blueprint.get("/")
def index() -> str:
    site = public_site()
    progress = site.progress  # read first: if it says "done", the record below is the new one
    last = site.last_build()
    return render_template(
        "publishing/index.html",
        title="Veröffentlichen",
        progress=progress,
        freshness=site.freshness(),
        last=last,
        parts=_changed_parts(last) if last else [],
        gaps=_gaps(last) if last else [],
        unfinished=site.unfinished(),
        out=site.out,
    )


@blueprint.post("/")
def build() -> ResponseReturnValue:
    public_site().start()
    return redirect(url_for(".index"), 303)


@blueprint.get("/fortschritt")
def progress() -> ResponseReturnValue:
    now = public_site().progress
    text = (
        f"{now.stage}: {now.done} von {now.total}" if now.total else "Die Preise werden berechnet …"
    )
    return {"running": now.running, "done": now.done, "total": now.total, "text": text}


@blueprint.get("/website.zip")
def download() -> ResponseReturnValue:
    name = f"website-{state().today}.zip"
    return send_file(BytesIO(public_site().zipped()), "application/zip", True, name)


def _tariff_names() -> dict[str, str]:
    return {slug(tariff.id): tariff.name for tariff in state().project.tariffs.values()}


def _changed_parts(last: LastBuild) -> list[ChangedPart]:
    paths: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for what, found in {
        "neu": last.added,
        "geändert": last.changed,
        "entfernt": last.removed,
    }.items():
        for path in found:
            paths[path.partition("/")[0] if "/" in path else ""][what].append(path)
    names = _tariff_names() | _SHARED_PARTS
    return [
        ChangedPart(
            names.get(folder, folder),
            [
                f"{german.short_day(date.fromisoformat(page[1]))} {what}"
                for what, found in paths[folder].items()
                for page in map(_SHEET_PAGE.fullmatch, found)
                if page and folder not in _SHARED_PARTS
            ],
            *(len(paths[folder][what]) for what in ("neu", "geändert", "entfernt")),
        )
        for folder in sorted(paths, key=lambda folder: (folder in _SHARED_PARTS, folder))
    ]


def _gaps(last: LastBuild) -> list[tuple[str, str]]:
    """Return each tariff that urgently lacks a sheet, with the days in question."""
    names = _tariff_names()
    return [
        (
            names.get(slug(gap["tariff"]), gap["tariff"]),
            german.days(
                date.fromisoformat(gap["from"]), gap["until"] and date.fromisoformat(gap["until"])
            ),
        )
        for gap in last.report.get("missing_sheets", ())
        if gap["urgent"]
    ]
