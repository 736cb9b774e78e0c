"""Key files that cannot sign say why, and give no secret away."""

import traceback

import pytest
from cryptography.hazmat.primitives.asymmetric import ed25519

from site_builder.model.problems import ContentError
from site_builder.releasing.signing import inspect_signature, load_pkcs12, sign
from tests.rendering.pdf.samples import sheet
from tests.support.certificates import PASSPHRASE, Identity, authority, identity, rsa_key
from tests.support.other_verifiers import openssl_accepts, pss_identity


@pytest.mark.parametrize(
    ("faults", "words"),
    [
        ({"days": (-30, -1)}, "expired on"),
        ({"days": (1, 30)}, "not valid before"),
        ({"use": "key_encipherment"}, "not issued for signing"),
        ({"name": "🔥"}, "cannot be checked"),
        ({"key": rsa_key(1024)}, "2048 bits"),
        ({"key": ed25519.Ed25519PrivateKey.generate(), "issuer": authority()}, "neither RSA"),
    ],
)
def test_an_unfit_certificate(tmp_path, faults, words):
    with pytest.raises(ContentError, match=rf"\.p12: .*{words}"):
        load_pkcs12(identity(**faults).key_file(tmp_path), PASSPHRASE)


@pytest.mark.parametrize("guess", ["falsch-geraten", "", "mit\0null", "\udcfc"])
def test_a_wrong_passphrase(tmp_path, caplog, guess):
    caplog.set_level("DEBUG")
    with pytest.raises(ContentError, match="passphrase is wrong") as raised:
        load_pkcs12(identity().key_file(tmp_path), guess)
    assert "geraten" not in "".join(traceback.format_exception(raised.value)) + caplog.text


def test_a_key_file_may_have_no_passphrase(tmp_path):
    assert load_pkcs12(identity().key_file(tmp_path, ""), "").name == "Stadtwerke Süd"


def test_files_that_hold_no_key(tmp_path):
    who = identity()
    (tmp_path / "empty").touch()
    (tmp_path / "der").write_bytes(who.certificate_der)
    (tmp_path / "short").write_bytes(who.key_file(tmp_path).read_bytes()[:200])
    for path, words in {
        tmp_path / "absent": "cannot be read",
        tmp_path: "cannot be read",
        tmp_path / "empty": "not a PKCS#12",
        tmp_path / "der": "not a PKCS#12",
        tmp_path / "short": "not a PKCS#12",
        who.pem_file(tmp_path): "not a PKCS#12",
        Identity(None, who.certificate).key_file(tmp_path): "does not hold a private key",
    }.items():
        with pytest.raises(ContentError, match=words):
            load_pkcs12(path, PASSPHRASE)


@pytest.mark.parametrize("digest", [None, "sha256", "sha512"])
def test_a_key_file_of_type_rsassa_pss_signs(tmp_path, digest):
    trusted = pss_identity(tmp_path, digest).pem_file(tmp_path)
    pdf = sign(sheet(), load_pkcs12(tmp_path / "pss.p12", "geheim"))
    assert inspect_signature(pdf, [trusted]).problems == ()
    assert openssl_accepts(pdf, tmp_path)
    assert not openssl_accepts(pdf.replace(b"%PDF-1.7", b"%PDF-1.6"), tmp_path)


def test_a_pss_key_that_is_bound_to_sha_1(tmp_path):
    pss_identity(tmp_path, "sha1")
    with pytest.raises(ContentError, match="RSA-PSS key allows none of SHA-256"):
        load_pkcs12(tmp_path / "pss.p12", "geheim")
