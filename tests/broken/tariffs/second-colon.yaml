name: Zone: Nord
prices:
  AP:
    unit: ct/kWh
    net: 10
# line 1: has a second colon. ... name: 'Zone: Nord'
