"""The small print that explains a sum which its rounded parts do not give."""

import pytest

from tests.support.sheets import printed_sheets, text_of
from tests.support.tariffs import Trial


# By months, each half of 2025 is half the price. 50.02 × 1.19 = 59.5238 and 60.02 × 1.19 = 71.4238
# make 130.94 when rounded apart, but 110.04 × 1.19 = 130.9476.
@pytest.mark.parametrize(("cents", "explained"), [("04", True), ("00", False)])
def test_the_sum_of_yearly_shares_is_explained_if_it_differs(tmp_path, cents, explained):
    change = f"changes: {{2025-07-01: {{net: 120.{cents}}}}}"
    price = f"GP: {{unit: EUR/a, pro_rata: months, net: 100.{cents}, {change}}}"
    Trial(tmp_path, f"prices: {{{price}}}\nsheets: {{2025-01-01: {{until: 2025-12-31}}}}")
    ((_, html),) = printed_sheets(tmp_path)
    assert ("Die Bruttosumme der Anteile" in text_of(html)) == explained
