name: RLM-Bilanzierungsumlage
description: Bezahlt den Ausgleich von Schwankungen im Gasnetz, erhoben bei großen Abnehmern.
unit: EUR/MWh
source:
  publisher: Trading Hub Europe
  url: https://www.tradinghub.eu/de-de/Ver%C3%B6ffentlichungen/Preise/Entgelte-und-Umlagen
valid_from:
  2024-01-01: 0.00
known_until: 2025-01-01
