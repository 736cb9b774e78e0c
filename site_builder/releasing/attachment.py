"""Opens the calculation that a sheet's PDF carries. The PDF may come from anywhere."""

import json
from contextlib import suppress
from functools import cache
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import SchemaValidator

from site_builder.releasing.manifest import Versioned
from site_builder.releasing.signing import read_attachment
from site_builder.rendering.sheet_pdf import ATTACHMENT_FORMAT, ATTACHMENT_NAME, Attachment

# An entry costs the parser far more memory than the two bytes that it takes to write.
MAX_ENTRIES = 1_000_000


class AttachmentError(Exception):
    """Its text is a sentence for the user."""


def attached_calculation(pdf: bytes) -> Attachment:
    data = read_attachment(pdf, ATTACHMENT_NAME)
    if data is None:
        raise AttachmentError(f"The file carries no readable calculation ({ATTACHMENT_NAME}).")
    if data.count(b",") + data.count(b"[") > MAX_ENTRIES:
        raise AttachmentError("The attached calculation is too large to be checked.")
    with suppress(ValueError, RecursionError):
        parsed = json.loads(data)  # pydantic's own parser takes a kilobyte for each `{}`
        if TypeAdapter(Versioned).validate_python(parsed).format > ATTACHMENT_FORMAT:
            raise AttachmentError(
                "The attached calculation has a newer format. Update site-builder."
            )
        attachment: Attachment = _validator().validate_python(parsed)
        if attachment.figures.stretches and all(s.values for s in attachment.figures.stretches):
            return attachment
    raise AttachmentError("The attached calculation is damaged, or was not made by site-builder.")


@cache
def _validator() -> SchemaValidator:
    return SchemaValidator(_failing_fast(TypeAdapter(Attachment).core_schema))


def _failing_fast(schema: Any) -> Any:
    """Stops at a list's first faulty entry: a message for each of them could fill gigabytes."""
    if isinstance(schema, list):
        return [_failing_fast(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    inner = {key: _failing_fast(value) for key, value in schema.items()}
    return {**inner, "fail_fast": True} if schema.get("type") == "tuple" else inner
