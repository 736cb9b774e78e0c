name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    vat: standart
# line 6: Did you mean 'standard'?
