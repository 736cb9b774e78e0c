"""The log of faults that a PDF survives. A build shows its lines as warnings."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from logging.handlers import BufferingHandler

from site_builder.language import N_

LOG = logging.getLogger("site_builder.pdf")
ADD_A_FONT = N_("Write it another way, or supply a font that has it.")


@dataclass
class PdfWarnings:
    messages: list[str] = field(default_factory=list)
    missing: set[str] = field(default_factory=set)  # characters that the fonts lack


@contextmanager
def collect_warnings() -> Iterator[PdfWarnings]:
    """Gather the warnings of either engine, so that they are not printed as they arise."""
    warnings, handler = PdfWarnings(), BufferingHandler(10_000)
    LOG.addHandler(handler)
    try:
        yield warnings
    finally:
        LOG.removeHandler(handler)
        for record in handler.buffer:
            if character := getattr(record, "character", None):
                warnings.missing.add(character)
            else:
                warnings.messages.append(record.getMessage())
