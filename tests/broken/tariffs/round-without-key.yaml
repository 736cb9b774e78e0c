name: T
prices:
  AP:
    unit: ct/kWh
    formula: 1
    round: 2
# line 6: 'round' needs keys such as 'net: ...'
