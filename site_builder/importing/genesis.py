"""A client for the one call of the GENESIS web service that returns a table as a file."""

import json
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from ipaddress import ip_address
from urllib.parse import urlsplit

from site_builder.importing.reading import limits
from site_builder.model.problems import NOWHERE, ContentError, quoted

DEFAULT_URL = "https://genesis.destatis.de/genesisWS/rest/2020/"
TOKEN_VARIABLE = "SITE_BUILDER_GENESIS_TOKEN"
URL_VARIABLE = "SITE_BUILDER_GENESIS_URL"
PAUSES = (2.0, 8.0)  # seconds before the second and the third attempt
NOTHING_NEWER = 50
NOTHING_MATCHES = 104

_CONNECT_SECONDS = 15.0
_CHECK_TOKEN = f"Check the token in {TOKEN_VARIABLE}, or try again later."
_CHECK_ADDRESS = f"Check 'genesis_url' in site.yaml, or {URL_VARIABLE}."
_CURES = {
    22: "Check 'code' and 'variable' under 'source'.",
    90: "Check 'table' under 'source'.",
    98: "Add the code's 'variable' under 'source', so that only one series is asked for.",
    NOTHING_MATCHES: "Check 'table', 'code' and 'variable' under 'source'.",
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

    def __init__(self, message: str) -> None:
        super().__init__(message, "Try again later, or download the table and import the file.")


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
                "The GENESIS token is missing.",
                f"Copy it from your GENESIS account into the variable {TOKEN_VARIABLE}.",
            )
        if not (self.token.isascii() and self.token.isprintable()):
            raise ContentError.at(
                NOWHERE, "The GENESIS token has odd characters.", "Copy it again."
            )
        if not (self.url.startswith("https://") or _is_loopback(self.url)):
            raise ContentError.at(
                NOWHERE, "The token is only sent to an https address.", _CHECK_ADDRESS
            )

    def table_file(self, parameters: Mapping[str, str]) -> bytes:
        for pause in PAUSES:
            try:
                return self._request_table(parameters)
            except UnavailableError as error:
                self.progress(f"{error.message} Trying again in {pause:g} s.")
                time.sleep(pause)
        return self._request_table(parameters)

    def _request_table(self, parameters: Mapping[str, str]) -> bytes:
        import httpx  # slow to load, and no other index command needs it

        try:
            return self._table_or_error(self._post(parameters))
        except (httpx.InvalidURL, httpx.UnsupportedProtocol):
            raise GenesisError("The GENESIS address is not valid.", _CHECK_ADDRESS) from None
        except httpx.TimeoutException:
            raise UnavailableError(f"GENESIS timed out after {self.timeout:g} s.") from None
        except httpx.HTTPError as error:
            reason = self._quote_without_token(str(error))
            raise UnavailableError(f"The connection to GENESIS failed: {reason}.") from None

    def _post(self, parameters: Mapping[str, str]) -> bytes:
        import httpx  # slow to load, and no other index command needs it

        deadline = time.monotonic() + self.timeout
        with httpx.stream(
            "POST",
            self.url.rstrip("/") + "/data/tablefile",
            data={**parameters, "format": "ffcsv", "language": "de", "quality": "on"},
            headers={
                "username": self.token,
                "password": "",
                "Content-Type": "application/x-www-form-urlencoded; charset=UTF-8",
                "Accept-Encoding": "identity",
            },
            timeout=httpx.Timeout(self.timeout, connect=min(self.timeout, _CONNECT_SECONDS)),
            follow_redirects=False,
            trust_env=not _is_loopback(self.url),
        ) as response:
            _check_http_status(response.status_code)
            body = bytearray()
            for chunk in response.iter_bytes():
                body += chunk
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("")
                if len(body) > limits.FILE_BYTES:
                    raise GenesisError("The reply is larger than the size limit.", _CURES[98], 98)
        return bytes(body)

    def _table_or_error(self, body: bytes) -> bytes:
        """Return the body if it is a table. Errors come with HTTP 200 too, as JSON or HTML."""
        start = body[:1000].lstrip(b"\xef\xbb\xbf \t\r\n")[:1]
        if start in (b"<", b""):
            raise UnavailableError("GENESIS sent a web page (HTML) or nothing, not a table.")
        if start != b"{":
            return body
        try:
            reply = json.loads(body)
            status = reply.get("Status", reply)
            code, content = int(status["Code"]), str(status.get("Content", ""))
        except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
            raise UnavailableError("GENESIS sent a reply that cannot be read.") from None
        message = f"GENESIS sent no table, but status {code}: {self._quote_without_token(content)}."
        raise GenesisError(message, _CURES.get(code, _CHECK_TOKEN), code)

    def _quote_without_token(self, text: str) -> str:
        return quoted(text.replace(self.token, "***"))


def _check_http_status(status: int) -> None:
    answer = f"GENESIS answered with HTTP {status}"
    if status in (408, 429) or status >= 500:
        raise UnavailableError(f"{answer}.")
    if status in (401, 403):
        raise GenesisError(f"{answer}.", _CHECK_TOKEN)
    if 300 <= status < 400:
        raise GenesisError(f"{answer}, a redirect, which the token never follows.", _CHECK_ADDRESS)
    if status != 200:
        raise GenesisError(f"{answer}.", _CHECK_ADDRESS)


def _is_loopback(url: str) -> bool:
    try:
        host = urlsplit(url).hostname or ""
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False
