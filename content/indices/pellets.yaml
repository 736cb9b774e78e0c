name: Holzpellets und Briketts
description: Zeigt, wie sich die Preise für Brennstoffe aus Sägespänen entwickeln.
base: 2015
source:
  publisher: Statistisches Bundesamt
  table: 61241-0004
  code: GP09-162914908
  url: https://genesis.destatis.de/datenbank/online/table/61241-0004
values:
  2016-10..2017-09: {value: 96.7, retrieved: 2023-06-02}
  2022-10..2023-09: {value: 187.52, retrieved: 2023-10-20}
