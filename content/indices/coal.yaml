name: Steinkohleindex
description: Zeigt, wie sich der Preis für Steinkohle entwickelt.
source: {publisher: Preisblatt des Versorgers}
waive:
  source-without-link: The published sheet that the values come from gives no link.
values:
  2020-01..2020-06: 98.9
