name: T
prices:
  AP: {unit: ct/kWh, net: 10}
  S: {unit: ct/kWh, net: 9, instead_of: AP, billed: true}
# line 4: always replace AP
