name: Altholzindex
description: Zeigt, wie sich der Preis für Altholz als Brennstoff entwickelt.
source: {publisher: Preisblatt des Versorgers}
waive:
  source-without-link: The published sheet that the values come from gives no link.
values:
  2022-10..2023-03: 100.0
  2023-04..2023-09: 94.4
  2023-10..2024-03: 76.5
