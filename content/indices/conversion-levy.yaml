name: Konvertierungsumlage
description: Bezahlt den Ausgleich zwischen den beiden Erdgasqualitäten im deutschen Netz.
unit: EUR/MWh
source: {publisher: Trading Hub Europe}
values:
  2022-10..2022-12: 0.38
  2024-07..2024-09: 0.00
