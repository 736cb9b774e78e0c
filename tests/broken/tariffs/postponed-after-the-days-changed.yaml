name: T
prices:
  AP:
    unit: ct/kWh
    formula: 2 * YEAR
    adjusts: [04-01, 10-01]
    postponed:
      2024-04-01: never
    changes: {2024-01-01: {adjusts: [01-01]}}
# line 8: no adjustment day ... Check the year
