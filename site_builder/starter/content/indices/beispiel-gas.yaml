# yaml-language-server: $$schema=../../schema/index.schema.json
# SAMPLE VALUES. Import real ones with: site-builder index import FILE --into ID
name: Gaspreisindex (Beispielwerte)
base: 2021
source: {publisher: Erfundene Beispielwerte}   # a real source also needs its 'url'
waive: {source-without-link: Beispielwerte sind nirgends veröffentlicht.}
values:
  $last_year-04: 118.2
  $last_year-05: 117.5
  $last_year-06: 116.9
  $last_year-07: 117.8
  $last_year-08: 119.4
  $last_year-09: 120.1
