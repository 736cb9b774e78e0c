name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
note: !!python/object/apply:os.getcwd []
# line 6: YAML tags ... are not read.
