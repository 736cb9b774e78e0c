name: T
prices:
  AP:
    unit: ct/kWh
    formula: G
    adjusts: [01-01]
    symbols:
      G: {index: wood, mean: -4..-1}
# line 8: has no value for 2024-11, 2024-12, which G needs for 2025-01-01. ... content/indices/wood.yaml
