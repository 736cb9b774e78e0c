name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
<<<<<<< HEAD
note: a
# line 6: is left over from a merge.
