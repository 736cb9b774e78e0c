"""Finds the tables in a file by its content: CSV, xlsx, or a zip that holds one of them."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO

from site_builder.importing.reading import limits
from site_builder.importing.reading.csv_file import Opener, csv_table
from site_builder.importing.reading.table import DOWNLOAD_AGAIN, DOWNLOAD_LESS, Table
from site_builder.importing.reading.workbook import worksheets
from site_builder.language import N_, _
from site_builder.model.file_names import is_ignored
from site_builder.model.problems import ContentError, Location

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ZIP = b"PK"
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, UnicodeError, NotImplementedError, OSError)
_SAVE_AS = N_("Open it and save it as .xlsx or CSV, without a password.")


def tables_in(open_bytes: Opener, file: str, name: str, *, unpacked: bool = False) -> list[Table]:
    where = Location(file, 1)
    with open_bytes() as stream:
        head = stream.read(4)
        if not unpacked:
            _check_size(
                stream.seek(0, io.SEEK_END),
                limits.FILE_BYTES,
                N_("The file is larger than the size limit of {size} MB."),
                where,
            )
    if head == _OLD_EXCEL:
        raise ContentError.at(where, _("This is an old (.xls) or protected workbook."), _(_SAVE_AS))
    if not (head.startswith(_ZIP) and head[2:3] < b"\t"):
        return [csv_table(open_bytes, file, name)]
    with _archive(open_bytes, where) as archive:
        members, names = archive.infolist(), archive.namelist()
    # Other compression methods unpack a whole block at once, which would bypass the size limit.
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
        raise ContentError.at(
            where, _("The zip is packed in an unusual way."), _("Unpack it first.")
        )
    size = sum(member.file_size for member in members)
    if "xl/workbook.xml" in names:
        _check_size(
            size,
            limits.WORKBOOK_BYTES,
            N_("Unpacked, the workbook is larger than the size limit of {size} MB."),
            where,
        )
        with open_bytes() as stream:
            return worksheets(io.BytesIO(stream.read()), file)
    if "mimetype" in names or "[Content_Types].xml" in names:
        raise ContentError.at(where, _("This kind of office document is not read."), _(_SAVE_AS))
    if unpacked:
        raise ContentError.at(where, _("The zip holds another zip."), _("Unpack it first."))
    # zipfile never yields more than a member's declared size.
    _check_size(
        size,
        limits.FILE_BYTES,
        N_("Unpacked, the zip is larger than the size limit of {size} MB."),
        where,
    )
    member = _only_table(members, where)

    @contextmanager
    def open_member() -> Iterator[IO[bytes]]:
        with _archive(open_bytes, where) as archive, archive.open(member) as stream:
            yield stream

    return tables_in(open_member, file, f"{member.filename} {name}", unpacked=True)


@contextmanager
def _archive(open_bytes: Opener, where: Location) -> Iterator[zipfile.ZipFile]:
    try:
        with open_bytes() as stream, zipfile.ZipFile(stream) as archive:
            yield archive
    except _ZIP_ERRORS:
        raise ContentError.at(
            where, _("The zip or workbook is damaged or cut off."), _(DOWNLOAD_AGAIN)
        ) from None


def _check_size(size: int, limit: int, message: str, where: Location) -> None:
    if size > limit:
        raise ContentError.at(where, _(message, size=limit // 1_000_000), _(DOWNLOAD_LESS))


def _only_table(members: list[zipfile.ZipInfo], where: Location) -> zipfile.ZipInfo:
    files = [
        member
        for member in members
        if not member.is_dir() and not is_ignored(str(PurePosixPath(member.filename)))
    ]
    tables = [m for m in files if m.filename.lower().endswith((".csv", ".xlsx"))] or files
    if len(tables) != 1:
        raise ContentError.at(
            where,
            _("The zip holds {count} tables, not one.", count=len(tables)),
            _("Unpack it, and import the file that you mean."),
        )
    (member,) = tables
    if member.flag_bits & 1:
        raise ContentError.at(where, _("The zip needs a password."), _("Unpack it first."))
    return member
