name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
note: "C:\Preise\x"
# line 6: has a backslash in double quotes. Use single quotes.
