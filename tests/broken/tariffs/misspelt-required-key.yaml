name: T
prices:
  AP:
    untit: ct/kWh
    net: 10
# line 4: Did you mean 'unit'?
