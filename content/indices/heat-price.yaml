name: Wärmepreisindex
description: Zeigt, was Haushalte in Deutschland für das Heizen bezahlen. Er steht für den Wärmemarkt.
source:
  publisher: Statistisches Bundesamt
  table: 61111-0006
  code: CC13-77
  url: https://genesis.destatis.de/datenbank/online/table/61111-0006
bases:
  2015:
    values:
      2020-01..2020-06: 96.7
  2020:
    from: 2023-04-01
    values:
      2023-01..2023-06: 164.9
      2023-07..2023-12: 167.9
      2024-01..2024-06: 173.8
