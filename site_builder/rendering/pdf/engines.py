"""Chooses the PDF engine, and names the project's own files that it will not use."""

from dataclasses import dataclass
from pathlib import Path

from site_builder.language import _
from site_builder.model.problems import NOWHERE, ContentError, Location, Problem, quoted, suggestion
from site_builder.model.site import PDF_ENGINES, Site
from site_builder.rendering.folders import BUILT_IN
from site_builder.rendering.pdf.typst.fonts import unused_fonts
from site_builder.rendering.pdf.weasy.support import has_pango

WEASYPRINT, TYPST = "weasyprint", "typst"
_WEASYPRINT_FILES = (
    "templates/sheet-pdf.html",
    "templates/sheet-macros.html",
    "static/base.css",
    "static/brand.css",
    "static/print.css",
)


@dataclass(frozen=True)
class EngineChoice:
    """`notes` are sentences for the user that call for no action."""

    engine: str
    notes: tuple[str, ...] = ()
    warnings: tuple[Problem, ...] = ()


def choose_engine(project: Path, site: Site, asked_for: str | None = None) -> EngineChoice:
    """Resolve `asked_for`, or else the site's setting, to one of the two engines."""
    engine, notes = asked_for or site.pdf_engine, []
    if engine not in PDF_ENGINES:
        message = _("There is no PDF engine {engine}.", engine=quoted(engine))
        raise ContentError.at(NOWHERE, message, suggestion(engine, PDF_ENGINES))
    if engine == "auto" and has_pango():
        return EngineChoice(
            WEASYPRINT, (_("PDFs are set with WeasyPrint, as Pango is installed."),)
        )
    if engine == "auto":
        engine, notes = TYPST, [_("PDFs are set with Typst, as Pango is not installed.")]
    if engine == WEASYPRINT or project.resolve() == BUILT_IN.resolve():
        return EngineChoice(engine, tuple(notes))
    if (project / "static/custom.css").is_file():
        notes.append(_("static/custom.css styles the web pages only, not the PDFs."))
    return EngineChoice(TYPST, tuple(notes), _unused_by_typst(project))


def _unused_by_typst(project: Path) -> tuple[Problem, ...]:
    message = _("The PDFs are set with Typst, which does not use this file.")
    use_weasyprint = _(
        "To apply it to them, set 'pdf_engine: weasyprint' in site.yaml; that needs Pango."
    )
    replace_fonts = _(
        "For a font of your own, supply all of sans-regular.ttf, sans-semibold.ttf and "
        "sans-italic.ttf in static/fonts/."
    )
    cures = {name: use_weasyprint for name in _WEASYPRINT_FILES if (project / name).is_file()}
    for font in unused_fonts(project / "static"):
        cures[font.relative_to(project).as_posix()] = replace_fonts
    return tuple(Problem(Location(name), message, cure) for name, cure in cures.items())
