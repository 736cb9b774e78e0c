name: T
prices:
  AP:
    unit: ct/kWh
    formula: 10 * z
    symbols:
      z: {by_year: {2024: 20 %, 2025: 18}}
# line 7: 18 for another. Write '18 %'.
