name: T
prices:
  AP:
    unit: ct/kWh
    formula: G/G0
    from: 2025-02-30
    symbols:
      G: {index: gass, at: 0}
      G_0: zwölf
# line 5: 'G0'
# line 6: '2025-02-30'
# line 8: 'gass'
# line 9: 'zwölf' is not a number.
