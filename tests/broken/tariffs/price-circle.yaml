name: T
prices:
  AP:
    unit: ct/kWh
    formula: EP
  EP: {unit: ct/kWh, formula: AP}
# line 5: in a circle: AP -> EP -> AP.
