# The example: a fictional utility. docs/example.md says where its figures come from.
format: 1
publisher:
  name: Stadtwerke Musterstadt
  street: Am Heizwerk 1
  postcode: 01234
  city: Musterstadt
  phone: 030 23125 000
  email: waerme@stadtwerke-musterstadt.example
  website: https://www.stadtwerke-musterstadt.example
logo: logo.svg
colour: "#0f5c78"
title: Fernwärmepreise
description: >-
  Hier sehen Sie, was Ihre Wärme kostet und wie jeder Preis zustande kommt.
  Alle Rechnungen können Sie mit dem Taschenrechner nachprüfen.
notice: >-
  Beispiel: Die Stadtwerke Musterstadt gibt es nicht. Die Preise sind kein Angebot;
  sie zeigen den Stand ihrer Zeit.
base_url: https://www.stadtwerke-musterstadt.example/waerme/preise/
as_of: 2024-10-01   # leave this out in a real project, and the site is built for today
