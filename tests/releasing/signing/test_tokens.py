"""Signing with a PKCS#11 token, played by SoftHSM."""

import hashlib
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pkcs11
import pytest
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey
from cryptography.hazmat.primitives.serialization import Encoding, PrivateFormat, PublicFormat
from pkcs11 import Attribute, Mechanism
from pkcs11.util import ec, rsa, x509

from site_builder.cli.passphrase import PASSWORD_VARIABLE
from site_builder.model.problems import ContentError
from site_builder.releasing.signing import inspect_signature, mechanisms, open_token, sign
from tests.rendering.pdf.samples import sheet
from tests.support import require
from tests.support.certificates import Identity, authority, identity, rsa_key
from tests.support.other_verifiers import openssl_accepts, pdfsig, pss_identity
from tests.support.projects import run
from tests.support.releases import APRIL, ARCHIVE

MODULE = Path("/usr/lib/softhsm/libsofthsm2.so")
PIN = "pin-4711"


RSA_ONLY = ["RSA_PKCS", "SHA256_RSA_PKCS", "SHA512_RSA_PKCS", "SHA256_RSA_PKCS_PSS", "RSA_PKCS_PSS"]


def store(session, label, who, **key_attributes):
    store_key(session, label, who, **key_attributes)
    store_certificate(session, f"{label}-Zertifikat", who, label)


def store_key(session, label, who, **attributes):
    is_rsa = isinstance(who.key, RSAPrivateKey)
    decode = rsa.decode_rsa_private_key if is_rsa else ec.decode_ec_private_key
    key = decode(who.key_der(PrivateFormat.TraditionalOpenSSL))
    attributes = {"TOKEN": True, "ID": label.encode(), "LABEL": label, "SIGN": True} | attributes
    session.create_object(key | {Attribute[name]: value for name, value in attributes.items()})


def store_certificate(session, label, who, key_id):
    names = {Attribute.TOKEN: True, Attribute.ID: key_id.encode(), Attribute.LABEL: label}
    session.create_object(x509.decode_x509_certificate(who.certificate_der) | names)


def store_public_key(session, label, who):
    der = who.key.public_key().public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo)
    names = {Attribute.TOKEN: True, Attribute.ID: label.encode(), Attribute.LABEL: label}
    session.create_object(ec.decode_ec_public_key(der) | names)


@contextmanager
def filling(label):
    """Empties a token, and yields a session for storing objects on it."""
    token = pkcs11.lib(str(MODULE)).get_token(token_label=label)
    with token.open(
        rw=True, user_pin=PIN, attribute_mapper=mechanisms.attribute_mapper()
    ) as session:
        for item in list(session.get_objects()):
            item.destroy()
        yield session


def signed_by(label=None):
    with open_token(MODULE, "Wechsel", PIN, label) as signer:
        return sign(sheet(), signer)


def fingerprint(who):
    return hashlib.sha256(who.certificate_der).hexdigest()


@pytest.fixture(scope="module", autouse=True)
def tokens(tmp_path_factory):
    require(MODULE.exists() and shutil.which("softhsm2-util"), "softhsm2")
    settings = tmp_path_factory.mktemp("settings") / "softhsm2.conf"
    settings.write_text(f"directories.tokendir = {tmp_path_factory.mktemp('tokens')}\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOFTHSM2_CONF", str(settings))
        for label in ("Karte", "Tresor", "Leer", "Wechsel"):
            create = ["softhsm2-util", "--init-token", "--free", "--label", label]
            subprocess.run([*create, "--pin", PIN, "--so-pin", PIN], check=True)
        with filling("Karte") as session:
            who = identity("Karte", issuer=authority(), key=rsa_key())
            store(session, "Signatur", who, ALWAYS_AUTHENTICATE=True)
        with filling("Tresor") as session:
            store(session, "RSA", identity("RSA", issuer=authority(), key=rsa_key()))
            store(session, "EC", identity("EC", issuer=authority()))
            store(session, "Alt", identity(days=(-9, -1)))
            store(session, "Fremd", Identity(identity().key, identity().certificate))
        yield


@pytest.mark.parametrize(
    ("token", "label", "name"),
    [("Karte", None, "Karte"), ("Tresor", "RSA", "RSA"), ("Tresor", "EC-Zertifikat", "EC")],
)
def test_a_token_signs(roots, token, label, name):
    with open_token(MODULE, token, PIN, label) as signer:
        report = inspect_signature(sign(sheet(), signer), roots)
        assert PIN not in repr(signer)
    assert (report.problems, report.signer) == ((), name)


@pytest.mark.parametrize(
    ("token", "pin", "label", "words"),
    [
        ("Karte", "pin-0815", None, "PIN is wrong"),
        ("Karte", "", None, "No PIN"),
        ("Katre", PIN, None, "Did you mean 'Karte'"),
        ("Leer", PIN, None, "no signing key with a certificate"),
        ("Tresor", PIN, None, "several keys or certificates: 'Alt-Zertifikat'"),
        ("Tresor", PIN, "RSB", "Did you mean 'RSA'"),
        ("Tresor", PIN, "Alt", "expired on"),
        ("Tresor", PIN, "Fremd", "does not belong to the certificate"),
    ],
)
def test_a_refusal_says_why_and_logs_out(caplog, token, pin, label, words):
    caplog.set_level("DEBUG")
    for _ in range(2):
        with (
            pytest.raises(ContentError, match=words) as raised,
            open_token(MODULE, token, pin, label) as signer,
        ):
            sign(sheet(), signer)
    assert "pin-" not in f"{raised.value}{caplog.text}"


def test_a_token_that_is_gone_by_the_time_of_signing():
    with open_token(MODULE, "Karte", PIN) as signer:
        signer.close()
        with pytest.raises(ContentError, match="token refused"):
            sign(sheet(), signer)


def test_a_module_that_cannot_be_loaded(tmp_path):
    (tmp_path / "text.so").write_text("no library")
    for name in ("text.so", "absent.so"):
        with pytest.raises(ContentError, match=f"{name}: This PKCS#11 module cannot be loaded"):
            open_token(tmp_path / name, "Karte", PIN)


def test_release_signs_with_a_token(project, roots):
    options = ("--yes", "--pkcs11-module", MODULE, "--token", "Tresor", "--key-label", "EC")
    outcome = run(project, "release", "nord", APRIL, *options, env={PASSWORD_VARIABLE: PIN})
    assert outcome.status == 0, outcome.err
    report = inspect_signature((project / ARCHIVE / APRIL / "v1/sheet.pdf").read_bytes(), roots)
    assert (report.problems, report.signer) == ((), "EC")


@pytest.mark.parametrize("tells", [True, False], ids=["key lists its mechanisms", "key hides them"])
@pytest.mark.parametrize("mechanism", [*RSA_ONLY, "ECDSA"])
def test_a_key_that_allows_one_mechanism(roots, tmp_path, monkeypatch, mechanism, tells):
    who = identity(issuer=authority(), key=None if mechanism == "ECDSA" else rsa_key())
    with filling("Wechsel") as session:
        store(session, "Siegel", who, ALLOWED_MECHANISMS=[Mechanism[mechanism]])
    if not tells:
        monkeypatch.setattr(mechanisms, "optional_attribute", lambda *_: None)
    pdf = signed_by()
    assert inspect_signature(pdf, roots).problems == ()
    assert openssl_accepts(pdf, tmp_path)
    assert "Signature is Valid" in pdfsig(pdf, tmp_path)


def test_a_certificate_that_allows_only_pss(tmp_path):
    who = pss_identity(tmp_path, "sha384")
    with filling("Wechsel") as session:
        store_key(session, "Siegel", who)
        certificate = x509.decode_x509_certificate(who.certificate_der)
        session.create_object(certificate | {Attribute.TOKEN: True})
    pdf = signed_by()
    assert inspect_signature(pdf, [who.pem_file(tmp_path)]).ok and openssl_accepts(pdf, tmp_path)


def test_a_key_that_allows_no_sound_mechanism():
    with filling("Wechsel") as session:
        only = [Mechanism.SHA1_RSA_PKCS]
        store(session, "Siegel", identity(key=rsa_key()), ALLOWED_MECHANISMS=only)
    with pytest.raises(ContentError, match="does not let this key sign with"):
        signed_by()


@pytest.mark.parametrize("kind", ["RSA", "EC", "EC with public key"])
@pytest.mark.parametrize("label", [None, "Siegel"])
def test_of_two_certificates_with_one_label_the_keys_own_signs(kind, label):
    is_rsa = kind == "RSA"
    own = identity("Eigen", key=rsa_key() if is_rsa else None, days=(-30, 30))
    other = identity("Fremd", key=rsa_key(3072) if is_rsa else None, days=(-1, 90))
    with filling("Wechsel") as session:
        store_key(session, "Siegel", own)
        for who in (other, own):
            store_certificate(session, "Siegel", who, "Siegel")
        if kind == "EC with public key":
            store_public_key(session, "Siegel", own)
    assert inspect_signature(signed_by(label)).fingerprint == fingerprint(own)


@pytest.mark.parametrize("is_rsa", [True, False])
@pytest.mark.parametrize("same_key", [True, False])
@pytest.mark.parametrize("new_id", ["Siegel", "neu"])
@pytest.mark.parametrize("old_days", [(-400, -1), (-400, 9)])
def test_a_renewed_certificate_signs_in_place_of_the_old(is_rsa, same_key, new_id, old_days):
    old = identity(key=rsa_key() if is_rsa else None, days=old_days)
    key = old.key if same_key else rsa_key(3072) if is_rsa else None
    new, coming = identity(key=key, days=(-2, 400)), identity(key=old.key, days=(300, 800))
    with filling("Wechsel") as session:
        store_key(session, "Siegel", old)
        if not same_key:
            store_key(session, "Siegel", new, ID=new_id.encode())
        for who, key_id in ((old, "Siegel"), (new, new_id), (coming, "Siegel")):
            store_certificate(session, "Siegel", who, key_id)
    assert inspect_signature(signed_by()).fingerprint == fingerprint(new)


def test_two_holders_under_one_label_are_chosen_by_serial_number():
    holders = [identity(name, key=rsa_key()) for name in ("Vertrieb", "Netz")]
    with filling("Wechsel") as session:
        store_key(session, "Siegel", holders[0])
        for who in holders:
            store_certificate(session, "Siegel", who, "Siegel")
    with pytest.raises(ContentError, match=r"Netz, serial number .*Vertrieb") as raised:
        signed_by("Siegel")
    for who in holders:
        serial = f"{who.certificate.serial_number:X}"
        assert serial in str(raised.value)
        assert inspect_signature(signed_by(serial)).fingerprint == fingerprint(who)


def test_an_expired_seal_is_not_replaced_by_another_holders_key():
    with filling("Wechsel") as session:
        store(session, "Siegel", identity(days=(-9, -1)))
        store(session, "Privat", identity("Vertrieb"))
    with pytest.raises(ContentError, match="several keys"):
        signed_by()
