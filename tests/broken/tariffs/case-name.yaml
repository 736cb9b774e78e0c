name: T
prices:
  AP: {unit: ct/kWh, net: 10}
standard_cases: {Gewerb: {m2: 100}}
# line 4: Gewerb ... Gewerbe
