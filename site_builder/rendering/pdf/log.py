"""The log of faults that a PDF survives. A build shows its lines as warnings."""

import logging

from site_builder.model.problems import quoted
from site_builder.rendering.pdf.characters import TextFitter, describe

LOG = logging.getLogger("site_builder.pdf")
ADD_A_FONT = "Write it another way, or supply a font that has it."


def log_missing_characters(fitter: TextFitter, title: str) -> None:
    if fitter.missing:
        LOG.warning(
            "The PDF %s shows %s for each character that its fonts lack: %s. %s",
            quoted(title),
            fitter.stand_in,
            ", ".join(map(describe, sorted(fitter.missing)[:10])),
            ADD_A_FONT,
        )
