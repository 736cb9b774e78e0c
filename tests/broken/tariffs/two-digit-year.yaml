name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    from: 1.1.25
# line 6: '1.1.25' is not a date. Write it as 2024-10-01 or 01.10.2024.
