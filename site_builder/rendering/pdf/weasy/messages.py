"""Turns what WeasyPrint only logs into errors and warnings that the user sees."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import unquote

from site_builder.language import _
from site_builder.model.problems import NOWHERE, ContentError, Problem, quoted
from site_builder.rendering.pdf.characters import describe
from site_builder.rendering.pdf.images import broken_picture
from site_builder.rendering.pdf.log import ADD_A_FONT, LOG
from site_builder.rendering.pdf.weasy.resources import BASE_URL, ThemeFiles

_BROKEN_IMAGE = ("Failed to load image", "Failed to render SVG", "Failed to load inline SVG")
# These are not reported: a stylesheet shared with the web pages has rules that print ignores.
_CSS_WARNINGS = ("Ignored ", "Invalid ", "Unknown ", "Expected ")


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.records: list[logging.LogRecord] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.records.append(record)


@contextmanager
def reporting_problems(files: ThemeFiles) -> Iterator[None]:
    """Raise a ContentError if WeasyPrint skips a file, picture or character inside the block."""
    collector = _Collector()
    logger = logging.getLogger("weasyprint")
    logger.addHandler(collector)
    files.problems.clear()
    try:
        yield
    except OSError:
        if not files.problems:
            raise
    finally:
        logger.removeHandler(collector)
    if problems := files.problems or list(filter(None, map(_problem, collector.records))):
        raise ContentError(problems)
    for message in dict.fromkeys(record.getMessage() for record in collector.records):
        if not message.startswith(_CSS_WARNINGS):
            LOG.warning("%s", _("PDF: {message}", message=message))


def _problem(record: logging.LogRecord) -> Problem | None:
    template = str(record.msg)
    subject = str(record.args[0]) if isinstance(record.args, tuple) and record.args else ""
    if template.startswith(".notdef"):
        message = _(
            "A picture or stylesheet uses {subject}, which the PDF's fonts lack.",
            subject=describe(subject),
        )
        return Problem(NOWHERE, message, _(ADD_A_FONT))
    if template.startswith(_BROKEN_IMAGE):
        return broken_picture(unquote(subject.removeprefix(BASE_URL)) or "<svg>")
    if template.startswith("Font-face"):
        message = _("A file of the font {subject} cannot be read.", subject=quoted(subject))
        return Problem(NOWHERE, message, _("Name a TTF, OTF or WOFF file in its @font-face rule."))
    return None
