name: Fernwärme Jan
title: Preisinformation
layout: annex
description: >-
  Ein früherer Tarif mit drei Preisstufen. Ihr Jahresverbrauch bestimmt die Stufe, und deren
  Preise gelten für die ganze Menge. Der Tarif endete am 31. Dezember 2020.
places: [Nordstadt]
network: {year: 2019, losses_mwh: 12800, primary_energy_factor: 0.70, renewable_percent: 6}
from: 2020-10-01
until: 2020-12-31
adjusts: [04-01, 10-01]
round: {terms: 4}
symbols:
  I:   {index: capital-goods, mean: -9..-4, role: cost}
  I_0: {index: capital-goods, mean: 2013-03..2013-08, chain_from: 2010, round: 1}
prices:
  AP:
    name: Arbeitspreis
    description: Für die Wärme, die Sie verbrauchen.
    reference: Ziffer 3.2
    unit: EUR/MWh
    also: ct/kWh
    formula: AP_0 * (0.40 * G/G_0 + 0.20 * K/K_0 + 0.20 * I/I_0 + 0.20 * W/W_0) + EP
    symbols:
      G:   {index: gas, mean: -12..-7, role: fuel}
      G_0: {value: 143.1, name: "Gasindex, Basiswert"}
      K:   {index: coal, mean: -9..-4, role: fuel}
      K_0: {value: 121.0, name: "Steinkohleindex, Basiswert"}
      W:   {index: heat-price, mean: -9..-4, role: market}
      W_0: {value: 107.8, name: "Wärmepreisindex, Basiswert"}
      EP:  {formula: x * 0.225 * CO2, name: Emissionspreis, unit: EUR/MWh, round: 2}
      x:   {value: 0.7000, name: Anteil kostenpflichtiger Zertifikate}
      CO2: {index: eua, product: "Dec-{yy}", mean: previous year, show: CO₂}
    banding: whole
    variants:
      menge-1: {name: Menge 1, up_to: 109 MWh, symbols: {AP_0: {value: 83.81, unit: EUR/MWh}}}
      menge-2: {name: Menge 2, up_to: 269 MWh, symbols: {AP_0: {value: 81.04, unit: EUR/MWh}}}
      menge-3: {name: Menge 3, symbols: {AP_0: {value: 78.50, unit: EUR/MWh}}}
  GP:
    name: Grundpreis
    description: Für den Anschluss und die Bereitschaft, Sie zu versorgen.
    reference: Ziffer 3.3
    unit: EUR/a
    formula: GP_0 * (0.50 * E/E_0 + 0.50 * I/I_0)
    symbols:
      E:   {index: wage-5-4, at: 0, role: cost}
      E_0: {index: wage-5-4, at: 2013-08-01}
    banding: whole
    variants:
      menge-1: {name: Menge 1, up_to: 109 MWh, symbols: {GP_0: {value: 98.00, unit: EUR/a}}}
      menge-2: {name: Menge 2, up_to: 269 MWh, symbols: {GP_0: {value: 294.00, unit: EUR/a}}}
      menge-3: {name: Menge 3, symbols: {GP_0: {value: 734.97, unit: EUR/a}}}
clause: |
  Arbeitspreis (Ziffer 3.2) und Grundpreis (Ziffer 3.3) werden jedes Jahr zum 1. April und zum
  1. Oktober mit ihren Formeln neu berechnet. Zum Arbeitspreis gehört ein Emissionspreis für die
  CO₂-Zertifikate, die wir kaufen müssen.
waive:
  losses-without-reference: The example invents no heat balance for a tariff taken from a real sheet.
sheets:
  2020-10-01:
    expect: {AP.menge-1: {net: 65.22, gross: 75.66}, GP.menge-1: {net: 110.99, gross: 128.75}}
