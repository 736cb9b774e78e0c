name: Gasspeicherumlage
description: Bezahlt das Füllen der deutschen Gasspeicher.
unit: EUR/MWh
source:
  publisher: Trading Hub Europe
  url: https://www.tradinghub.eu/de-de/Ver%C3%B6ffentlichungen/Preise/Entgelte-und-Umlagen
valid_from:
  2022-10-01: 0.59
  2023-07-01: 1.45
  2024-01-01: 1.86
  2024-07-01: 2.50
  2025-01-01: 2.99
  2025-07-01: 2.89
  2026-01-01: 0.00
