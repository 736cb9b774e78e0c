name: Allgemeine Versorgung
title: Jahrespreisblatt
layout: annual
description: >-
  Der Tarif für Haushalte ohne Sondervertrag. Der Arbeitspreis folgt jedes Quartal dem Gaspreis
  an der Börse und seit Oktober 2024 auch dem Strompreis, weil nun Wärmepumpen mitheizen.
places: [Südstadt, Am Mühlbach]
network: {year: 2023, losses_mwh: 5400, primary_energy_factor: 0.62, renewable_percent: 14}
from: 2024-01-01
prices:
  GP:
    name: Grundpreis
    description: Für den Anschluss, unabhängig vom Verbrauch.
    unit: EUR/a
    adjusts: [10-01]
    pro_rata: days/365
    formula: 406,70 × [0,6 + (0,4 × I / I₀)]
    symbols:
      I:   {index: capital-goods, base: 2015, mean: previous year, role: cost}
      I_0: {index: capital-goods, base: 2015, mean: 2018-01..2018-12}
  AP:
    name: Arbeitspreis
    description: Für die Wärme, die Sie verbrauchen.
    unit: ct/kWh
    adjusts: quarterly
    round: {net: 4, gross: 4}
    formula: >-
      1,1875 × [1,7429 + 0,34 × (0,1 × EEX6) + 0,34 × (0,1 × EEX3) + 2,7347 + ES − R + CO2 + SU]
    symbols:
      EEX6: {index: gas-quarter, product: "Q{q}-{yy}", mean: 6/3/3, show: EEX 6/3/3, role: fuel}
      EEX3: {index: gas-quarter, product: "Q{q}-{yy}", mean: 3/1/3, show: EEX 3/1/3, role: fuel}
      ES:   {value: 0.5500, name: Energiesteuer, unit: ct/kWh}
      R:    {value: 0.3500, name: Rabatt, unit: ct/kWh}
      CO2:  {formula: P × 0.000182 × 100, name: CO₂-Abgabe, unit: ct/kWh, round: 3, show: CO₂}
      P:    {index: co2-national, at: 0}
      SU:   {index: storage-levy, at: 0, unit: ct/kWh}
    changes:
      2024-10-01:
        formula: 1,4350 + 0,2 × Strom + 0,8 × Gas
        symbols:
          Strom:
            name: Stromanteil
            formula: 0,5000 + 0,4000 × (43,4315 × S / 136,1)
          Gas:
            name: Gasanteil
            formula: 1,1875 × (1,4762 + 0,34 × (0,1 × EEX6) + 0,34 × (0,1 × EEX3) + 1,4725 + ES − R + CO2 + SU)
          S: {index: electricity, at: 0, adjusts: [07-01], role: cost}
  VP:
    name: Verrechnungspreis je Zähler
    description: Für eine Ablesung und eine Rechnung im Jahr.
    unit: EUR/a
    net: 52.00
  AB:
    name: Zuschlag für häufigere Abrechnung
    unit: EUR/a
    billed: optional
    variants:
      half-yearly: {name: halbjährlich, net: 0.95}
      quarterly:   {name: vierteljährlich, net: 2.85}
      monthly:     {name: monatlich, net: 10.45}
clause: |
  Der Grundpreis wird jedes Jahr zum 1. Oktober neu berechnet, der Arbeitspreis zu Beginn jedes
  Quartals. **EEX 6/3/3** ist der Börsenpreis für Erdgas, gemittelt über sechs Monate; nach drei
  Monaten Pause gilt er drei Monate lang. **EEX 3/1/3** mittelt drei Monate, mit einem Monat Pause.

  Seit dem 1. Oktober 2024 besteht der Arbeitspreis zu 20 % aus einem Stromanteil und zu 80 % aus
  einem Gasanteil. Der Stromanteil wird zum 1. Juli angepasst.
waive:
  losses-without-reference: The example invents no heat balance for a tariff taken from a real sheet.
  missing-market-element: The published clause that this example follows names none.
  pro-rata-not-one-year: The published sheet counts 366 days of 365, and the example reproduces it.
sheets:
  2024-01-01:
    until: 2024-12-31
    vat: 19
    note: >-
      Dieses Preisblatt rechnet für das ganze Jahr mit 19 % Umsatzsteuer, dem Satz am Ende des
      Abrechnungsjahres. Bis zum 31. März 2024 betrug der gesetzliche Satz für Fernwärme 7 %.
    waive:
      vat-not-statutory: A yearly bill may use the rate of its last day, as the published sheet does.
