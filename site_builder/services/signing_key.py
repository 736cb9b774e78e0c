"""Chooses the key that signs a release, and makes a test key."""

import os
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from site_builder.language import _
from site_builder.model.problems import ContentError, Location
from site_builder.services.errors import bad_request

# The signing package is slow to load, so the functions below import it when they need it.
if TYPE_CHECKING:
    from site_builder.releasing.signing import Signer

# X.509 allows 64 bytes, and the test mark takes some.
_MAX_NAME_BYTES = 56


@dataclass(frozen=True)
class KeyChoice:
    """How to sign: with a key file, with a card or token, or not at all."""

    key: Path | None = None
    pkcs11_module: Path | None = None
    token: str | None = None
    key_label: str | None = None
    unsigned: bool = False
    timestamp_url: str | None = None
    long_term: bool = False  # embed chains and revocation data (PAdES B-LT)
    key_content: bytes | None = field(default=None, repr=False)  # of an uploaded `key`

    def __post_init__(self) -> None:
        on_token = self.pkcs11_module or self.token or self.key_label
        if [bool(self.key), bool(on_token), self.unsigned].count(True) != 1:
            raise bad_request(_("Say how to sign, in one of three ways."), needs="key")
        if on_token and not (self.pkcs11_module and self.token):
            raise bad_request(_("A token needs both its module and its label."), needs="token")
        if self.unsigned and self.timestamp_url is not None:
            message = _("A timestamp dates a signature, and an unsigned release has none.")
            raise bad_request(message, _("Release it without a timestamp."), needs="no_timestamp")
        if self.long_term and self.timestamp_url is None:
            message = _("A long-term signature needs a key and a timestamp server.")
            raise bad_request(message, needs="timestamp_url")
        if self.timestamp_url is not None:
            from site_builder.releasing.signing.timestamps import TimestampServer

            TimestampServer(self.timestamp_url)  # reports a bad address before the PIN is asked for

    def require_key_file(self) -> None:
        """Report an unreadable key file, so that nobody is asked for its passphrase in vain."""
        from site_builder.releasing.signing.certificates import read_file

        if self.key:
            read_file(self.key)

    def open(self, passphrase: str) -> "Signer":
        """Unlock the key file with its passphrase, or log in to the token with its PIN."""
        from site_builder.releasing.signing import load_pkcs12, open_token

        if self.key:
            return load_pkcs12(self.key, passphrase, self.key_content)
        assert self.pkcs11_module and self.token
        return open_token(self.pkcs11_module, self.token, passphrase, self.key_label)


def check_test_key(file: Path, holder: str) -> None:
    """Refuse a file name or holder that `create_test_key` would refuse."""
    if file.suffix.lower() not in (".p12", ".pfx"):
        raise bad_request(_("The name of the key file must end in .p12 or .pfx."))
    _check_holder(holder)
    for path in (file, file.with_suffix(".pem")):
        if os.path.lexists(path):
            cure = _("Delete it, or name another file.")
            raise ContentError.at(Location(str(path)), _("This file already exists."), cure)


def create_test_key(file: Path, holder: str, passphrase: str) -> Path:
    """Write a test key to `file` and its public certificate beside it. Return the latter's path."""
    check_test_key(file, holder)
    key, certificate = make_test_key(holder, passphrase)
    public = file.with_suffix(".pem")
    with ExitStack() as undo:
        _create(file, key, 0o600, undo)
        _create(public, certificate, 0o644, undo)
        undo.pop_all()
    return public


def make_test_key(holder: str, passphrase: str) -> tuple[bytes, bytes]:
    """Return the content of a .p12 file to practise with, and its public certificate."""
    from site_builder.releasing.signing.trial import make_test_certificate

    _check_holder(holder)
    if not passphrase:
        raise bad_request(_("The key needs a passphrase."), needs="passphrase")
    return make_test_certificate(holder.strip(), passphrase)


def _check_holder(holder: str) -> None:
    from site_builder.releasing.signing.certificates import is_plain_name

    plain = holder.strip() and holder.isprintable() and is_plain_name(holder)
    if not plain or len(holder.encode()) > _MAX_NAME_BYTES:
        raise bad_request(
            _("The signer's name may have up to about 50 plain letters."), needs="holder"
        )


def _create(path: Path, content: bytes, mode: int, undo: ExitStack) -> None:
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        undo.callback(path.unlink)
        file.write(content)
