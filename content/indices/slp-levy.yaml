name: SLP-Bilanzierungsumlage
description: Bezahlt den Ausgleich von Schwankungen im Gasnetz, erhoben bei kleineren Abnehmern.
unit: EUR/MWh
source:
  publisher: Trading Hub Europe
  url: https://www.tradinghub.eu/de-de/Ver%C3%B6ffentlichungen/Preise/Entgelte-und-Umlagen
values:
  2022-10..2022-12: 5.70
  2024-07..2024-09: 0.00
