"""Copies of one small project, before and after its releases."""

import shutil

import pytest

from tests.support.archives import released_project
from tests.support.certificates import authority, identity
from tests.support.releases import APRIL, HEAT, edit, release, sample_project


@pytest.fixture
def project(tmp_path):
    return sample_project(tmp_path / "project")


@pytest.fixture(scope="session")
def key(tmp_path_factory):
    return identity(issuer=authority()).key_file(tmp_path_factory.mktemp("key"))


@pytest.fixture(scope="session")
def trusted(tmp_path_factory):
    return authority().pem_file(tmp_path_factory.mktemp("trusted"))


@pytest.fixture(scope="session")
def originals(tmp_path_factory, key):
    once = sample_project(tmp_path_factory.mktemp("once"))
    release(once, APRIL, "--key", key, "--by", "Preisstelle")
    thrice = shutil.copytree(once, tmp_path_factory.mktemp("thrice") / "project")
    edit(thrice, HEAT, "111.0", "115.0")
    release(thrice, APRIL, "--correct", "Der Februarwert war falsch")
    release(thrice, APRIL, "--correct", "Neuer Briefkopf.")
    return once, thrice


@pytest.fixture
def released(originals, tmp_path):
    """A project whose April sheet is released and signed."""
    return shutil.copytree(originals[0], tmp_path / "released")


@pytest.fixture
def corrected(originals, tmp_path):
    """A sheet in three versions. From the second, W is 112, so AP is 116.00 (138.04 gross)."""
    return shutil.copytree(originals[1], tmp_path / "corrected")


@pytest.fixture(scope="session")
def original_west(tmp_path_factory):
    return released_project(tmp_path_factory.mktemp("west"))


@pytest.fixture
def west(original_west, tmp_path):
    """A tariff with one fixed price, whose March sheet is released."""
    return shutil.copytree(original_west, tmp_path / "west")
