name: T
prices:
  AP:
    unit: ct/kWh
    formula: I/I_0
    symbols:
      I: {index: machines, mean: 2024}
      I_0: 105.0
# line 8: I_0 was written when 'machines' was on the base 2015 ... chain_from: 2015
