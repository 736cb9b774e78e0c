name: T
prices:
  AP:
    unit: ct/kWh
    formula: 2 * YEAR
    adjusts: [04-01, 10-01]
    postponed:
      2024-04-01: nie
# line 8: 'nie' is not a date ... 'never'
