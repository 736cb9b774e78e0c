name: T
prices:
  AP:
    unit: ct/kWh
    formula: AP0 * 2
    variants:
      a: {symbols: {AP_0: 1}}
      b: {symbols: {AP_0: 2}}
# line 5: Did you mean 'AP_0'?
