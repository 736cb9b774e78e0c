name: Nahwärme Kandern
layout: sheet
description: >-
  Der Tarif für ein kleines Netz, das mit Erdgas, Biogas und Holzpellets heizt. Die Preise werden
  zum 1. Januar neu berechnet, die Umlagen zu jedem Quartal.
places: [Kandern]
network: {year: 2023, losses_mwh: 310, primary_energy_factor: 0.45, renewable_percent: 47}
from: 2024-01-01
adjusts: [01-01]
symbols:
  INV: {index: capital-goods, mean: -15..-4, role: cost}
prices:
  GP:
    name: Grundpreis
    description: Für Bau, Betrieb und Wartung der Anlagen, je kW Ihrer Anschlussleistung.
    unit: EUR/kW/a
    formula: GP_0 * (0.45 + 0.45 * L/L_0 + 0.10 * INV/INV_0)
    symbols:
      GP_0:  {value: 48.00, unit: EUR/kW/a}
      L:     {index: wage-8-2, mean: -9..-4, role: cost}
      L_0:   {index: wage-8-2, mean: 2009-01..2009-02}
      INV_0: {index: capital-goods, mean: 2007-10..2008-09}
  MP:
    name: Messpreis
    description: Für Zähler, Ablesung und Rechnung, nach dem Nenndurchfluss Ihres Zählers.
    unit: EUR/a
    formula: MP_0 * (0.70 * INV/INV_0 + 0.30 * L/L_0)
    symbols:
      INV_0: {index: capital-goods, mean: 2012-10..2013-09}
      L:     {index: wage-8-2, mean: -9, role: cost}
      L_0:   {index: wage-8-2, mean: 2014-01}
    variants:
      mp1: {name: "0,6 bis 1,5 m³/h", up_to: 1.5 m3/h, symbols: {MP_0: {value: 132.00, unit: EUR/a}}}
      mp2: {name: "2,5 bis 6 m³/h", up_to: 6 m3/h, symbols: {MP_0: {value: 216.00, unit: EUR/a}}}
      mp3: {name: 10 m³/h, up_to: 10 m3/h, symbols: {MP_0: {value: 288.00, unit: EUR/a}}}
      mp5: {name: 40 m³/h, up_to: 40 m3/h, symbols: {MP_0: {value: 408.00, unit: EUR/a}}}
      mp6: {name: 60 m³/h, up_to: 60 m3/h, symbols: {MP_0: {value: 612.00, unit: EUR/a}}}
  AP:
    name: Arbeitspreis Wärme
    description: Für die Wärme, die Ihr Zähler misst.
    unit: ct/kWh
    round: {net: 4}
    formula: >-
      AP_0 * (0.38 * EG/EG_0 + 0.40 * BIO/BIO_0 + 0.07 * H/H_0 + 0.15 * L/L_0)
      + CO2KAN * CO2/CO2_0
    symbols:
      AP_0:   {value: 4.84, unit: ct/kWh}
      EG:     {index: gas-trade, mean: -15..-4, show: EG(HG), role: fuel}
      EG_0:   {index: gas-trade, mean: 2016-10..2017-09, show: EG(HG)₀}
      BIO:    {index: crops, mean: -15..-4, role: fuel}
      BIO_0:  {index: crops, mean: 2016-10..2017-09}
      H:      {index: pellets, mean: -15..-4, role: fuel}
      H_0:    {index: pellets, mean: 2016-10..2017-09}
      L:      {index: wage-8-2, mean: -15..-4, role: cost}
      L_0:    {index: wage-8-2, mean: 2016-10..2017-09}
      CO2KAN: {value: 0.57, unit: ct/kWh, name: CO₂-Kosten des Netzes, show: CO2(KAN)}
      CO2:    {index: co2-national, at: 0}
      CO2_0:  {index: co2-national, at: 2021-01-01}
  US:
    name: Umlagen, Abgaben und Steuern
    description: Für die Umlagen, die auf das eingesetzte Erdgas erhoben werden.
    unit: ct/kWh
    from: 2024-07-01
    adjusts: quarterly
    round: {net: 3}
    formula: GU * (0.906 * BSLP/BSLP_0 + 0.094 * GS/GS_0 + 0.000 * KU/KU_0)
    symbols:
      GU:     {value: 0.740, unit: ct/kWh, name: Gasumlagen des Netzes, show: GU(KAN)}
      BSLP:   {index: slp-levy, mean: 0..2, unit: ct/kWh}
      BSLP_0: {index: slp-levy, mean: 2022-10..2022-12, unit: ct/kWh}
      GS:     {index: storage-levy, mean: 0..2, unit: ct/kWh}
      GS_0:   {index: storage-levy, mean: 2022-10..2022-12, unit: ct/kWh}
      KU:     {index: conversion-levy, mean: 0..2, unit: ct/kWh}
      KU_0:   {index: conversion-levy, mean: 2022-10..2022-12, unit: ct/kWh}
clause: |
  Grundpreis, Messpreis und Arbeitspreis werden jedes Jahr zum 1. Januar mit ihren Formeln neu
  berechnet. Für die Indizes zählt der Mittelwert der zwölf Monate bis zum September des Vorjahres,
  für das Stundenentgelt der Zeitraum, der bei der jeweiligen Formel steht. Der Preis für Umlagen,
  Abgaben und Steuern wird zu Beginn jedes Quartals neu berechnet.

  Erhält ein Index ein neues Basisjahr, rechnen wir ab dann mit den Werten der neuen Basis. Wird
  er eingestellt, tritt sein amtlicher Nachfolger an seine Stelle, sonst der ähnlichste Index.
waive:
  losses-without-reference: The example invents no heat balance for a tariff taken from a real sheet.
  missing-market-element: The published clause that this example follows names none.
sheets:
  2024-07-01:
    expect: {GP: {net: 57.09, gross: 67.94}, AP: {net: 9.8636, gross: 11.74}}
    waive:
      uncovered-change: The example has no published sheet for October 2024.
