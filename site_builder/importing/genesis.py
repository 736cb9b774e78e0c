"""A client for the one call of the GENESIS web service that returns a table as a file."""

import json
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from ipaddress import ip_address
from urllib.parse import urlsplit

from site_builder.importing.reading import limits
from site_builder.language import N_, _
from site_builder.model.problems import NOWHERE, ContentError, quoted

DEFAULT_URL = "https://genesis.destatis.de/genesisWS/rest/2020/"
TOKEN_VARIABLE = "SITE_BUILDER_GENESIS_TOKEN"
URL_VARIABLE = "SITE_BUILDER_GENESIS_URL"
PAUSES = (2.0, 8.0)  # seconds before the second and the third attempt
NOTHING_NEWER = 50
NOTHING_MATCHES = 104

_WRONG_TOKEN = (2, 15)
_TOO_MANY_REQUESTS = 6
_BUSY = (408, 429)  # HTTP statuses
_TRY_LATER = N_("Try again later, or download the table and import the file.")
_CHECK_TOKEN = N_("Check the token in {variable}, or try again later.")
_CHECK_ADDRESS = N_("Check 'genesis_url' in site.yaml, or {variable}.")
_CURES = {
    22: N_("Check 'code' and 'variable' under 'source'."),
    90: N_("Check 'table' under 'source'."),
    98: N_("Add the code's 'variable' under 'source', so that only one series is asked for."),
    NOTHING_MATCHES: N_("Check 'table', 'code' and 'variable' under 'source'."),
}


class GenesisError(Exception):
    def __init__(self, message: str, cure: str, status: int | None = None) -> None:
        super().__init__(message)
        self.message, self.cure, self.status = message, cure, status

    @property
    def affects_every_table(self) -> bool:
        """Whether the connection, address or token is at fault, so that no table will work."""
        return self.status is None


class UnavailableError(GenesisError):
    """The service did not answer properly; another attempt may succeed."""

    def __init__(self, message: str, cure: str = "") -> None:
        super().__init__(message, cure or _(_TRY_LATER))


@dataclass(frozen=True, repr=False)
class Genesis:
    url: str
    token: str
    timeout: float  # seconds, for one whole reply
    progress: Callable[[str], None]

    def __post_init__(self) -> None:
        if not self.token:
            raise ContentError.at(
                NOWHERE,
                _("The GENESIS token is missing."),
                _(
                    "Copy it from your GENESIS account into the variable {variable}.",
                    variable=TOKEN_VARIABLE,
                ),
            )
        if not (self.token.isascii() and self.token.isprintable()):
            raise ContentError.at(
                NOWHERE, _("The GENESIS token has odd characters."), _("Copy it again.")
            )
        if not (self.url.startswith("https://") or _is_loopback(self.url)):
            raise ContentError.at(
                NOWHERE,
                _("The token is only sent to an https address."),
                _(_CHECK_ADDRESS, variable=URL_VARIABLE),
            )

    def table_file(self, parameters: Mapping[str, str]) -> bytes:
        for pause in PAUSES:
            try:
                return self._request_table(parameters)
            except UnavailableError as error:
                self.progress(
                    " ".join(
                        [
                            error.message,
                            _("Trying again in {seconds} s.", seconds=format(pause, "g")),
                        ]
                    )
                )
                time.sleep(pause)
        return self._request_table(parameters)

    def _request_table(self, parameters: Mapping[str, str]) -> bytes:
        from site_builder import network  # slow to load, and no other index command needs it

        address = network.http_address(self.url.rstrip("/") + "/data/tablefile")
        if address is None or network.has_broken_login(self.url):
            raise GenesisError(
                _("The GENESIS address is not valid."), _(_CHECK_ADDRESS, variable=URL_VARIABLE)
            )
        try:
            reply = network.request(
                "POST",
                address,
                data={**parameters, "format": "ffcsv", "language": "de", "quality": "on"},
                headers={
                    "username": self.token,
                    "password": "",
                    "Content-Type": "application/x-www-form-urlencoded; charset=UTF-8",
                },
                timeout=self.timeout,
                max_bytes=limits.FILE_BYTES,
                # Without TLS, a proxy could read the token.
                use_proxy=address.scheme == "https",
            )
        except network.ReplyTooLargeError:
            raise GenesisError(
                _("The reply is larger than the size limit."), _(_(_CURES[98])), 98
            ) from None
        except network.NetworkError as error:
            kind = UnavailableError if error.temporary else GenesisError
            raise kind(error.message, error.cure or _(_TRY_LATER)) from None
        return self._table_or_error(reply.status, reply.body)

    def _table_or_error(self, http_status: int, body: bytes) -> bytes:
        """Return the body if it is a table. Errors come as JSON, with HTTP 200 or 4xx."""
        status = _status_in(body)
        if status and (http_status == 200 or 400 <= http_status < 500):
            self._check_status(*status, http_status)
        _check_http_status(http_status)
        start = body[:1000].lstrip(b"\xef\xbb\xbf \t\r\n")[:1]
        if start in (b"<", b""):
            raise UnavailableError(_("GENESIS sent a web page (HTML) or nothing, not a table."))
        if start == b"{":
            raise UnavailableError(_("GENESIS sent a reply that cannot be read."))
        return body

    def _check_status(self, code: int, content: str, http_status: int) -> None:
        said = self._quote_without_token(content)
        if code in _WRONG_TOKEN:
            cure = _(
                "Copy it from your GENESIS account into {variable} again.", variable=TOKEN_VARIABLE
            )
            raise GenesisError(
                _(
                    "GENESIS did not accept the token (status {code}: {text}).",
                    code=code,
                    text=said,
                ),
                cure,
            )
        if code == _TOO_MANY_REQUESTS:
            raise UnavailableError(
                _(
                    "GENESIS has too many requests from this account (status {code}: {text}).",
                    code=code,
                    text=said,
                )
            )
        if http_status not in _BUSY:
            cure = _(_CURES[code]) if code in _CURES else _(_CHECK_TOKEN, variable=TOKEN_VARIABLE)
            raise GenesisError(
                _("GENESIS sent no table, but status {code}: {text}.", code=code, text=said),
                cure,
                code,
            )

    def _quote_without_token(self, text: str) -> str:
        return quoted(text.replace(self.token, "***"))


def _status_in(body: bytes) -> tuple[int, str] | None:
    """Return the code and text of a JSON reply, or None if the body is something else."""
    try:
        reply = json.loads(body.decode("utf-8-sig", "replace"))
        status = reply.get("Status", reply)
        return int(status["Code"]), str(status.get("Content", ""))
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        return None


def _check_http_status(status: int) -> None:
    answer = _("GENESIS answered with HTTP {status}.", status=status)
    if status in _BUSY or status >= 500:
        raise UnavailableError(answer)
    if status in (401, 403):
        raise GenesisError(answer, _(_CHECK_TOKEN, variable=TOKEN_VARIABLE))
    if 300 <= status < 400:
        raise GenesisError(
            _(
                "GENESIS answered with HTTP {status}, a redirect, which the token never follows.",
                status=status,
            ),
            _(_CHECK_ADDRESS, variable=URL_VARIABLE),
        )
    if status != 200:
        raise GenesisError(answer, _(_CHECK_ADDRESS, variable=URL_VARIABLE))


def _is_loopback(url: str) -> bool:
    try:
        host = urlsplit(url).hostname or ""
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False
