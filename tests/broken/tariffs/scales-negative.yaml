name: T
prices:
  AP: {unit: ct/kWh, net: 10}
  F: {unit: '%', scales: AP, net: -10}
# line 4: multiply prices by -10 % ... Use 'of'
