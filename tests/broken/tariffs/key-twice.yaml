name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    net: 11
# line 6: 'net' is stated twice, on line 5 and on line 6.
