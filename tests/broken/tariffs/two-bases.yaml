name: T
prices:
  AP:
    unit: ct/kWh
    formula: I/I_0
    symbols:
      I: {index: machines, mean: 2024}
      I_0: {value: 105.0, base: 2015}
# line 8: I is on the base 2021 of 'machines', but is divided by I_0 on the base 2015.
