"""Times the opening of each screen at 40 tariffs: python -m benchmarks.workbench_screens"""

import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.corpus import write_networks
from site_builder.workbench.screens import NAVIGATION
from tests.support.workbench import client_for, form_values, soup

TARIFFS, TARGET = 40, 0.3
PRICE = "/tarife/netz-0/preise/AP/"
EDITS = {
    "unchanged": None,
    "after a tariff": "content/tariffs/netz-0.yaml",
    "after an index": "content/indices/heat-price.yaml",  # every tariff uses it
}
ROUTINE = (
    *("/indexwerte/index/heat-price/", "/indexwerte/index/heat-price/angaben"),
    *("/preisblaetter/netz-0/2024-10-01/", "/preisblaetter/netz-0/2024-10-01/angaben"),
    "/freigeben/netz-0/2024-10-01/",
)


def seconds(client, address: str, edited: Path | None, sent: dict | None = None) -> float:
    """Return the median of the processor time, which other programs do not distort."""
    times = []
    for number in range(5):
        if edited:
            edited.write_bytes(edited.read_bytes() + f"# {number}\n".encode())
        started = time.process_time()
        response = client.post(address, data=sent) if sent else client.get(address)
        assert response.status_code == 200
        times.append(time.process_time() - started)
    return median(times)


def main() -> None:
    with TemporaryDirectory() as scratch:
        folder = write_networks(Path(scratch) / "project", TARIFFS)
        client = client_for(folder)
        started = time.process_time()
        links = client.page("/").select("header nav a")
        print(f"The first screen after the start: {time.process_time() - started:.2f} s\n")
        assert len(links) == sum(map(len, NAVIGATION))
        print(f"{'':<44}" + "".join(f"{name:>16}" for name in EDITS))
        addresses = [*(link["href"] for link in links), f"/dateien/{EDITS['after a tariff']}"]
        addresses += [*ROUTINE, "/tarife/netz-0/", "/tarife/netz-0/angaben", PRICE]
        live = {**form_values(client.page(PRICE)), "symbols.AP_0.value": "99,99", "action": "live"}
        assert "99,99" in soup(client.post(PRICE, data=live)).select_one("#rechenweg").text
        for address, sent in (*((address, None) for address in addresses), (PRICE, live)):
            times = [seconds(client, address, one and folder / one, sent) for one in EDITS.values()]
            label = "The worked lines after a change" if sent else address
            verdict = "met" if max(times) <= TARGET else "MISSED"
            row = "".join(f"{value:14.3f} s" for value in times)
            print(f"{label:<44}{row}  <= {TARGET}: {verdict}", flush=True)


if __name__ == "__main__":
    main()
