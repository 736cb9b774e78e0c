name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    from: 2025-06-31
# line 6: '2025-06-31' is not in the calendar.
