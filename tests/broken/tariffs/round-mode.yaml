name: T
prices:
  AP:
    unit: ct/kWh
    formula: 1
    round: {net: {places: 2, mode: halfup}}
# line 6: Did you mean 'half-up'?
