name: T
prices:
  AP:
    unit: ct/kWh
    formula: 10 * G/G_0
    symbols:
      G: 1
      G_0: 0
# line 8: '10 * G/G_0' ... 2025-01-01: it divides by 'G_0', which is 0.
