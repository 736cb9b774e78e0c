name: T
prices:
  AP:
    unit: ct/kWh
    formula: 10 * z
    symbols:
      z: {value: 20 %, unit: ct/kWh}
# line 7: cannot have 'unit'
