"""A signer whose key stays on a smart card or hardware security module (PKCS#11)."""

from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import pkcs11
from asn1crypto import x509
from pkcs11 import Attribute, ObjectClass, PKCS11Error, exceptions
from pyhanko.sign.pkcs11 import PKCS11Signer

from site_builder.model.problems import ContentError, Location, quoted, suggestion
from site_builder.releasing.signing.keys import Signer

_WRONG_PIN = ("The PIN is wrong.", "Take care: a token locks after a few wrong tries.")
_PIN_ERRORS = {
    exceptions.PinIncorrect: _WRONG_PIN,
    exceptions.PinInvalid: _WRONG_PIN,
    exceptions.PinLenRange: _WRONG_PIN,
    exceptions.PinLocked: ("The PIN is locked.", "Unlock it with the software of the token."),
    exceptions.PinExpired: ("The PIN has expired.", "Change it with the software of the token."),
}


def open_token(module: Path, token_label: str, pin: str, key_label: str | None = None) -> Signer:
    """Log in to a token. `key_label` names a key or its certificate, where there are several."""
    where = Location(f"Token {quoted(token_label)}")
    if not pin:
        # An empty PIN would use up one of the few tries.
        raise ContentError.at(where, "No PIN was given.", "Enter the PIN of the token.")
    try:
        with ExitStack() as on_failure:
            token = _find_token(module, token_label, where)
            session = on_failure.enter_context(token.open(user_pin=pin))
            backend = _backend(session, key_label, pin, where)
            signer = Signer(where, backend, lambda: _log_out(session))
            on_failure.pop_all()
    except PKCS11Error as error:
        raise token_error(error, where) from None
    return signer


def token_error(error: PKCS11Error, where: Location) -> ContentError:
    other = (f"The token refused ({type(error).__name__}).", "Plug it in again and retry.")
    return ContentError.at(where, *_PIN_ERRORS.get(type(error), other))


def _log_out(session: Any) -> None:
    with suppress(PKCS11Error):  # the card may be out of the reader by now
        session.close()


def _find_token(module: Path, label: str, where: Location) -> Any:
    try:
        library = pkcs11.lib(str(module))
    except (RuntimeError, OSError):
        raise ContentError.at(
            Location(str(module)),
            "This PKCS#11 module cannot be loaded.",
            "Give the full path of the .so, .dylib or .dll file that came with the token.",
        ) from None
    tokens = {token.label: token for token in library.get_tokens() if token.label}
    if label not in tokens:
        raise ContentError.at(where, "No such token is plugged in.", suggestion(label, tokens))
    return tokens[label]


def _backend(session: Any, label: str | None, pin: str, where: Location) -> PKCS11Signer:
    keys = list(
        session.get_objects({Attribute.CLASS: ObjectClass.PRIVATE_KEY, Attribute.SIGN: True})
    )
    certificates = list(session.get_objects({Attribute.CLASS: ObjectClass.CERTIFICATE}))
    pairs = [(key, cert) for key in keys for cert in certificates if _belong_together(key, cert)]
    if not pairs:
        message = "It holds no signing key with a certificate."
        raise ContentError.at(where, message, "Store both on it, under one ID or label.")
    chosen = [pair for pair in pairs if label in (None, *map(_label, pair))]
    if len(chosen) != 1:
        labels = {_label(item) for pair in pairs for item in pair} - {""}
        if chosen:
            cure = f"Choose one by its label: {', '.join(map(quoted, sorted(labels)))}."
            raise ContentError.at(
                where, "It holds several keys or certificates.", cure, "key_label"
            )
        message = f"It holds no signing key {quoted(label or '')}."
        raise ContentError.at(where, message, suggestion(label or "", labels))
    key, stored = chosen[0]
    certificate = x509.Certificate.load(stored[Attribute.VALUE])
    others = (x509.Certificate.load(other[Attribute.VALUE]) for other in certificates)
    return PKCS11Signer(
        session,
        signing_cert=certificate,
        ca_chain=[other for other in others if other.ca],
        key_id=key[Attribute.ID] or None,
        key_label=_label(key) or None,
        # Many tokens offer ECDSA only on a digest that is already computed.
        use_raw_mechanism=certificate.public_key.algorithm == "ec",
        base_sign_kwargs={"pin": pin} if _wants_pin_each_time(key) else None,
    )


def _label(item: Any) -> str:
    return str(item[Attribute.LABEL])


def _belong_together(key: Any, certificate: Any) -> bool:
    if key[Attribute.ID] and certificate[Attribute.ID]:
        return bool(key[Attribute.ID] == certificate[Attribute.ID])
    return _label(key) == _label(certificate)


def _wants_pin_each_time(key: Any) -> bool:
    """Whether the key asks for the PIN at every signature, as qualified signature cards do."""
    try:
        return bool(key[Attribute.ALWAYS_AUTHENTICATE])
    except exceptions.AttributeTypeInvalid:
        return False
