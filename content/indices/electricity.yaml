name: Strompreisindex
description: Zeigt, wie sich der Strompreis für Verbraucher entwickelt.
source: {publisher: Statistisches Bundesamt}
waive:
  source-without-link: The published sheet that the values come from gives no link.
valid_from:
  2024-07-01: 136.10
known_until: 2024-12-31
