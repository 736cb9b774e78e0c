name: T
prices:
  AP:
    unit: ct/kWh
    formula: 2 * YEAR
    adjusts: [04-01, 10-01]
    postponed:
      2023-04-01: 2023-04-01
      2024-04-01: 2024-10-01
# line 8: not after it
# line 9: the next one is applied on 2024-10-01 ... 'never'
