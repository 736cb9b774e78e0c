"""Reads certificates, and checks whether one may be used for signing."""

import stringprep
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

from asn1crypto import pem, x509

from site_builder.language import _
from site_builder.model.problems import ContentError, Location, printable
from site_builder.model.reasons import reason_of

TEST_MARK = "TESTZERTIFIKAT"
DIGESTS = ("sha256", "sha384", "sha512")
_SIGNING_USES = {"digital_signature", "non_repudiation"}
_MIN_BITS = {"rsa": 2048, "rsassa_pss": 2048, "ec": 256}


def display_name(name: x509.Name) -> str:
    """Return the common name as one printable line, with the organisation if that differs."""
    holder, organisation = (_field(name, key) for key in ("common_name", "organization_name"))
    parts = [holder, "" if organisation in holder else organisation]
    return printable(", ".join(filter(None, parts)) or name.human_friendly)[:200]


def is_test_certificate(certificate: x509.Certificate) -> bool:
    return _field(certificate.subject, "organizational_unit_name") == TEST_MARK


def why_unusable(certificate: x509.Certificate, moment: datetime) -> str:
    """Return the reason why the certificate cannot sign at `moment`, or "" if it can."""
    if moment > certificate.not_valid_after:
        return _("The certificate expired on {date}.", date=certificate.not_valid_after.date())
    if moment < certificate.not_valid_before:
        start = f"{certificate.not_valid_before:%Y-%m-%d %H:%M} UTC"
        return _("The certificate is not valid before {start}.", start=start)
    uses = certificate.key_usage_value
    if uses is not None and _SIGNING_USES.isdisjoint(uses.native):
        return _("The certificate was not issued for signing documents.")
    key = certificate.public_key
    if key.algorithm not in _MIN_BITS or key.bit_size < _MIN_BITS[key.algorithm]:
        return _("The certificate's key is neither RSA of 2048 bits or more nor EC of 256 or more.")
    if key.algorithm == "rsassa_pss" and (pss := key["algorithm"]["parameters"].native):
        digests = (pss["hash_algorithm"], pss["mask_gen_algorithm"]["parameters"])
        if any(digest["algorithm"] not in DIGESTS for digest in digests):
            return _("The certificate's RSA-PSS key allows none of SHA-256, SHA-384 and SHA-512.")
    if not is_plain_name(certificate.issuer.human_friendly):
        return _("The name of the certificate's issuer holds a character that cannot be checked.")
    return ""


def is_plain_name(name: str) -> bool:
    """Whether Unicode 3.2 has all its characters, as comparing names requires (RFC 4518)."""
    return not any(map(stringprep.in_table_a1, name))


def read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        message = _("This file cannot be read ({reason}).", reason=reason_of(error))
        raise ContentError.at(
            Location(str(path)), message, _("Check its name and rights.")
        ) from None


def read_certificates(paths: Iterable[Path]) -> list[x509.Certificate]:
    return [certificate for path in paths for certificate in _read_certificate_file(path)]


def _read_certificate_file(path: Path) -> list[x509.Certificate]:
    content = read_file(path)
    try:
        blocks = [content]
        if pem.detect(content):
            armoured = pem.unarmor(content, multiple=True)
            blocks = [block for kind, _headers, block in armoured if kind == "CERTIFICATE"]
        certificates = [x509.Certificate.load(block) for block in blocks]
        # Parsing is lazy; `native` makes it fail here.
        if certificates and all(certificate.subject.native for certificate in certificates):
            return certificates
    except (ValueError, TypeError, KeyError):
        pass
    raise ContentError.at(
        Location(str(path)),
        _("This file holds no certificate."),
        _("Give the public certificate (.pem, .crt or .cer), not the key file (.p12)."),
    )


def _field(name: x509.Name, key: str) -> str:
    value = name.native.get(key, "")
    return " ".join(value) if isinstance(value, list) else str(value)
