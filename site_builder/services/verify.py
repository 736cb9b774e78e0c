"""Checks a sheet's PDF: its signature, its calculation, and the prices on its pages."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any

from site_builder.language import _
from site_builder.model.problems import ContentError, Location, abridged, printable, quoted
from site_builder.releasing.attachment import Attachment, AttachmentError, attached_calculation
from site_builder.releasing.manifest import Withdrawal
from site_builder.releasing.printed.comparison import Comparison, compare_printed_prices
from site_builder.releasing.recomputing import Recomputed, recompute
from site_builder.releasing.signing import inspect_signature
from site_builder.releasing.signing.certificates import read_file
from site_builder.releasing.version import open_manifest

_MAX_BYTES = 100_000_000
_MAX_PROBLEMS = 50


def verify(file: str | Path, *, trust: Sequence[str | Path] = ()) -> dict[str, Any]:
    """Check a PDF without its project, trusting the certificate files in `trust`.

    Faults of the PDF are returned under "problems". Only an unreadable file raises an error.
    """
    pdf = _read_pdf(Path(file))
    signature = asdict(inspect_signature(pdf, [Path(name) for name in trust]))
    problems = list(signature.pop("problems"))
    not_checked = list(signature.pop("not_checked"))
    attachment, results = None, []
    try:
        attachment = attached_calculation(pdf)
        results = recompute(attachment.figures)
    except AttachmentError as error:
        problems.append(str(error))
    except TimeoutError:
        problems.append(_("The attached calculation takes too long to be that of a price sheet."))
    if attachment and attachment.draft:
        problems.append(_("The sheet is a draft."))
    problems += [
        _(
            "The price {price} from {date} is wrong: {fault}.",
            price=quoted(result.stated.label),
            date=result.first,
            fault=result.faults[0],
        )
        for result in results
        if result.faults
    ][:_MAX_PROBLEMS]
    pages = Comparison()
    # Figures that cannot even be recomputed are not safe to work with.
    if attachment and results and all(result.rows for result in results):
        pages = compare_printed_prices(pdf, attachment.figures)
    problems += pages.problems[:_MAX_PROBLEMS]
    unseen = [r.stated.label for r in results if (r.stated.label, r.first) not in pages.agrees]
    if unseen:
        names = abridged([quoted(label) for label in dict.fromkeys(unseen)], 10)
        not_checked.append(
            _(
                "These prices were not found on the pages, so compare them yourself: {names}.",
                names=names,
            )
        )
    withheld = dict.fromkeys(name for result in results for name in result.unchecked)
    return {
        "ok": not problems,
        "problems": problems,
        "notes": [
            _("The quotes behind {name} are withheld, so its mean is taken as is.", name=name)
            for name in withheld
        ]
        + _withdrawal_notes(Path(file)),
        "not_checked": not_checked,
        "signature": {key: _json_value(value) for key, value in signature.items()},
        "sheet": _sheet(attachment) if attachment else None,
        "prices": [row for result in results for row in _rows(result, pages)],
    }


def _withdrawal_notes(pdf: Path) -> list[str]:
    """A PDF cannot know that it was withdrawn, but one that lies in its archive has the record."""
    folder = pdf.resolve().parent
    with suppress(ContentError):
        record = open_manifest(Withdrawal, folder.parent, f"withdrawn-{folder.name}")[0]
        message = _(
            "The sheet of {stand} was withdrawn on {day}, for this reason: {reason}",
            stand=record.stand,
            day=record.withdrawn_at.date(),
            reason=printable(record.reason),
        )
        return [message]
    return []


def _read_pdf(path: Path) -> bytes:
    if path.exists() and (not path.is_file() or path.stat().st_size > _MAX_BYTES):
        message = _(
            "This is no file of up to {size} MB, and so no price sheet.", size=_MAX_BYTES // 1000000
        )
        raise ContentError.at(Location(str(path)), message, _("Name the sheet's PDF."))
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


def _rows(result: Recomputed, pages: Comparison) -> list[dict[str, str | bool | None]]:
    return [
        {
            "id": result.stated.id,
            "variant": result.stated.variant,
            "from": result.first.isoformat(),
            "unit": row.unit,
            "net": str(row.net),
            "vat_percent": None if result.stated.is_percentage else str(result.stated.vat_percent),
            "gross": str(row.gross),
            "agrees": not result.faults,
            "printed": pages.agrees.get((result.stated.label, result.first)),
        }
        for row in result.rows
    ]
