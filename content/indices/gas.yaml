name: Gasindex
description: Zeigt, wie sich der Preis für Erdgas entwickelt.
source: {publisher: Preisblatt des Versorgers}
values:
  2019-10..2020-03: 62.0
