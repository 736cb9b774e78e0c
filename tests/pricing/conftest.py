from functools import partial

import pytest

from tests.support.tariffs import Trial


@pytest.fixture
def trial(tmp_path):
    return partial(Trial, tmp_path)
