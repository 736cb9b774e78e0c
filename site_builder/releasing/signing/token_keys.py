"""Pairs the keys on a token with their certificates, and chooses the pair that signs."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from asn1crypto import core, x509
from cryptography.exceptions import InvalidSignature
from pkcs11 import Attribute, ObjectClass
from pyhanko_certvalidator.sig_validate import DefaultSignatureValidator

from site_builder.language import _
from site_builder.model.problems import ContentError, Location, quoted, suggestion
from site_builder.releasing.signing.certificates import display_name, why_unusable
from site_builder.releasing.signing.mechanisms import (
    MECHANISM_REFUSALS,
    optional_attribute,
    token_signers,
)


@dataclass(frozen=True)
class KeyPair:
    """A private key on the token, and a certificate for it."""

    key: Any
    certificate: x509.Certificate
    key_label: str
    certificate_label: str
    # False where the token hides the public key, so that only an ID or label joins the two.
    proven: bool

    @property
    def serial(self) -> str:
        return f"{self.certificate.serial_number:X}"

    def is_named(self, label: str) -> bool:
        serial = label.upper().replace(":", "").lstrip("0")
        return label in (self.key_label, self.certificate_label) or serial == self.serial

    def __str__(self) -> str:
        return _(
            "{label} ({holder}, serial number {serial}, valid until {date})",
            label=quoted(self.certificate_label or self.key_label),
            holder=display_name(self.certificate.subject),
            serial=self.serial,
            date=self.certificate.not_valid_after.date(),
        )


def choose_key(
    session: Any, label: str | None, pin: str, where: Location
) -> tuple[KeyPair, list[x509.Certificate]]:
    """Return the pair to sign with, and the token's certificates of authorities.

    Of a certificate and its renewals, the newest valid one is chosen.
    """
    stored = _certificates(session)
    keys = _objects(session, ObjectClass.PRIVATE_KEY, {Attribute.SIGN: True})
    pairs = [pair for key in keys for pair in _pairs_of(key, stored)]
    if not pairs:
        message = _("It holds no signing key with a certificate.")
        raise ContentError.at(where, message, _("Store the key's own certificate on it."))
    named = [pair for pair in pairs if label is None or pair.is_named(label)]
    if not named:
        labels = {name for pair in pairs for name in (pair.key_label, pair.certificate_label)}
        message = _("It holds no signing key {label}.", label=quoted(label or ""))
        raise ContentError.at(where, message, suggestion(label or "", labels - {""}))
    # An expired seal must not make us sign with someone else's valid key.
    if label is None and not any(_agreement(named)):
        raise _several_error(named, where)
    now = datetime.now(UTC)
    usable = [pair for pair in named if not why_unusable(pair.certificate, now)]
    if len(usable) > 1:
        usable = [pair for pair in usable if pair.proven or _signs_for(pair, pin)] or usable
        same_holder, same_key, same_label = _agreement(usable)
        if not (same_holder and (same_key or same_label)):
            raise _several_error(usable, where)
    chosen = max(usable or named, key=lambda pair: pair.certificate.not_valid_before)
    return chosen, [certificate for _item, certificate in stored if certificate.ca]


def _agreement(pairs: list[KeyPair]) -> list[bool]:
    """Whether all pairs have the same holder, the same key, and the same certificate label."""
    facts = ((p.certificate.subject.hashable, p.key.handle, p.certificate_label) for p in pairs)
    return [len(set(column)) == 1 for column in zip(*facts, strict=True)]


def _several_error(pairs: list[KeyPair], where: Location) -> ContentError:
    message = _(
        "It holds several keys or certificates: {choices}.",
        choices="; ".join(sorted(map(str, pairs))),
    )
    cure = _("Choose one by its label or serial number.")
    return ContentError.at(where, message, cure, needs="key_label")


def _objects(session: Any, kind: ObjectClass, attributes: dict[Attribute, Any]) -> list[Any]:
    return list(session.get_objects({Attribute.CLASS: kind, **attributes}))


def _certificates(session: Any) -> list[tuple[Any, x509.Certificate]]:
    """Return each certificate with its object on the token. Unreadable ones are left out."""
    found = []
    for item in _objects(session, ObjectClass.CERTIFICATE, {}):
        with suppress(ValueError, TypeError, KeyError):
            certificate = x509.Certificate.load(item[Attribute.VALUE])
            _public_value(certificate)  # parsing is lazy, and this makes it fail here
            found.append((item, certificate))
    return found


def _pairs_of(key: Any, stored: list[tuple[Any, x509.Certificate]]) -> list[KeyPair]:
    if public := _public_values_on_token(key):
        own = [(item, cert) for item, cert in stored if _public_value(cert) in public]
    else:
        linked = [(item, cert) for item, cert in stored if _is_linked(key, item)]
        # A renewal for the same key may be stored under another ID.
        values = {_public_value(cert) for _item, cert in linked}
        own = [(item, cert) for item, cert in stored if _public_value(cert) in values]
    return [KeyPair(key, cert, _label(key), _label(item), len(public) == 1) for item, cert in own]


def _public_value(certificate: x509.Certificate) -> int | bytes:
    """Return the modulus of an RSA key, or the point of an EC key."""
    key = certificate.public_key
    if key.algorithm in ("rsa", "rsassa_pss"):
        return int(key["public_key"].parsed["modulus"].native)
    return bytes(key["public_key"])


def _public_values_on_token(key: Any) -> set[int | bytes]:
    """Return what may be the key's public value. A private EC key does not hold its point."""
    if modulus := optional_attribute(key, Attribute.MODULUS):
        return {int.from_bytes(modulus)}
    values: set[int | bytes] = set()
    for public in _objects(key.session, ObjectClass.PUBLIC_KEY, {}):
        if _is_linked(key, public) and (point := optional_attribute(public, Attribute.EC_POINT)):
            # The standard wraps the point, whose length is odd, but some tokens do not.
            with suppress(ValueError):
                inner = core.OctetString.load(point, strict=True).native
                point = inner if inner[:1] == b"\x04" and len(inner) % 2 else point
            values.add(point)
    return values


def _is_linked(key: Any, item: Any) -> bool:
    if key[Attribute.ID] and item[Attribute.ID]:
        return bool(key[Attribute.ID] == item[Attribute.ID])
    return _label(key) == _label(item)


def _label(item: Any) -> str:
    return str(item[Attribute.LABEL])


def _signs_for(pair: KeyPair, pin: str) -> bool:
    """Find out by a trial signature whether the key belongs to the certificate."""
    text = b"Which certificate belongs to this key?"
    for signer in token_signers(pair.key, pair.certificate, [], pin):
        try:
            DefaultSignatureValidator().validate_signature(
                signer.sign_bytes(text),
                text,
                pair.certificate.public_key,
                signer.signature_mechanism,
            )
            return True
        except MECHANISM_REFUSALS:
            continue
        except InvalidSignature:
            break
    return False
