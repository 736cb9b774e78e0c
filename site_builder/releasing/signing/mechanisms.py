"""Chooses how a key signs, from what its certificate, the key and its token allow."""

import hashlib
from array import array
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from asn1crypto import algos, core, x509
from pkcs11 import MGF, Attribute, Mechanism, exceptions
from pkcs11.attributes import AttributeMapper
from pkcs11.util.ec import encode_ecdsa_signature
from pyhanko.sign import signers
from pyhanko.sign.signers.pdf_cms import select_suitable_signing_md
from pyhanko_certvalidator.registry import SimpleCertificateStore

from site_builder.releasing.signing.certificates import DIGESTS

# What a token raises when it will not use a mechanism with a key.
MECHANISM_REFUSALS = (
    exceptions.MechanismInvalid,
    exceptions.MechanismParamInvalid,
    exceptions.FunctionNotSupported,
)
# These mechanisms sign a digest that we compute. The others hash the data themselves.
_RAW = (Mechanism.RSA_PKCS, Mechanism.RSA_PKCS_PSS, Mechanism.ECDSA)


def requires_pss(certificate: x509.Certificate) -> bool:
    return bool(certificate.public_key.algorithm == "rsassa_pss")


def pss_algorithm(
    certificate: x509.Certificate, digest: str = "sha256"
) -> algos.SignedDigestAlgorithm:
    """Return RSASSA-PSS with the parameters that the certificate fixes, if it fixes any."""
    parameters = certificate.public_key["algorithm"]["parameters"].native or {
        "hash_algorithm": {"algorithm": digest},
        "mask_gen_algorithm": {"algorithm": "mgf1", "parameters": {"algorithm": digest}},
        # Cards accept only a salt as long as the digest. pyHanko would choose the longest.
        "salt_length": hashlib.new(digest).digest_size,
    }
    return algos.SignedDigestAlgorithm({"algorithm": "rsassa_pss", "parameters": parameters})


def attribute_mapper() -> AttributeMapper:
    """Teach python-pkcs11 to read the list of mechanisms that a key allows."""
    mapper = AttributeMapper()
    mapper.register_handler(
        Attribute.ALLOWED_MECHANISMS,
        lambda mechanisms: array("L", mechanisms).tobytes(),
        lambda data: set(array("L", data)),
    )
    return mapper


def optional_attribute(item: Any, attribute: Attribute) -> Any:
    """Return an attribute of an object on a token, or None if the token does not tell it."""
    with suppress(exceptions.PKCS11Error):
        return item[attribute]
    return None


class TokenSigner(signers.Signer):
    """Signs with one mechanism of one key.

    pyHanko's own signer finds its key by label, which need not be unique, and lacks raw PSS.
    """

    def __init__(self, key: Any, mechanism: Mechanism, pin: str, **settings: Any) -> None:
        super().__init__(**settings)
        self._key, self._mechanism = key, mechanism
        # The keys of qualified signature cards ask for the PIN at every signature.
        self._pin = pin if optional_attribute(key, Attribute.ALWAYS_AUTHENTICATE) else None

    async def async_sign_raw(
        self, data: bytes, digest_algorithm: str, dry_run: bool = False
    ) -> bytes:
        return bytes(512) if dry_run else self.sign_bytes(data)

    def sign_bytes(self, data: bytes) -> bytes:
        algorithm: Any = self.signature_mechanism
        digest, parameters = algorithm.hash_algo, None
        if self._mechanism in _RAW:
            data = hashlib.new(digest, data).digest()
        if self._mechanism == Mechanism.RSA_PKCS:
            name = {"algorithm": digest, "parameters": core.Null()}
            data = algos.DigestInfo({"digest_algorithm": name, "digest": data}).dump()
        if algorithm.signature_algo == "rsassa_pss":
            pss = algorithm["parameters"].native
            mask_digest = pss["mask_gen_algorithm"]["parameters"]["algorithm"]
            parameters = (Mechanism[digest.upper()], MGF[mask_digest.upper()], pss["salt_length"])
        signature: bytes = self._key.sign(
            data, mechanism=self._mechanism, mechanism_param=parameters, pin=self._pin
        )
        is_ecdsa = algorithm.signature_algo == "ecdsa"
        return encode_ecdsa_signature(signature) if is_ecdsa else signature


def token_signers(
    key: Any, certificate: x509.Certificate, authorities: Sequence[x509.Certificate], pin: str
) -> list[TokenSigner]:
    """Return a signer for each mechanism that token and key allow, the most compatible first."""
    offered = key.session.token.slot.get_mechanisms()
    allowed = optional_attribute(key, Attribute.ALLOWED_MECHANISMS) or offered
    chain = SimpleCertificateStore.from_certs(authorities)
    settings = {"signing_cert": certificate, "cert_registry": chain}
    return [
        TokenSigner(key, mechanism, pin, signature_mechanism=algorithm, **settings)
        for mechanism, algorithm in _candidates(certificate)
        if mechanism in offered and mechanism in allowed
    ]


def _candidates(
    certificate: x509.Certificate,
) -> Iterator[tuple[Mechanism, algos.SignedDigestAlgorithm]]:
    kind = certificate.public_key.algorithm
    digests = list(dict.fromkeys((select_suitable_signing_md(certificate.public_key), *DIGESTS)))
    for digest in digests if kind == "ec" else ():
        algorithm = algos.SignedDigestAlgorithm({"algorithm": f"{digest}_ecdsa"})
        yield Mechanism.ECDSA, algorithm
        yield Mechanism[f"ECDSA_{digest.upper()}"], algorithm
    for digest in digests if kind == "rsa" else ():
        algorithm = algos.SignedDigestAlgorithm({"algorithm": f"{digest}_rsa"})
        yield Mechanism[f"{digest.upper()}_RSA_PKCS"], algorithm
        yield Mechanism.RSA_PKCS, algorithm
    for digest in digests if kind in ("rsa", "rsassa_pss") else ():
        algorithm = pss_algorithm(certificate, digest)
        if algorithm.hash_algo == digest:
            yield Mechanism[f"{digest.upper()}_RSA_PKCS_PSS"], algorithm
            yield Mechanism.RSA_PKCS_PSS, algorithm
