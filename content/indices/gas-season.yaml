name: Erdgas-Terminpreis THE, Saisonprodukt
description: Der Börsenpreis für Erdgas, das im kommenden Sommer oder Winter geliefert wird.
unit: EUR/MWh
source: {publisher: EEX}
waive:
  source-without-link: The published sheet that the values come from gives no link.
products:
  Win-23: {values: {2022-10..2023-03: 98.48}}
  Sum-24: {values: {2023-04..2023-09: 51.58}}
  Win-24: {values: {2023-10..2024-03: 41.20}}
