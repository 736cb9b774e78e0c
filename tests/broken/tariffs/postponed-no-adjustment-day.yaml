name: T
prices:
  AP:
    unit: ct/kWh
    formula: 2 * YEAR
    adjusts: [04-01, 10-01]
    postponed:
      2024-05-01: 2024-06-01
# line 8: 2024-05-01 is no adjustment day ... 2024-04-01, 2024-10-01
