name: Pflanzliche Erzeugung
description: Zeigt, was Landwirte für pflanzliche Erzeugnisse erhalten. Er steht hier für die Kosten von Biogas.
base: 2015
source:
  publisher: Statistisches Bundesamt
  table: 61211-0003
  code: LANDWIRTPROD16
  url: https://genesis.destatis.de/datenbank/online/table/61211-0003
values:
  2016-10..2017-09: {value: 105.66, retrieved: 2023-06-02}
  2022-10..2023-09: {value: 155.97, retrieved: 2023-11-28}
