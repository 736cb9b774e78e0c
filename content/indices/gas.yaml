name: Gasindex
description: Zeigt, wie sich der Preis für Erdgas entwickelt.
source: {publisher: Preisblatt des Versorgers}
waive:
  source-without-link: The published sheet that the values come from gives no link.
values:
  2019-10..2020-03: 62.0
