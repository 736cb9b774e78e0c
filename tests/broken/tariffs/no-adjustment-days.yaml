name: T
prices:
  AP:
    unit: ct/kWh
    formula: G + H
    symbols:
      G: {index: gas, mean: -9..-4}
      H: {index: gas, mean: -3}
# line 7: is counted from an adjustment date. ... 'adjusts: [01-01]'
