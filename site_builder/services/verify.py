"""Checks the signature of a sheet's PDF and recomputes its prices."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any

from site_builder.model.problems import ContentError, Location, quoted
from site_builder.releasing.attachment import Attachment, AttachmentError, attached_calculation
from site_builder.releasing.recomputing import Recomputed, recompute
from site_builder.releasing.signing import inspect_signature
from site_builder.releasing.signing.certificates import read_file

_MAX_BYTES = 100_000_000
_MAX_PROBLEMS = 50
_WITHHELD = "The quotes behind {} are withheld, so its mean is taken as is."


def verify(file: str | Path, *, trust: Sequence[str | Path] = ()) -> dict[str, Any]:
    """Check a PDF without its project, trusting the certificate files in `trust`.

    Faults of the PDF are returned under "problems". Only an unreadable file raises an error.
    """
    pdf = _read_pdf(Path(file))
    signature = asdict(inspect_signature(pdf, [Path(name) for name in trust]))
    problems = list(signature.pop("problems"))
    attachment, results = None, []
    try:
        attachment = attached_calculation(pdf)
        results = recompute(attachment.figures)
    except AttachmentError as error:
        problems.append(str(error))
    except TimeoutError:
        problems.append("The attached calculation takes too long to be that of a price sheet.")
    if attachment and attachment.draft:
        problems.append("The sheet is a draft.")
    problems += [
        f"The price {quoted(result.stated.label)} from {result.first} is wrong: {result.faults[0]}."
        for result in results
        if result.faults
    ][:_MAX_PROBLEMS]
    withheld = dict.fromkeys(name for result in results for name in result.unchecked)
    return {
        "ok": not problems,
        "problems": problems,
        "notes": [_WITHHELD.format(name) for name in withheld],
        "signature": {key: _json_value(value) for key, value in signature.items()},
        "sheet": _sheet(attachment) if attachment else None,
        "prices": [row for result in results for row in _rows(result)],
    }


def _read_pdf(path: Path) -> bytes:
    if path.exists() and (not path.is_file() or path.stat().st_size > _MAX_BYTES):
        message = f"This is no file of up to {_MAX_BYTES // 1_000_000} MB, and so no price sheet."
        raise ContentError.at(Location(str(path)), message, "Name the sheet's PDF.")
    return read_file(path)


def _json_value(value: object) -> object:
    return value.isoformat() if isinstance(value, datetime) else None if value == "" else value


def _sheet(attachment: Attachment) -> dict[str, str | int]:
    return {
        "publisher": attachment.publisher,
        "tariff": attachment.figures.tariff,
        "tariff_name": attachment.tariff_name,
        "title": attachment.title,
        "date": attachment.figures.stand.isoformat(),
        "version": attachment.version,
    }


def _rows(result: Recomputed) -> list[dict[str, str | bool | None]]:
    return [
        {
            "id": result.stated.id,
            "variant": result.stated.variant,
            "from": result.first.isoformat(),
            "unit": row.unit,
            "net": str(row.net),
            "vat_percent": str(result.stated.vat_percent),
            "gross": str(row.gross),
            "agrees": not result.faults,
        }
        for row in result.rows
    ]
