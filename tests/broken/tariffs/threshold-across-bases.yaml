name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    symbols: {B: 122.0}
    changes:
      2025-01-01:
        adjusts: [01-01]
        formula: previous(AP) * B/previous(B)
        symbols:
          I: {index: machines, mean: previous year}
          B: {formula: if(I/previous(B) > 105%; I; previous(B))}
# line 13: previous(B) stems from when 'machines' was on the base 2015
