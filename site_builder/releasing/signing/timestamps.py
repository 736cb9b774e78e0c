"""Asks an RFC 3161 server for a timestamp, and checks its answer."""

import asyncio

import httpx
from asn1crypto import cms, tsp
from pyhanko.sign.timestamps import TimeStamper, TimestampRequestError
from pyhanko.sign.validation.generic_cms import validate_tst_signed_data
from pyhanko_certvalidator import ValidationContext

from site_builder.model.problems import NOWHERE, ContentError, quoted

MAX_TIMESTAMP_BYTES = 24_000


class TimestampServer(TimeStamper):
    """A client whose errors name only the host, since the address may hold a password."""

    def __init__(self, url: str, timeout: float) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        try:
            address = httpx.URL(url)
        except httpx.InvalidURL:
            address = httpx.URL()
        if address.scheme not in ("http", "https") or not address.host:
            message = "The address of the timestamp server is not valid."
            raise ContentError.at(NOWHERE, message, "Write it as https://HOST/PATH.")
        self._login = (address.username, address.password) if address.userinfo else None
        self._address = address.copy_with(userinfo=b"")
        self._timeout = timeout

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        try:
            async with asyncio.timeout(self._timeout):
                token = await super().async_timestamp(message_digest, md_algorithm)
            status = await validate_tst_signed_data(
                token["content"], ValidationContext(trust_roots=[]), lambda _: message_digest
            )
            if status["intact"] and status["valid"]:
                return token
            fault = "sent a timestamp that does not fit this signature"
        except TimeoutError:
            fault = f"did not answer within {self._timeout:g} seconds"
        except httpx.HTTPStatusError as error:
            fault = f"answered with HTTP status {error.response.status_code}"
        except httpx.HTTPError:
            fault = "cannot be reached"
        except TimestampRequestError:
            fault = "refused the request, or answered another one"
        except Exception:  # a malformed answer can make the parser raise almost anything
            fault = "sent something that is not a timestamp"
        raise ContentError.at(
            NOWHERE,
            f"The timestamp server {quoted(self._address.host)} {fault}.",
            "Check its address and try again, or sign without a timestamp.",
            needs="no_timestamp",
        )

    async def async_request_tsa_response(self, req: tsp.TimeStampReq) -> tsp.TimeStampResp:
        headers = {"Content-Type": "application/timestamp-query", "Accept-Encoding": "identity"}
        answer = b""
        async with (
            httpx.AsyncClient(auth=self._login, headers=headers, timeout=None) as client,
            client.stream("POST", self._address, content=req.dump()) as response,
        ):
            response.raise_for_status()
            async for chunk in response.aiter_raw():
                answer += chunk
                if len(answer) > MAX_TIMESTAMP_BYTES:
                    raise ValueError("too long for a timestamp")
        return _Response.load(answer)


class _Response(tsp.TimeStampResp):  # type: ignore[misc]
    """A response whose token is optional. A refusal has none, but asn1crypto requires it."""

    _fields = [  # noqa: RUF012
        ("status", tsp.PKIStatusInfo),
        ("time_stamp_token", cms.ContentInfo, {"optional": True}),
    ]
