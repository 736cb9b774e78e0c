"""The `Signer` type, and loading one from a PKCS#12 file."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Self

from asn1crypto.pkcs12 import Pfx
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.keys import internal as convert
from pyhanko.sign import signers
from pyhanko_certvalidator.registry import SimpleCertificateStore

from site_builder.language import _
from site_builder.model.problems import ContentError, Location
from site_builder.releasing.signing.certificates import (
    display_name,
    is_test_certificate,
    read_file,
    why_unusable,
)
from site_builder.releasing.signing.mechanisms import pss_algorithm, requires_pss


@dataclass(frozen=True)
class Signer:
    """A key with a usable certificate. Use it in a `with` block, which logs out of a token."""

    source: Location
    backend: signers.Signer = field(repr=False)
    close: Callable[[], None] = field(default=lambda: None, repr=False)
    # The same key with other mechanisms, to try if a token refuses that of `backend`.
    fallbacks: tuple[signers.Signer, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if reason := why_unusable(self.backend.signing_cert, datetime.now(UTC)):
            cure = _("Use a current certificate for signatures or seals, and check the clock.")
            raise ContentError.at(self.source, reason, cure)

    @property
    def name(self) -> str:
        assert self.backend.signing_cert
        return display_name(self.backend.signing_cert.subject)

    @property
    def is_test(self) -> bool:
        return is_test_certificate(self.backend.signing_cert)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()


def load_pkcs12(path: Path, passphrase: str, content: bytes | None = None) -> Signer:
    """Load a .p12 or .pfx file. `passphrase` is empty for a file without one.

    If its `content` is given, `path` only names the file in messages.
    """
    where = Location(str(path))
    content = read_file(path) if content is None else content
    try:
        Pfx.load(content).native  # noqa: B018 (parsing is lazy)
    except (ValueError, TypeError, KeyError):
        cure = _("Give the .p12 or .pfx file that holds your key and certificate.")
        raise ContentError.at(where, _("This is not a PKCS#12 key file."), cure) from None
    try:
        # A null byte crashes cryptography. No real passphrase has one, so replace it.
        key, certificate, chain = pkcs12.load_key_and_certificates(
            content, passphrase.encode().replace(b"\0", b"?") or None
        )
    except Exception:  # cryptography has several unrelated errors for what it cannot decrypt
        message = _("The passphrase is wrong, or the key file is damaged.")
        raise ContentError.at(where, message, _("Check the passphrase and try again.")) from None
    if key is None or certificate is None:
        message = _("This file does not hold a private key together with its certificate.")
        raise ContentError.at(where, message, _("Export it again, including the private key."))
    signing_cert = convert.translate_pyca_cryptography_cert_to_asn1(certificate)
    backend = signers.SimpleSigner(
        signing_cert=signing_cert,
        signature_mechanism=pss_algorithm(signing_cert) if requires_pss(signing_cert) else None,
        signing_key=convert.translate_pyca_cryptography_key_to_asn1(key),
        cert_registry=SimpleCertificateStore.from_certs(
            map(convert.translate_pyca_cryptography_cert_to_asn1, chain)
        ),
    )
    return Signer(where, backend)
