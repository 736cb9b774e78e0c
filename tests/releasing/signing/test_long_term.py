"""Long-term signatures (PAdES B-LT), with authorities on loopback."""

import io

import pytest
from asn1crypto import crl, ocsp
from asn1crypto.x509 import Certificate
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import DocumentSecurityStore, validate_pdf_signature
from pyhanko.sign.validation.settings import KeyUsageConstraints

from site_builder.loading.project import load_project
from site_builder.model.problems import ContentError
from site_builder.releasing.signing import inspect_signature, keys, read_attachment, revisions, sign
from site_builder.releasing.signing.revisions import add_validation_data, read_validation_data
from site_builder.rendering.sheet_pdf import SheetPrinter
from tests.rendering.pdf.samples import DATA, sheet
from tests.support import verapdf
from tests.support.certificates import authority, identity
from tests.support.other_verifiers import pdfsig
from tests.support.revocation_server import days_ago, trust_service
from tests.support.sheets import THEME, printed_sheets


@pytest.fixture
def service():
    with trust_service() as running:
        yield running


@pytest.fixture
def sign_as(service, signer_for, monkeypatch):
    """Signs as if it were the service's time, when the certificate may still have been valid."""
    monkeypatch.setattr(keys, "why_unusable", lambda *_: "")
    return lambda who: sign(sheet(), signer_for(who), service.timestamp_url, long_term=True)


@pytest.fixture
def good(service, sign_as):
    return sign_as(service.issue("Stadtwerke"))


def signed_part(pdf):
    return pdf[: revisions.signed_length(pdf)]


@pytest.mark.parametrize(("sources", "responses"), [(["ocsp", "crl"], 2), (["crl"], 0)])
def test_everything_is_embedded_and_verified_offline(service, sign_as, roots, sources, responses):
    pdf = sign_as(service.issue("Stadtwerke", sources=sources))
    asked = len(service.requests)
    report = inspect_signature(pdf, roots)
    assert (report.problems, report.long_term, report.revocation) == ((), True, "good")
    assert not report.changed_after_signing and len(service.requests) == asked
    data = read_validation_data(pdf)
    names = {certificate.subject.native["common_name"] for certificate in data.certificates}
    assert names >= {"Stadtwerke", "Zeitdienst", "Zwischen-CA", "Muster-CA"}
    assert (len(data.ocsps), len(data.crls)) == (responses, 1 if responses else 2)
    assert read_attachment(pdf, "preisblatt.json") == DATA


def test_other_programs_accept_the_file(good, tmp_path):
    reader = PdfFileReader(io.BytesIO(good))
    root = Certificate.load(authority().certificate_der)
    strict = {"trust_roots": [root], "revocation_mode": "require", "retroactive_revinfo": True}
    context = DocumentSecurityStore.read_dss(reader).as_validation_context(strict)
    status = validate_pdf_signature(
        reader.embedded_signatures[0], context, key_usage_settings=KeyUsageConstraints(set())
    )
    assert status.bottom_line and status.modification_level.name == "LTA_UPDATES"

    assert "Signature is Valid" in pdfsig(good, tmp_path)


def test_both_engines_files_keep_their_profiles(service, signer_for, roots, project):
    signer, [(april, _)] = signer_for(service.issue("Stadtwerke")), printed_sheets(project)
    pdfs = {}
    for engine in ("weasyprint", "typst"):
        printer = SheetPrinter(THEME, load_project(project).site, engine)
        pdf = printer.pdf(printer.source(april, DATA))
        pdfs[engine] = sign(pdf, signer, service.timestamp_url, long_term=True)
        report = inspect_signature(pdfs[engine], roots)
        assert (report.problems, report.revocation) == ((), "good")
    assert verapdf.violations(pdfs) == {}


def test_certificates_may_expire_after_the_timestamp(service, sign_as, roots):
    service.now, service.stamper = days_ago(400), service.issue_stamper(days=(-500, -300))
    pdf = sign_as(service.issue("Stadtwerke", days=(-500, -300)))
    report = inspect_signature(pdf, roots)
    assert (report.problems, report.revocation, report.timestamp_trusted) == ((), "good", True)
    assert "timestamp authority has expired" in report.not_checked[0]
    assert "expired on" in inspect_signature(signed_part(pdf), roots).problems[0]


def test_a_certificate_that_had_expired_before_the_timestamp(service, sign_as, roots):
    pdf = sign_as(service.issue("Stadtwerke", days=(-50, -1)))
    assert "expired on" in inspect_signature(pdf, roots).problems[0]


@pytest.mark.parametrize("source", ["ocsp", "crl"])
@pytest.mark.parametrize("name", ["Stadtwerke", "Zeitdienst", "Zwischen-CA"])
def test_a_revoked_certificate_does_not_sign(service, sign_as, source, name):
    who = service.issue("Stadtwerke", sources=[source])
    service.stamper = service.issue_stamper(sources=[source])
    holders = {"Stadtwerke": who, "Zeitdienst": service.stamper}
    service.revoke(holders.get(name, service.intermediate), days=3)
    with pytest.raises(ContentError, match=f"'{name}' was revoked on {days_ago(3):%Y-%m-%d}"):
        sign_as(who)


@pytest.mark.parametrize("source", ["ocsp", "crl"])
@pytest.mark.parametrize(("days", "revocation"), [(11, "revoked"), (9, "good")])
def test_only_a_revocation_before_the_timestamp_counts(
    service, sign_as, roots, tmp_path, source, days, revocation
):
    service.now = days_ago(10)
    pdf = sign_as(who := service.issue("Stadtwerke"))
    service.now, data = None, read_validation_data(pdf)
    service.revoke(who, days)
    if source == "crl":
        data.crls.append(crl.CertificateList.load(service.crl(service.intermediate)))
    else:
        answer = service.ocsp(service.intermediate, who.certificate.serial_number)
        data.ocsps.append(ocsp.OCSPResponse.load(answer))
    pdf = add_validation_data(signed_part(pdf), data)
    report = inspect_signature(pdf, roots)
    assert (report.revocation, report.ok) == (revocation, revocation == "good")
    # Without trust in the timestamp, nothing shows that the signature is older.
    assert "was revoked on" in inspect_signature(pdf, [who.pem_file(tmp_path)]).problems[0]


def test_what_was_not_checked_is_said(service, sign_as, roots, tmp_path):
    pdf = sign_as(who := service.issue("Stadtwerke"))
    for file, trusted, words in [
        (pdf, [who.pem_file(tmp_path)], "the timestamp is not trusted"),
        (signed_part(pdf), [*roots, service.intermediate.pem_file(tmp_path)], "no revocation data"),
    ]:
        report = inspect_signature(file, trusted)
        assert (report.ok, report.revocation) == (True, "not checked")
        assert words in report.not_checked[0]
    assert "not trusted" in inspect_signature(pdf).problems[0], "the embedded root is no anchor"


@pytest.mark.parametrize("reply", [(503, b""), (200, b"<html>"), (200, b"0\x03\x0a\x01\x03")])
def test_the_list_stands_in_for_a_failing_ocsp_server(service, sign_as, roots, reply):
    service.replies["ocsp"] = reply
    assert inspect_signature(sign_as(service.issue("Stadtwerke")), roots).revocation == "good"


def test_an_issuer_may_come_in_a_bundle_after_a_redirect(service, sign_as, roots):
    bundle = [service.intermediate.certificate, authority().certificate]
    service.replies["issuer"] = (302, b"", ("Location", "/bundle/0"))
    service.replies["bundle"] = (200, pkcs7.serialize_certificates(bundle, Encoding.DER))
    assert inspect_signature(sign_as(service.issue("Stadtwerke")), roots).revocation == "good"


@pytest.mark.parametrize(
    ("kind", "reply", "words"),
    [
        ("crl", (503, b""), "cannot be confirmed .*'Zwischen-CA'.* HTTP status 503"),
        ("crl", (200, b"<html>"), "cannot be confirmed .* cannot be read"),
        ("issuer", (404, b""), "authority 'Zwischen-CA', .* is missing.* HTTP status 404"),
        ("issuer", (200, b"<html>"), "is missing.* cannot be read"),
    ],
)
def test_data_that_cannot_be_had(service, sign_as, kind, reply, words):
    service.replies[kind] = reply
    with pytest.raises(ContentError, match=words):
        sign_as(service.issue("Stadtwerke"))


def test_outdated_and_forged_data_is_refused(service, sign_as):
    who = service.issue("Stadtwerke", authority())
    service.forger = identity("Muster-CA", use="key_cert_sign")
    with pytest.raises(ContentError, match=r"/ocsp/.* not authentic.*/crl/.* not authentic"):
        sign_as(who)
    service.forger, service.now = None, days_ago(5)
    service.replies["crl"], service.now = (200, service.crl(authority())), None
    with pytest.raises(ContentError, match="outdated"):
        sign_as(service.issue("Stadtwerke"))


def test_what_cannot_work_costs_no_timestamp(service, sign_as):
    with pytest.raises(ContentError, match="self-signed"):
        sign_as(identity())
    with pytest.raises(ContentError, match="names no OCSP server"):
        sign_as(service.issue("Stadtwerke", sources=[]))
    assert not service.requests


def new_language(writer):
    writer.root["/Lang"] = generic.TextStringObject("fr")
    writer.update_root()


def blank_page(writer):
    page = writer.find_page_for_modification(0)[0].get_object()
    contents = page.raw_get("/Contents")
    writer.objects[0, contents.idnum] = generic.StreamObject(stream_data=b"")


def new_title(writer):
    writer.set_info(
        generic.DictionaryObject({generic.NameObject("/Title"): generic.pdf_string("x")})
    )


def stray_object(writer):
    writer.add_object(generic.StreamObject(stream_data=b"x"))
    writer.update_root()


@pytest.mark.parametrize("change", [new_language, blank_page, new_title, stray_object])
def test_a_change_after_the_data_or_along_with_it_is_tampering(good, roots, change):
    after = IncrementalPdfFileWriter(io.BytesIO(good))
    along = revisions._WriterKeepingMetadata(io.BytesIO(signed_part(good)))
    data = read_validation_data(good)
    DocumentSecurityStore.supply_dss_in_writer(
        along, None, certs=data.certificates, ocsps=data.ocsps, crls=data.crls
    )
    for writer in (after, along):
        change(writer)
        writer.write(output := io.BytesIO())
        report = inspect_signature(output.getvalue(), roots)
        assert report.changed_after_signing and "changed after signing" in report.problems[0]


def test_damage_to_the_added_revision_is_noticed(good, roots):
    place = good.rindex(read_validation_data(good).crls[0].signature) + 20
    flipped = good[:place] + bytes([good[place] ^ 1]) + good[place + 1 :]
    assert "revocation data is damaged" in inspect_signature(flipped, roots).problems[0]
    for pdf in (good + b"\n", good + b"Anhang", good[:-20], good + good[-30:]):
        assert inspect_signature(pdf, roots).changed_after_signing
