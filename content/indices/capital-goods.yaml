name: Investitionsgüterindex
description: Zeigt, wie sich die Preise für Maschinen und Anlagen entwickeln.
source:
  publisher: Statistisches Bundesamt
  table: 61241-0004
  code: GP-X002
  url: https://genesis.destatis.de/datenbank/online/table/61241-0004
bases:
  2010:
    values:
      2013-03..2013-08: 102.9
  2015:
    from: 2019-01-01
    factor: 0.9572   # both factors follow from the base values that the published sheets print
    values:
      2007-10..2008-09: {value: 95.0, retrieved: 2023-06-02}
      2012-10..2013-09: {value: 98.7, retrieved: 2023-06-02}
      2018: 100.1
      2020-01..2020-06: 105.7
      2022: 115.40
      2022-10..2023-09: {value: 120.88, retrieved: 2023-10-20}
      2023: 122.10
      2023-01..2023-06: 121.4
      2023-07..2023-12: 122.8
  2021:
    from: 2024-08-01
    factor: 0.9267
    values:
      2024-01..2024-06: 115.4
