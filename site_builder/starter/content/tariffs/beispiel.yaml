# yaml-language-server: $$schema=../../schema/tariff.schema.json
# One tariff. The file's name is its id in commands and in the web address.
# ALL VALUES ARE SAMPLES: replace them with those of your contract, then remove the notice.
name: Fernwärme Beispiel
notice: "Beispielwerte: Diese Preise sind erfunden."
from: $year-01-01

# What a utility must publish about its network.
network:
  fed_in_mwh: 6800                    # the losses follow from these two
  delivered_mwh: 5950
  primary_energy_factor: 0.65
  renewable_percent: 30
  co2_g_per_kwh: 180
  fuel_mix: {Erdgas: 70, Holz: 30}    # in percent

prices:
  AP:                                 # its id, as in the contract
    name: Arbeitspreis                # what customers read
    unit: ct/kWh
    adjusts: [01-01]                  # recalculated each 1 January (month-day)
    formula: AP_0 * (0,6 * G/G_0 + 0,4 * W/W_0)
    round: {terms: 4}                 # each summand in the bracket, to four places
    symbols:
      AP_0: {value: 9.50, name: Basisarbeitspreis, unit: ct/kWh}
      # 'index' names a file in content/indices. Months count from the adjustment:
      # for 1 January, -9..-4 is April to September of the year before.
      G:    {index: beispiel-gas, mean: -9..-4, role: fuel}
      G_0:  {value: 100.0, name: Basiswert Gas}
      W:    {index: beispiel-waerme, mean: -9..-4, role: market}
      W_0:  {value: 100.0, name: Basiswert Wärme}
  GP:
    name: Grundpreis
    unit: EUR/kW/a
    net: 42.00                        # a fixed net price; VAT and gross are added for you

# One line for each Preisblatt. Write '$next_year-01-01: {draft: true}' to prepare the next one.
sheets:
  $year-01-01:
