"""One tariff written on the fly, with its prices, costs and sheets."""

from datetime import date
from textwrap import dedent

from site_builder.loading.project import load_project
from site_builder.pricing.figures import sheet_figures
from site_builder.pricing.pricer import Pricer
from tests.support.projects import run, write_project


class Trial:
    """Load the tariff `t`, with one index file for each keyword."""

    def __init__(self, folder, tariff, **indices):
        files = {f"indices/{name}.yaml": text for name, text in indices.items()}
        self.folder = write_project(
            folder, {"tariffs/t.yaml": f"name: T\n{dedent(tariff)}", **files}
        )

    def pricer(self):
        project = load_project(self.folder)
        return Pricer(project.tariff("t"), project.indices)

    def values(self, day):
        return {value.label: value for value in self.pricer().prices_on(date.fromisoformat(day))}

    def nets(self, day):
        return {label: str(value.net) for label, value in self.values(day).items()}

    def figures(self):
        pricer = self.pricer()
        (sheet,) = pricer.tariff.sheets.values()
        return sheet_figures(pricer, sheet)

    def cost(self, options):
        return run(self.folder, "cost", "t", *options.split(), "--json")
