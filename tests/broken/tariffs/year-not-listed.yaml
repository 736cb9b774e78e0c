name: T
prices:
  AP:
    unit: ct/kWh
    formula: Z
    symbols:
      Z: {by_year: {2024: 1}}
# line 7: has no value for 2025. Add '2025: ...'
