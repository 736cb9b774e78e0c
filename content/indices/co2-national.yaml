name: CO₂-Preis nach § 10 BEHG
description: Der gesetzliche Preis für eine Tonne CO₂ aus Brennstoffen wie Erdgas.
unit: EUR/t
source: {publisher: Bundesgesetzblatt, url: "https://www.gesetze-im-internet.de/behg/"}
values: {2021: 25.00, 2022: 30.00, 2023: 30.00, 2024: 45.00, 2025: 55.00}
