name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
from: 2025-01-01
sheets:
  2024-10-01:
# line 8: The sheet reaches 2024-10-01, when the tariff does not apply.
