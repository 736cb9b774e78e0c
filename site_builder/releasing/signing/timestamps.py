"""Asks an RFC 3161 server for a timestamp, and checks its answer."""

import os

from asn1crypto import cms, tsp
from pyhanko.sign.timestamps import TimeStamper, TimestampRequestError
from pyhanko.sign.validation.generic_cms import validate_tst_signed_data
from pyhanko_certvalidator import ValidationContext

from site_builder import network
from site_builder.language import N_, _
from site_builder.model.problems import NOWHERE, ContentError, quoted

MAX_TIMESTAMP_BYTES = 24_000
USER_VARIABLE = "SITE_BUILDER_TIMESTAMP_USER"
PASSWORD_VARIABLE = "SITE_BUILDER_TIMESTAMP_PASSWORD"


class TimestampServer(TimeStamper):
    """A client whose errors name only the host, since the address may hold a password."""

    def __init__(self, url: str, timeout: float = 20) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        if network.has_broken_login(url):
            message = _("The login in the address of the timestamp server holds a /, ? or #.")
            raise _error(message, " ".join([_("Take it out of the address."), _how_to_log_in()]))
        address = network.http_address(url)
        if address is None:
            message = _("The address of the timestamp server is not valid.")
            raise _error(message, _("Write it as https://HOST/PATH."))
        # As bytes, because the environment may hold characters that are not UTF-8.
        user = os.fsencode(address.username or os.environ.get(USER_VARIABLE, ""))
        password = os.fsencode(address.password or os.environ.get(PASSWORD_VARIABLE, ""))
        if password and not user:
            raise _error(
                _("The timestamp server's password comes without a user name."), _how_to_log_in()
            )
        self._login = (user, password) if user else None
        self._address = address.copy_with(userinfo=b"")
        self._name = quoted(address.host)
        self._timeout = timeout

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
            status = await validate_tst_signed_data(
                token["content"], ValidationContext(trust_roots=[]), lambda _name: message_digest
            )
            if status["intact"] and status["valid"]:
                return token
            message = N_(
                "The timestamp server {host} sent a timestamp that does not fit this signature."
            )
        except ContentError:
            raise
        except TimestampRequestError:
            message = N_(
                "The timestamp server {host} refused the request, or answered another one."
            )
        except Exception:  # a malformed answer can make the parser raise almost anything
            message = N_("The timestamp server {host} sent something that is not a timestamp.")
        raise _error(_(message, host=self._name))

    async def async_request_tsa_response(self, req: tsp.TimeStampReq) -> tsp.TimeStampResp:
        try:
            reply = network.request(
                "POST",
                self._address,
                content=req.dump(),
                headers={"Content-Type": "application/timestamp-query"},
                auth=self._login,
                timeout=self._timeout,
                max_bytes=MAX_TIMESTAMP_BYTES,
            )
        except network.NetworkError as error:
            raise _error(
                " ".join([_("No timestamp was received."), error.message]), error.cure
            ) from None
        if reply.status != 200:
            raise self._status_error(reply.status)
        return _Response.load(reply.body)

    def _status_error(self, status: int) -> ContentError:
        host, cure = self._name, ""
        if status in (401, 403) and self._login:
            message = _("The timestamp server {host} refused the login.", host=host)
            cure = _("Check {user} and {password}.", user=USER_VARIABLE, password=PASSWORD_VARIABLE)
        elif status == 401:
            message = _("The timestamp server {host} wants a login.", host=host)
            cure = _how_to_log_in()
        elif status == 403:
            message = _(
                "Access to the timestamp server {host} is forbidden (HTTP status 403).", host=host
            )
            cure = " ".join([_("A proxy may block it, or it may want a login."), _how_to_log_in()])
        else:
            message = _(
                "The timestamp server {host} answered with HTTP status {status}.",
                host=host,
                status=status,
            )
        return _error(message, cure)


def _how_to_log_in() -> str:
    return _(
        "Put the login into {user} and {password}.", user=USER_VARIABLE, password=PASSWORD_VARIABLE
    )


def _error(message: str, cure: str = "") -> ContentError:
    if cure:
        return ContentError.at(NOWHERE, message, cure)
    cure = _("Check its address and try again, or sign without a timestamp.")
    return ContentError.at(NOWHERE, message, cure, "no_timestamp")


class _Response(tsp.TimeStampResp):  # type: ignore[misc]
    """A response whose token is optional. A refusal has none, but asn1crypto requires it."""

    _fields = [  # noqa: RUF012
        ("status", tsp.PKIStatusInfo),
        ("time_stamp_token", cms.ContentInfo, {"optional": True}),
    ]
