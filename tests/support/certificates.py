"""Keys and certificates for signature tests."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID

from site_builder.releasing.signing.trial import key_usage

PASSPHRASE = "grün-und-geheim"


@dataclass(frozen=True)
class Identity:
    key: object
    certificate: x509.Certificate
    chain: tuple = ()

    def key_file(self, folder, passphrase=PASSPHRASE):
        encryption = serialization.NoEncryption()
        if passphrase:
            # Few rounds, for speed.
            builder = serialization.PrivateFormat.PKCS12.encryption_builder()
            encryption = builder.kdf_rounds(10).build(passphrase.encode())
        content = pkcs12.serialize_key_and_certificates(
            b"key", self.key, self.certificate, self.chain, encryption
        )
        return self._write(folder, "p12", content)

    def pem_file(self, folder):
        return self._write(folder, "pem", self.certificate.public_bytes(serialization.Encoding.PEM))

    @property
    def certificate_der(self):
        return self.certificate.public_bytes(serialization.Encoding.DER)

    def key_der(self, form=serialization.PrivateFormat.PKCS8):
        return self.key.private_bytes(
            serialization.Encoding.DER, form, serialization.NoEncryption()
        )

    @property
    def key_pem(self):
        return self.key.private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.NoEncryption(),
        )

    def _write(self, folder, suffix, content):
        path = folder / f"{self.certificate.serial_number:x}.{suffix}"
        path.write_bytes(content)
        return path


@cache
def rsa_key(bits=2048):
    return rsa.generate_private_key(65537, bits)


def identity(
    name="Stadtwerke Süd",
    *,
    issuer=None,
    key=None,
    days=(-30, 30),
    use="digital_signature",
    more=(),
):
    """Make a certificate, self-signed unless `issuer` is given. `days` count from now."""
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    start, end = (datetime.now(UTC) + timedelta(days=count) for count in days)
    builder = x509.CertificateBuilder(
        issuer.certificate.subject if issuer else subject,
        subject,
        key.public_key(),
        x509.random_serial_number(),
        start,
        end,
    )
    for extension in (
        key_usage(use, *["crl_sign"] * (use == "key_cert_sign")),
        x509.BasicConstraints(use == "key_cert_sign", None),
        *more,
    ):
        builder = builder.add_extension(extension, critical=isinstance(extension, x509.KeyUsage))
    certificate = builder.sign(issuer.key if issuer else key, hashes.SHA256())
    return Identity(key, certificate, (issuer.certificate, *issuer.chain) if issuer else ())


@cache
def authority():
    return identity("Muster-CA", days=(-3000, 3000), use="key_cert_sign")
