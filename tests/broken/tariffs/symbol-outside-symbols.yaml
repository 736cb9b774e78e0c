name: T
prices:
  AP:
    unit: ct/kWh
    formula: K * 2
    K: 5
# line 6: 'K' is no key of a price.
