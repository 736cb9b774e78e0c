name: T
symbols: K = 5
prices:
  AP:
    unit: ct/kWh
    formula: K * L
    symbols: {L: 1}
# line 2: 'symbols' needs lines of 'symbol: value'
