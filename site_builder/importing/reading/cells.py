"""Reads value cells: numbers, marks that mean "no value", and quality flags."""

import re
from collections.abc import Sequence

from site_builder.importing.reading.table import WorkbookNumber
from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.notation import NotationError, plain, read_number
from site_builder.model.problems import quoted

_SIGN_MARKS = {"", ".", "..", "...", "…", "-", "--", "/", "x"}
_MARKS = _SIGN_MARKS | {"na", "n/a", "#n/a", "#nv", "k.a.", "k. a."}
_NUMBER = re.compile(
    r"'?(?:€ ?)?(?P<digits>[-+]? ?[.,]?[0-9][0-9., ]{0,60}?) ?(?:€|EUR|%)? ?\(?(?P<flag>[epr])?\)?"
)
_PROVISIONAL = re.compile(r"^[pvs]$|vorl.{1,2}ufig|provisional|gesch.{1,2}tzt|estimate", re.I)
_FLAG = re.compile(
    r"[eprvs]|\(\)|vorl.{1,2}ufig|provisional|endg.{1,2}ltig|final|revi[sd]\w+", re.I
)
_THREE_PLACES = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")


def is_mark(text: str) -> bool:
    """Return whether `text` means "no value". Destatis also uses `-` for that, so it is not 0."""
    return plain(text).lower() in _MARKS


def is_number(text: str) -> bool:
    match = _NUMBER.fullmatch(plain(text))
    return match is not None and not re.fullmatch(r"[0-9]+\.[0-9]{1,2}\.[0-9]*", match["digits"])


def is_value(text: str) -> bool:
    return bool(text) and (is_number(text) or is_mark(text))


def is_flag(text: str) -> bool:
    return _FLAG.fullmatch(text) is not None


def is_provisional(value: str, flag: str | None) -> bool | None:
    """Return whether the value is flagged as provisional, or None if the file has no flags."""
    match = _NUMBER.fullmatch(plain(value))
    if match and match["flag"]:
        return match["flag"] == "p"
    return None if flag is None else _PROVISIONAL.search(flag) is not None


def _digits(text: str) -> str:
    match = _NUMBER.fullmatch(plain(text))
    return re.sub(r"^([-+]?)(?=[.,])", r"\g<1>0", match["digits"].strip()) if match else text


class NumberColumn:
    """Reads the numbers of one series. The other values decide what `1.234` means."""

    def __init__(self, texts: Sequence[str], often_thousands: bool) -> None:
        written = [_digits(text) for text in texts if not isinstance(text, WorkbookNumber)]
        clear = [text for text in written if not _THREE_PLACES.fullmatch(text)]
        self._grouping = {m[1] for t in clear if (m := re.search(r"([.,])[0-9]{3}[.,]", t))}
        self._decimal = {m[1] for t in clear if (m := re.search(r"([.,])[0-9]+$", t))}
        self._often_thousands = often_thousands
        self._has_hundreds = any(re.fullmatch(r"[1-9][0-9]{2}", text) for text in clear)

    def read(self, text: str) -> Amount:
        digits = _digits(text)
        ambiguous = None if isinstance(text, WorkbookNumber) else _THREE_PLACES.fullmatch(digits)
        if not ambiguous:
            return read_number(digits)
        sign = ambiguous[1]
        if sign in self._grouping:
            return read_number(digits.replace(sign, ""))
        german_thousand = sign == "." and self._often_thousands
        if sign not in self._decimal and (self._decimal or self._has_hundreds or german_thousand):
            raise NotationError(
                _(
                    "{text} is ambiguous: its '{sign}' may mark thousands or decimals.",
                    text=quoted(text),
                    sign=sign,
                ),
                _("Write the whole column with a decimal comma and without thousands marks."),
            )
        return read_number(digits)
