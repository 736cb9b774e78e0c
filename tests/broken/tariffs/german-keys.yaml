name: T
prices:
  AP:
    Einheit: ct/kWh
    Formel: 10
# line 4: Did you mean 'unit'?
# line 5: Did you mean 'formula'?
