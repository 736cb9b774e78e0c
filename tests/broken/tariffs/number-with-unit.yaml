name: T
prices:
  AP:
    unit: ct/kWh
    net: 10,5 ct
# line 5: '10,5 ct' is not a number. ... without a unit.
