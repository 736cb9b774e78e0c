name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
sheets:
  2025-01-01: {until: 2024-12-31}
# line 7: cannot run until 2024-12-31.
