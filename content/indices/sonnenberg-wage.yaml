name: Stundenlohn (erfunden)
description: Ein erfundener Tariflohn. Er steht für die Personalkosten.
unit: EUR/h
source: {publisher: Erfundene Werte für dieses Beispiel}
waive:
  source-without-link: The values are invented, so no page shows them.
retrieved: 2024-10-01
valid_from:
  2021-04-01: 20.10
  2022-04-01: 20.50
  2023-06-01: 21.40
  2024-03-01: 22.90
  2025-03-01: 23.55
known_until: 2025-12-31
