"""Writes and reads the calculation that is attached to a sheet's PDF."""

import json
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import SchemaValidator

from site_builder.language import _
from site_builder.pricing.figures import Figures
from site_builder.releasing.manifest import Versioned
from site_builder.releasing.stored import to_json
from site_builder.rendering.sheet_pdf import ATTACHMENT_NAME
from site_builder.sheets import licence
from site_builder.sheets.document import Sheet

ATTACHMENT_FORMAT = 1
# A JSON entry can be two bytes long and take far more memory, so the file's size is no limit.
MAX_ENTRIES = 1_000_000


@dataclass(frozen=True)
class Attachment:
    """Formulas, inputs and results, from which `verify` recomputes the prices."""

    format: int
    publisher: str
    tariff_name: str
    title: str
    version: int
    draft: bool
    figures: Figures
    licences: tuple[dict[str, str], ...] = ()  # of the index values in `figures`


class AttachmentError(Exception):
    """The attachment cannot be used. The text of the error is a sentence for the user."""


def attachment_bytes(sheet: Sheet) -> bytes:
    """Return the JSON file that is attached to the sheet's PDF."""
    attachment = Attachment(
        ATTACHMENT_FORMAT,
        sheet.publisher.name,
        sheet.tariff_name,
        sheet.title,
        sheet.version,
        sheet.draft,
        sheet.figures,
        tuple(licence.records([sheet.figures])),
    )
    return to_json(attachment)


def attached_calculation(pdf: bytes) -> Attachment:
    """Read the attachment of a PDF, which may come from anywhere."""
    # Imported here, as pyHanko is slow to load and a build only writes attachments.
    from site_builder.releasing.signing import read_attachment

    data = read_attachment(pdf, ATTACHMENT_NAME)
    if data is None:
        raise AttachmentError(
            _(
                "The file carries no readable calculation ({attachment_name}).",
                attachment_name=ATTACHMENT_NAME,
            )
        )
    if data.count(b",") + data.count(b"[") > MAX_ENTRIES:
        raise AttachmentError(_("The attached calculation is too large to be checked."))
    with suppress(ValueError, RecursionError):
        parsed = json.loads(data)  # pydantic's own parser takes a kilobyte for each `{}`
        if TypeAdapter(Versioned).validate_python(parsed).format > ATTACHMENT_FORMAT:
            raise AttachmentError(
                _("The attached calculation has a newer format. Update site-builder.")
            )
        attachment: Attachment = _validator().validate_python(parsed)
        periods = attachment.figures.stretches
        if periods and all(period.values for period in periods):
            return attachment
    raise AttachmentError(
        _("The attached calculation is damaged, or was not made by site-builder.")
    )


@cache
def _validator() -> SchemaValidator:
    return SchemaValidator(_failing_fast(TypeAdapter(Attachment).core_schema))


def _failing_fast(schema: Any) -> Any:
    """Make each list stop at its first faulty entry, as a message for all could take gigabytes."""
    if isinstance(schema, list):
        return [_failing_fast(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    inner = {key: _failing_fast(value) for key, value in schema.items()}
    return {**inner, "fail_fast": True} if schema.get("type") == "tuple" else inner
