name: T
prices:
  AP:
    unit: ct/kWh
    net: 10
    vat: {2026-01-01: 19}
# line 6: No VAT rate is known for 2025-01-01
