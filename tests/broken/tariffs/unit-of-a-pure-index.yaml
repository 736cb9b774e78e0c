name: T
prices:
  AP:
    unit: ct/kWh
    formula: G
    symbols:
      G: {index: gas, mean: 2024, unit: ct/kWh}
# line 7: content/indices/gas.yaml states no unit.
