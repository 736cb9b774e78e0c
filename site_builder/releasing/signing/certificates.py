"""What a certificate says, whether it may sign, and which ones the user trusts."""

import stringprep
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

from asn1crypto import pem, x509

from site_builder.model.problems import ContentError, Location, printable

TEST_MARK = "TESTZERTIFIKAT"
_SIGNING_USES = {"digital_signature", "non_repudiation"}
_MIN_BITS = {"rsa": 2048, "ec": 256}


def name_in(name: x509.Name) -> str:
    """The person or seal, and the organisation where that adds something, as one safe line."""
    holder, organisation = (_field(name, key) for key in ("common_name", "organization_name"))
    parts = [holder, "" if organisation in holder else organisation]
    return printable(", ".join(filter(None, parts)) or name.human_friendly)[:200]


def is_test_certificate(certificate: x509.Certificate) -> bool:
    return _field(certificate.subject, "organizational_unit_name") == TEST_MARK


def unfitness(certificate: x509.Certificate, moment: datetime) -> str:
    """Why the certificate cannot sign at `moment`, as a sentence; empty if it can."""
    if moment > certificate.not_valid_after:
        return f"The certificate expired on {certificate.not_valid_after:%Y-%m-%d}."
    if moment < certificate.not_valid_before:
        start = f"{certificate.not_valid_before:%Y-%m-%d %H:%M} UTC"
        return f"The certificate is not valid before {start}."
    uses = certificate.key_usage_value
    if uses is not None and _SIGNING_USES.isdisjoint(uses.native):
        return "The certificate was not issued for signing documents."
    key = certificate.public_key
    if key.algorithm not in _MIN_BITS or key.bit_size < _MIN_BITS[key.algorithm]:
        return "The certificate's key is neither RSA of 2048 bits or more nor EC of 256 or more."
    if not is_plain_name(certificate.issuer.human_friendly):
        return "The name of the certificate's issuer holds a character that cannot be checked."
    return ""


def is_plain_name(name: str) -> bool:
    """Names are compared by the rules of Unicode 3.2 (RFC 4518), which knew no emoji."""
    return not any(map(stringprep.in_table_a1, name))


def read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        message = f"This file cannot be read ({error.strerror})."
        raise ContentError.at(Location(str(path)), message, "Check its name and rights.") from None


def read_certificates(paths: Iterable[Path]) -> list[x509.Certificate]:
    return [certificate for path in paths for certificate in _certificates_in(path)]


def _certificates_in(path: Path) -> list[x509.Certificate]:
    content = read_file(path)
    try:
        blocks = [content]
        if pem.detect(content):
            armoured = pem.unarmor(content, multiple=True)
            blocks = [block for kind, _, block in armoured if kind == "CERTIFICATE"]
        certificates = [x509.Certificate.load(block) for block in blocks]
        # Parsing is lazy; `native` makes it fail here.
        if certificates and all(certificate.subject.native for certificate in certificates):
            return certificates
    except (ValueError, TypeError, KeyError):
        pass
    raise ContentError.at(
        Location(str(path)),
        "This file holds no certificate.",
        "Give the public certificate (.pem, .crt or .cer), not the key file (.p12).",
    )


def _field(name: x509.Name, key: str) -> str:
    value = name.native.get(key, "")
    return " ".join(value) if isinstance(value, list) else str(value)
