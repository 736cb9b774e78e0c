"""Opens the calculation that a sheet's PDF carries. The PDF may come from anywhere."""

from contextlib import suppress

from site_builder.releasing.manifest import Versioned
from site_builder.releasing.signing import read_attachment
from site_builder.rendering.sheet_pdf import ATTACHMENT_FORMAT, ATTACHMENT_NAME, Attachment
from site_builder.rendering.stored import from_json

# Each faulty entry costs the parser far more memory than the two bytes that it takes to write.
MOST_ENTRIES = 300_000


class AttachmentError(Exception):
    """Its text is a sentence for the user."""


def attached_calculation(pdf: bytes) -> Attachment:
    data = read_attachment(pdf, ATTACHMENT_NAME)
    if data is None:
        raise AttachmentError(f"The file carries no readable calculation ({ATTACHMENT_NAME}).")
    if data.count(b",") + data.count(b"[") > MOST_ENTRIES:
        raise AttachmentError("The attached calculation is too large to be checked.")
    with suppress(ValueError):
        if from_json(Versioned, data).format > ATTACHMENT_FORMAT:
            raise AttachmentError(
                "The attached calculation has a newer format. Update site-builder."
            )
        attachment = from_json(Attachment, data)
        if attachment.figures.stretches and all(s.values for s in attachment.figures.stretches):
            return attachment
    raise AttachmentError("The attached calculation is damaged, or was not made by site-builder.")
