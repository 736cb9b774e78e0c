"""A signer whose key stays on a smart card or hardware security module (PKCS#11)."""

from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import pkcs11
from pkcs11 import PKCS11Error, exceptions

from site_builder.language import N_, _
from site_builder.model.problems import ContentError, Location, quoted, suggestion
from site_builder.releasing.signing.keys import Signer
from site_builder.releasing.signing.mechanisms import attribute_mapper, token_signers
from site_builder.releasing.signing.token_keys import choose_key

_WRONG_PIN = (N_("The PIN is wrong."), N_("Take care: a token locks after a few wrong tries."))
_PIN_ERRORS = {
    exceptions.PinIncorrect: _WRONG_PIN,
    exceptions.PinInvalid: _WRONG_PIN,
    exceptions.PinLenRange: _WRONG_PIN,
    exceptions.PinLocked: (
        N_("The PIN is locked."),
        N_("Unlock it with the software of the token."),
    ),
    exceptions.PinExpired: (
        N_("The PIN has expired."),
        N_("Change it with the software of the token."),
    ),
}


def open_token(module: Path, token_label: str, pin: str, key_label: str | None = None) -> Signer:
    """Log in to a token. `key_label` names a key or its certificate, where there are several."""
    where = Location(f"Token {quoted(token_label)}")
    if not pin:
        # An empty PIN would use up one of the few tries.
        raise ContentError.at(where, _("No PIN was given."), _("Enter the PIN of the token."))
    try:
        with ExitStack() as on_failure:
            token = _find_token(module, token_label, where)
            opened = token.open(user_pin=pin, attribute_mapper=attribute_mapper())
            session = on_failure.enter_context(opened)
            pair, authorities = choose_key(session, key_label, pin, where)
            backends = token_signers(pair.key, pair.certificate, authorities, pin)
            if not backends:
                raise no_mechanism_error(where)
            signer = Signer(where, backends[0], lambda: _log_out(session), tuple(backends[1:]))
            on_failure.pop_all()
    except PKCS11Error as error:
        raise token_error(error, where) from None
    return signer


def token_error(error: PKCS11Error, where: Location) -> ContentError:
    if type(error) in _PIN_ERRORS:
        message, cure = _PIN_ERRORS[type(error)]
        return ContentError.at(where, _(message), _(cure))
    message = _("The token refused ({reason}).", reason=type(error).__name__)
    return ContentError.at(where, message, _("Plug it in again and retry."))


def no_mechanism_error(where: Location) -> ContentError:
    return ContentError.at(
        where,
        _("The token does not let this key sign with RSA PKCS#1, RSA-PSS or ECDSA over SHA-2."),
        _("Use a key that is meant for signatures, or ask the token's issuer."),
    )


def _log_out(session: Any) -> None:
    with suppress(PKCS11Error):  # the card may be out of the reader by now
        session.close()


def _find_token(module: Path, label: str, where: Location) -> Any:
    try:
        library = pkcs11.lib(str(module))
    except (RuntimeError, OSError):
        raise ContentError.at(
            Location(str(module)),
            _("This PKCS#11 module cannot be loaded."),
            _("Give the full path of the .so, .dylib or .dll file that came with the token."),
        ) from None
    tokens = {token.label: token for token in library.get_tokens() if token.label}
    if label not in tokens:
        raise ContentError.at(where, _("No such token is plugged in."), suggestion(label, tokens))
    return tokens[label]
