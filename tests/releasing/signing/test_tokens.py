"""Signing with a PKCS#11 token, played by SoftHSM."""

import shutil
import subprocess
from pathlib import Path

import pkcs11
import pytest
from cryptography.hazmat.primitives.serialization import PrivateFormat
from pkcs11 import Attribute
from pkcs11.util import ec, rsa, x509

from site_builder.cli.passphrase import PASSWORD_VARIABLE
from site_builder.model.problems import ContentError
from site_builder.releasing.signing import inspect_signature, open_token, sign
from tests.rendering.pdf.samples import sheet
from tests.support import require
from tests.support.certificates import Identity, authority, identity, rsa_key
from tests.support.projects import run
from tests.support.releases import APRIL, ARCHIVE

MODULE = Path("/usr/lib/softhsm/libsofthsm2.so")
PIN = "pin-4711"


def store(session, label, who, **key_attributes):
    decode = rsa.decode_rsa_private_key if who.key is rsa_key() else ec.decode_ec_private_key
    key = decode(who.key_der(PrivateFormat.TraditionalOpenSSL))
    key |= {Attribute[name]: value for name, value in key_attributes.items()}
    common = {Attribute.TOKEN: True, Attribute.ID: label.encode()}
    session.create_object(key | common | {Attribute.LABEL: label, Attribute.SIGN: True})
    certificate = x509.decode_x509_certificate(who.certificate_der)
    session.create_object(certificate | common | {Attribute.LABEL: f"{label}-Zertifikat"})


@pytest.fixture(scope="module", autouse=True)
def tokens(tmp_path_factory):
    require(MODULE.exists() and shutil.which("softhsm2-util"), "softhsm2")
    settings = tmp_path_factory.mktemp("settings") / "softhsm2.conf"
    settings.write_text(f"directories.tokendir = {tmp_path_factory.mktemp('tokens')}\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOFTHSM2_CONF", str(settings))
        for label in ("Karte", "Tresor", "Leer"):
            create = ["softhsm2-util", "--init-token", "--free", "--label", label]
            subprocess.run([*create, "--pin", PIN, "--so-pin", PIN], check=True)
        library = pkcs11.lib(str(MODULE))
        with library.get_token(token_label="Karte").open(rw=True, user_pin=PIN) as session:
            who = identity("Karte", issuer=authority(), key=rsa_key())
            store(session, "Signatur", who, ALWAYS_AUTHENTICATE=True)
        with library.get_token(token_label="Tresor").open(rw=True, user_pin=PIN) as session:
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
        ("Tresor", PIN, None, "by its label: 'Alt'"),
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
