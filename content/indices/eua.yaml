name: CO₂-Preis im EU-Emissionshandel
description: Der Börsenpreis für das Recht, in der EU eine Tonne CO₂ auszustoßen.
unit: EUR/t
source: {publisher: EEX}
waive:
  source-without-link: The published sheet that the values come from gives no link.
products:
  Dec-20: {values: {2019: 25.19}}
  Dec-23: {values: {2022: 83.59}}
  Dec-24: {values: {2023: 89.29}}
