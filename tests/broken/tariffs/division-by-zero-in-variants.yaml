name: T
prices:
  AP:
    unit: ct/kWh
    formula: K/G_0
    variants: {a: {symbols: {K: 1}}, b: {symbols: {K: 2}}}
    symbols:
      G_0: 0
# line 8: it divides by 'G_0'
