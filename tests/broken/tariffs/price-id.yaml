name: T
prices:
  A-P:
    unit: ct/kWh
    net: 10
# line 3: 'A-P' cannot be used as a name
