name: T
adjusts: [04-01]
postponed: {2024-04-01: never}
prices:
  AP:
    unit: ct/kWh
    net: 10
# line 3: no adjustment day ... move its date under 'changes'
