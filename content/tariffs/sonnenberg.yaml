# Invented from start to finish, as are the indices sonnenberg-*.yaml.
name: Wärmenetz Sonnenberg
layout: sheet
notice: >-
  Dieser Tarif ist frei erfunden, ebenso alle seine Indexwerte und Netzdaten. Er zeigt, wie
  Preisverlauf, Leistungszonen und Rechner aussehen.
description: >-
  Der Tarif für das Neubaugebiet am Sonnenberg. Wir heizen mit Holzhackschnitzeln und an kalten
  Tagen zusätzlich mit Erdgas. Die Preise werden zum 1. April und 1. Oktober neu berechnet.
places: [Sonnenberg, Lindenhöhe]
network:
  year: 2023
  fed_in_mwh: 14200
  delivered_mwh: 12350
  primary_energy_factor: 0.38
  renewable_percent: 68
  co2_g_per_kwh: 94
  fuel_mix: {Holzhackschnitzel: 68, Erdgas: 32}
from: 2022-10-01

symbols:
  L:   {index: sonnenberg-wage, at: 0, role: cost}
  L_0: {index: sonnenberg-wage, at: 2022-10-01}

standard_cases:
  Mehrfamilienhaus: {choose: {MP: mittel}}
  Gewerbe: {choose: {MP: gross}}
prices:
  AP:
    name: Arbeitspreis
    description: Für die Wärme, die Sie verbrauchen.
    unit: ct/kWh
    adjusts: [04-01, 10-01]
    round: {means: 2, terms: 4}
    formula: AP_0 * (0.15 + 0.35 * H/H_0 + 0.15 * G/G_0 + 0.10 * L/L_0 + 0.25 * W/W_0)
    symbols:
      AP_0: {value: 9.40, name: Basisarbeitspreis, unit: ct/kWh}
      H:    {index: sonnenberg-wood, mean: -12..-7, role: fuel}
      H_0:  {index: sonnenberg-wood, mean: 2021-10..2022-03}
      G:    {index: sonnenberg-gas, mean: -12..-7, role: fuel}
      G_0:  {value: 64.00, name: Basisgaspreis, unit: EUR/MWh}
      W:    {index: sonnenberg-market, mean: -12..-7, role: market}
      W_0:  {index: sonnenberg-market, mean: 2021-10..2022-03}
  GP:
    name: Grundpreis
    description: Für die Leistung, die wir für Sie bereithalten.
    unit: EUR/kW/a
    adjusts: [04-01, 10-01]
    round: {means: 2, terms: 4}
    formula: GP_0 * (0.20 + 0.45 * I/I_0 + 0.35 * L/L_0)
    symbols:
      I:   {index: sonnenberg-plant, mean: -12..-7, role: cost}
      I_0: {index: sonnenberg-plant, mean: 2021-10..2022-03}
    banding: zones
    minimum: 12 kW
    variants:
      zone-1: {name: "Zone 1, pauschal", up_to: 10 kW, unit: EUR/a, symbols: {GP_0: {value: 480.00, unit: EUR/a}}}
      zone-2: {name: Zone 2, up_to: 100 kW, symbols: {GP_0: {value: 42.00, unit: EUR/kW/a}}}
      zone-3: {name: Zone 3, symbols: {GP_0: {value: 33.50, unit: EUR/kW/a}}}
  MP:
    name: Messpreis
    description: Für Zähler, Ablesung und Rechnung, nach der Größe Ihres Wärmezählers.
    unit: EUR/a
    variants:
      klein:  {name: kleiner Zähler, up_to: 2.5 m3/h, net: 72.00}
      mittel: {name: mittlerer Zähler, up_to: 10 m3/h, net: 138.00}
      gross:  {name: großer Zähler, up_to: 40 m3/h, net: 264.00}
  WS:
    name: Wartung der Hausstation
    description: Wenn Sie möchten, warten wir Ihre Hausstation einmal im Jahr.
    unit: EUR/month
    billed: optional
    vat: standard
    net: 9.50

clause: |
  Arbeitspreis und Grundpreis werden jedes Jahr zum 1. April und zum 1. Oktober mit ihren Formeln
  neu berechnet. Zum 1. April zählen die Mittelwerte von April bis September des Vorjahres,
  zum 1. Oktober die von Oktober des Vorjahres bis März. Für den Lohn zählt der Wert am Tag der
  Anpassung.

  Mittelwerte werden auf zwei Nachkommastellen gerundet, jeder Summand in der Klammer auf vier,
  der Preis auf zwei.

sheets:
  2022-10-01:
  2023-04-01:
  2023-10-01:
  2024-04-01:
  2024-10-01:
  2025-04-01: {draft: true}
