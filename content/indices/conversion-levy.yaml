name: Konvertierungsumlage
description: Bezahlt den Ausgleich zwischen den beiden Erdgasqualitäten im deutschen Netz.
unit: EUR/MWh
source:
  publisher: Trading Hub Europe
  url: https://www.tradinghub.eu/de-de/Ver%C3%B6ffentlichungen/Preise/Entgelte-und-Umlagen
values:
  2022-10..2022-12: 0.38
  2024-07..2024-09: 0.00
