# line 1: The tariff has no name.
# line 1: The tariff has no prices.
