name: T
prices:
  AP:
    unit: ct/kWh
    formula: K * 2
    variants:
      a: {symbols: {K: 1}}
      b: {name: B}
# line 8: AP.b lacks the symbol 'K'
