name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    rouund: 2
# line 6: 'rouund' is no key of a price. Did you mean 'round'?
