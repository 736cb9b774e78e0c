"""One signer with a certificate from a test authority, and one sheet that it has signed."""

import pytest

from site_builder.releasing.signing import load_pkcs12, sign
from tests.rendering.pdf.samples import sheet
from tests.support.certificates import PASSPHRASE, authority, identity


@pytest.fixture(scope="session")
def signer_for(tmp_path_factory):
    return lambda who: load_pkcs12(who.key_file(tmp_path_factory.mktemp("key")), PASSPHRASE)


@pytest.fixture(scope="session")
def signer(signer_for):
    return signer_for(identity(issuer=authority()))


@pytest.fixture(scope="session")
def roots(tmp_path_factory):
    return [authority().pem_file(tmp_path_factory.mktemp("roots"))]


@pytest.fixture(scope="session")
def signed(signer):
    return sign(sheet(), signer)


@pytest.fixture(autouse=True)
def always_offline(offline):
    pass
