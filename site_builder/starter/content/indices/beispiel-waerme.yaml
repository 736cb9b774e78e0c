# yaml-language-server: $$schema=../../schema/index.schema.json
# SAMPLE VALUES. Import real ones with: site-builder index import FILE --into ID
name: Wärmepreisindex (Beispielwerte)
base: 2021
source: {publisher: Erfundene Beispielwerte}   # a real source also needs its 'url'
waive: {source-without-link: Beispielwerte sind nirgends veröffentlicht.}
values:
  $last_year-04: 108.4
  $last_year-05: 108.6
  $last_year-06: 108.5
  $last_year-07: 108.9
  $last_year-08: 109.3
  $last_year-09: 109.7
