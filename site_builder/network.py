"""Makes every HTTP request, with the system's trust store and its proxy settings."""

import os
import ssl
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.request import getproxies, proxy_bypass

import httpx
import truststore

from site_builder.language import N_, _
from site_builder.model.problems import printable, quoted

_CONNECT_SECONDS = 15.0
_CHECK_PROXY = N_(
    "Check the proxy settings (HTTPS_PROXY, HTTP_PROXY, NO_PROXY), or ask your IT staff."
)
_PROXY_LOGIN = N_(
    "Put it into HTTPS_PROXY and HTTP_PROXY as "
    "http://USER:PASSWORD@HOST:PORT. In the password, write / as %2F and # as "
    "%23."
)


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes


class NetworkError(Exception):
    """No reply came. The message names hosts only, as an address may hold a password."""

    def __init__(self, message: str, cure: str = "", *, temporary: bool = False) -> None:
        super().__init__(message)
        self.message, self.cure, self.temporary = message, cure, temporary


class ReplyTooLargeError(NetworkError):
    pass


def http_address(url: str) -> httpx.URL | None:
    """Parse an http or https address. Return None for anything else."""
    try:
        address = httpx.URL(url)
        address.host.encode("idna")  # the socket module would raise this error later
    except (httpx.InvalidURL, ValueError):
        return None
    is_http = address.scheme in ("http", "https") and address.host
    return address if is_http and 0 <= (address.port or 0) < 2**16 else None


def has_broken_login(url: str) -> bool:
    """Whether a /, ? or # in the login would make a part of it pass for the host."""
    login = url.split("://", 1)[-1].rpartition("@")[0]
    return ":" in login and any(character in login for character in "/?#")


def request(
    method: str,
    address: httpx.URL,
    *,
    timeout: float,
    max_bytes: int,
    use_proxy: bool = True,
    **options: Any,
) -> Reply:
    """Send one request and return the reply, whatever its status. `options` go to httpx.

    `timeout` is in seconds, for the whole reply.
    """
    proxy = _proxy_for(address) if use_proxy else None
    deadline = time.monotonic() + timeout
    try:
        with _client(proxy, timeout) as client, client.stream(method, address, **options) as reply:
            if proxy and reply.status_code == httpx.codes.PROXY_AUTHENTICATION_REQUIRED:
                raise httpx.ProxyError(str(reply.status_code))
            body = bytearray()
            for chunk in reply.iter_bytes():
                body += chunk
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("")
                if len(body) > max_bytes:
                    raise ReplyTooLargeError(
                        _("The reply of {host} is too large.", host=quoted(address.host))
                    )
            return Reply(reply.status_code, bytes(body))
    except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
        raise _explain(error, address, proxy, timeout) from None


def _proxy_for(address: httpx.URL) -> httpx.URL | None:
    """Return the proxy from the environment, or else from the settings of Windows or macOS."""
    proxies = getproxies()
    url = proxies.get(address.scheme) or proxies.get("all")
    if not url or proxy_bypass(address.netloc.decode()):
        return None
    if has_broken_login(url):
        raise NetworkError(_("The proxy's login holds a /, ? or #."), _(_PROXY_LOGIN))
    if proxy := http_address(url if "://" in url else f"http://{url}"):
        return proxy
    raise NetworkError(
        _("The proxy's address is not a valid http or https address."), _(_CHECK_PROXY)
    )


def _client(proxy: httpx.URL | None, timeout: float) -> httpx.Client:
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    # On Windows and macOS, truststore does not read this variable itself.
    if (extra := Path(os.environ.get("SSL_CERT_FILE", ""))).is_file():
        context.load_verify_locations(extra)
    proxy_context = context if proxy and proxy.scheme == "https" else None
    return httpx.Client(
        verify=context,
        proxy=httpx.Proxy(proxy, ssl_context=proxy_context) if proxy else None,
        trust_env=False,
        timeout=httpx.Timeout(timeout, connect=min(timeout, _CONNECT_SECONDS)),
        # A compressed reply could expand far beyond the size limit in one step.
        headers={"Accept-Encoding": "identity"},
    )


def _explain(
    error: Exception, address: httpx.URL, proxy: httpx.URL | None, timeout: float
) -> NetworkError:
    host, via = quoted(address.host), quoted(proxy.host if proxy else "")
    cause: BaseException | None = error
    while cause and not isinstance(cause, ssl.SSLError):
        cause = cause.__cause__ or cause.__context__
    if isinstance(cause, ssl.SSLCertVerificationError):
        reason = printable(getattr(cause, "verify_message", None) or str(cause))
        return NetworkError(
            _(
                "This computer does not trust the TLS certificate of {host} ({reason}).",
                host=host,
                reason=reason.rstrip("."),
            ),
            _(
                "Check the address and the clock. If a proxy inspects your connections, "
                "have its certificate added to the system's trust store, or name its file "
                "in SSL_CERT_FILE."
            ),
        )
    if isinstance(error, httpx.ProxyError):
        status = printable(str(error)[:3])
        if status != "407":
            message = _(
                "The proxy {proxy} did not connect to {host} (HTTP {status}).",
                proxy=via,
                host=host,
                status=status,
            )
            return NetworkError(message, _(_CHECK_PROXY), temporary=status.startswith("5"))
        if proxy and proxy.userinfo:
            return NetworkError(
                _("The proxy {proxy} refused the login.", proxy=via), _(_PROXY_LOGIN)
            )
        return NetworkError(_("The proxy {proxy} wants a login.", proxy=via), _(_PROXY_LOGIN))
    if isinstance(error, httpx.ConnectError) and cause:
        message = _("No TLS connection to {host} could be set up.", host=host)
        return NetworkError(message, _("Check whether the server speaks https."), temporary=True)
    if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout):
        if proxy:
            return NetworkError(
                _("The proxy {proxy} cannot be reached.", proxy=via),
                _(_CHECK_PROXY),
                temporary=True,
            )
        cure = _("Check the address and the network. If you need a proxy, name it in HTTPS_PROXY.")
        return NetworkError(
            _("The server {host} cannot be reached.", host=host), cure, temporary=True
        )
    if isinstance(error, httpx.TimeoutException):
        return NetworkError(
            _(
                "The request to {host} timed out after {seconds} s.",
                host=host,
                seconds=format(timeout, "g"),
            ),
            temporary=True,
        )
    return NetworkError(_("The connection to {host} broke off.", host=host), temporary=True)
