name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
note: *Neu
# line 6: '*Neu' ... in quotes.
