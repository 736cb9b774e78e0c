name: Steinkohleindex
description: Zeigt, wie sich der Preis für Steinkohle entwickelt.
source: {publisher: Preisblatt des Versorgers}
values:
  2020-01..2020-06: 98.9
