name: T
prices:
  AP:
    unit: EUR/kW/a
    banding: whole
    variants:
      a: {up_to: 27.000 kWh, net: 2}
      b: {net: 1}
# line 7: Write 27000 for thousands, or 27,000 for decimals.
