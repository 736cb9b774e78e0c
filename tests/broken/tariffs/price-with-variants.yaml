name: T
prices:
  AP:
    unit: ct/kWh
    formula: MP
  MP: {unit: EUR/a, variants: {a: {net: 1}}}
# line 5: AP uses MP, with the variants a.
