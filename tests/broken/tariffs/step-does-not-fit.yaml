name: T
prices:
  AP: {unit: ct/kWh, net: 10}
  GP: {unit: EUR/a, net: 250, per_started: 10 kW}
# line 4: Steps of 10 kW do not fit ... EUR je 10 kW und Jahr
