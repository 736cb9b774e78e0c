name: Stundenentgelt TV-V, Gruppe 8, Stufe 2
description: Der Stundenlohn nach dem Tarifvertrag Versorgungsbetriebe. Er steht für die Personalkosten.
unit: EUR/h
source: {publisher: VKA, url: "https://www.vka.de/tarifvertraege-und-richtlinien/tarifvertraege/tv-v"}
retrieved: 2021-06-07
values:
  2009-01..2009-02: 16.37
  2014-01: 18.07
  2016-10..2017-09: 19.88
  2022-10..2023-09: {value: 22.27, retrieved: 2023-05-24}
  2023-04: {value: 22.27, retrieved: 2023-05-24}
  2023-04..2023-09: {value: 22.27, retrieved: 2023-05-24}
