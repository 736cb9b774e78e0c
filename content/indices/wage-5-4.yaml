name: Stundenentgelt TV-V, Gruppe 5, Stufe 4
description: Der Stundenlohn nach dem Tarifvertrag Versorgungsbetriebe. Er steht für die Personalkosten.
unit: EUR/h
source:
  publisher: VKA
  url: https://www.vka.de/tarifvertraege-und-richtlinien/tarifvertraege/tv-v
valid_from:
  2013-08-01: 15.88
  2020-03-01: 18.93
  2023-10-01: 19.57
  2024-03-01: 21.89
known_until: 2025-01-01
