name: Fernwärme Plus
title: Anlage PI
layout: annex
description: >-
  Unser Tarif für das große Netz in der Innenstadt. Arbeits- und Grundpreis werden zum 1. April
  und 1. Oktober neu berechnet, der Umlagenpreis zum 1. Januar und 1. Juli.
places: [Innenstadt, Bahnhofsviertel, Weststadt]
network: {year: 2023, losses_mwh: 41300, primary_energy_factor: 0.27, renewable_percent: 58}
from: 2024-04-01

symbols:
  E: {index: wage-5-4, at: 0, role: cost, name: Stundenentgelt (TV-V)}
  I: {index: capital-goods, mean: -9..-4, role: cost}

prices:
  AP:
    name: Arbeitspreis
    description: Für die Wärme, die Sie verbrauchen.
    reference: Ziffer 1
    unit: EUR/MWh
    also: ct/kWh
    adjusts: [04-01, 10-01]
    round: {terms: 4}
    formula: >-
      AP_0 * (0.4 * G/G_0 + 0.06 * H/H_0 + 0.07 * CO2/CO2_0
              + 0.15 * W/W_0 + 0.16 * E/E_0 + 0.16 * I/I_0)
    symbols:
      AP_0:  {value: 134.11, name: Basisarbeitspreis, unit: EUR/MWh}
      G:     {index: gas-season, product: "{season}-{yy}", mean: -12..-7, role: fuel, name: Gaspreis}
      G_0:   {index: gas-season, product: Win-23, mean: 2022-10..2023-03, name: Basisgaspreis}
      H:     {index: waste-wood, mean: -12..-7, role: fuel}
      H_0:   {index: waste-wood, mean: 2022-10..2023-03}
      CO2:   {index: eua, product: "Dec-{yy}", mean: previous year, show: CO₂, role: cost}
      CO2_0: {index: eua, product: Dec-23, mean: 2022-01..2022-12, show: "CO₂,₀"}
      W:     {index: heat-price, mean: -9..-4, role: market}
      W_0:   {index: heat-price, mean: 2023-01..2023-06}
      E_0:   {index: wage-5-4, at: 2023-10-01, name: Basisentgelt (TV-V)}
      I_0:   {index: capital-goods, mean: 2023-01..2023-06, chain_from: 2015, round: 1}
  GP:
    name: Grundpreis
    description: Für die Leistung, die wir für Sie bereithalten.
    reference: Ziffer 2
    unit: EUR/kW/a
    adjusts: [04-01, 10-01]
    round: {terms: 4}
    formula: GP_0 * (0.50 * E/E_0 + 0.50 * I/I_0)
    symbols:
      GP_0: {value: 42.91, name: Basisgrundpreis, unit: EUR/kW/a}
      E_0:  {index: wage-5-4, at: 2013-08-01, name: Basisentgelt (TV-V)}
      I_0:  {index: capital-goods, mean: 2013-03..2013-08, chain_from: 2010, round: 1}
  UP:
    name: Umlagenpreis
    description: Für die Umlagen auf das eingesetzte Erdgas und das Gestattungsentgelt.
    reference: Ziffer 3
    unit: EUR/MWh
    also: ct/kWh
    from: 2024-01-01
    adjusts: [01-01, 07-01]
    formula: (GS + RB) / UF + GF
    symbols:
      GS: {index: storage-levy, at: 0}
      RB: {index: rlm-levy, at: 0}
      UF: {value: 0.98, name: Umwandlungsfaktor von Gas in Wärme}
      GF: {value: 1.00, name: Gestattungsentgelt, unit: EUR/MWh}
  VP:
    name: Verrechnungspreis
    description: Für Messung und Abrechnung, nach der Größe Ihres Wärmezählers.
    unit: EUR/a
    variants:
      dn20:  {name: bis DN 20, up_to: 2.5 m3/h, net: 30.68}
      dn40:  {name: DN 25 und DN 40, up_to: 10 m3/h, net: 110.44}
      dn50:  {name: DN 50, up_to: 15 m3/h, net: 147.25}
      dn100: {name: DN 80 und DN 100, up_to: 60 m3/h, net: 177.93}
      dn150: {name: DN 150, up_to: 150 m3/h, net: 214.74}
    changes:
      2025-01-01:
        variants:
          dn20:  {net: 82.84}
          dn40:  {net: 220.88}
          dn50:  {net: 382.85}
          dn100: {net: 462.62}
          dn150: {net: 558.32}

clause: |
  Arbeitspreis (Ziffer 1) und Grundpreis (Ziffer 2) werden jedes Jahr zum 1. April und zum
  1. Oktober mit ihren Formeln neu berechnet. Dabei wird jeder Summand in der Klammer auf vier
  Nachkommastellen gerundet, der Preis auf zwei. Der Umlagenpreis (Ziffer 3) folgt zum 1. Januar
  und zum 1. Juli den dann geltenden Umlagen.

  Stellt das Statistische Bundesamt einen Index auf ein neues Basisjahr um, rechnen wir den
  Basiswert so um, dass die Umstellung allein den Preis nicht ändert.

waive:
  losses-without-reference: The example invents no heat balance for a tariff taken from a real sheet.

sheets:
  2024-04-01:
    expect: {AP: {net: 111.90, gross: 133.16}, GP: {net: 56.32, gross: 67.02}}
    waive:
      uncovered-change: The example has no published sheet for the levy change of July 2024.
  2024-10-01:
    expect: {AP: {net: 105.84}, GP: {net: 56.69, gross: 67.46}, UP: {net: 3.55, gross: 4.22}}
