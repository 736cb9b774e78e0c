name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    gross: 11.90
# line 5: both 'net' and 'gross' ... 'expect'
