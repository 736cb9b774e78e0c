name: Erdgas-Terminpreis, Quartalsprodukt
description: Der Börsenpreis für Erdgas, das in einem kommenden Quartal geliefert wird.
unit: EUR/MWh
source: {publisher: EEX}
waive:
  source-without-link: The published sheet that the values come from gives no link.
products:
  Q1-24: {values: {2023-04..2023-09: 53.885, 2023-09..2023-11: 50.777}}
  Q2-24: {values: {2023-07..2023-12: 48.314, 2023-12..2024-02: 31.068}}
  Q3-24: {values: {2023-10..2024-03: 36.923, 2024-03..2024-05: 30.119}}
  Q4-24: {values: {2024-01..2024-06: 34.272, 2024-06..2024-08: 39.057}}
