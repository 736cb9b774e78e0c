name: T
prices:
  AP:
    unit: ct/kWh
    formula: 2 * YEAR
    adjusts: [04-01, 10-01]
    postponed:
      2024-04-01: 2024-06-01
    changes: {2024-01-01: {formula: U, symbols: {U: {value: 1, adjusts: monthly}}}}
# line 8: the symbol U is adjusted again on 2024-05-01 ... 'postponed: {}'
