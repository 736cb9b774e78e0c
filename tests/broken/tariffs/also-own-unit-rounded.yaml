name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    also: {unit: ct/kWh, round: {gross: 3}}
# line 6: the own unit of AP
