name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    also: [EUR/MWh, {unit: EUR/MWh, round: {net: 1}}]
# line 6: listed twice
