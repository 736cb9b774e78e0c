name: Erdgas, Abgabe an Handel und Gewerbe
description: Zeigt, was Handel und Gewerbe für Erdgas bezahlen.
base: 2015
source:
  publisher: Statistisches Bundesamt
  table: 61241-0006
  code: GP09-352222-01
  url: https://genesis.destatis.de/datenbank/online/table/61241-0006
values:
  2016-10..2017-09: {value: 91.6, retrieved: 2023-06-02}
  2022-10..2023-09: {value: 224.59, retrieved: 2023-10-20}
