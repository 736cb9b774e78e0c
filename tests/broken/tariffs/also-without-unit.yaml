name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    also: {round: {gross: 3}}
# line 6: lacks 'unit'
