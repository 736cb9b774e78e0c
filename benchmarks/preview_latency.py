"""Times a save until Chromium has loaded the new page: python -m benchmarks.preview_latency"""

import shutil
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from tests.support import ROOT
from tests.support.browser import chromium
from tests.support.preview import previewing

SIZES = (4, 40, 400)
PAGES = {
    "draft": "netz-0/2025-04-01/",
    "review": "netz-0/2025-04-01/review.html",
    "start": "",
}
INDEX = "content/indices/sonnenberg-wage.yaml"  # every tariff uses this index
SHOWS = "text => document.readyState == 'complete' && document.body.textContent.includes(text)"
LOADED_AT = "performance.timeOrigin + performance.getEntriesByType('navigation')[0].loadEventStart"


def seconds_to_updated_page(browser, url, file, word, saves=9):
    """Return the median time from changing `word` in `file` until the page shows the change."""
    original, seconds = file.read_text("utf-8"), []
    with browser.new_context(bypass_csp=True) as context:  # else Playwright cannot poll
        page = context.new_page()
        page.goto(url, timeout=0)
        for number in range(saves):
            marked = f"{word} {number}x"
            page.wait_for_timeout(300)
            saved = time.time()
            file.write_text(original.replace(word, marked), "utf-8")
            page.wait_for_function(SHOWS, arg=marked)
            seconds.append(page.evaluate(LOADED_AT) / 1000 - saved)
    file.write_text(original, "utf-8")
    return median(seconds)


def write_tariff_copies(folder, count):
    shutil.copytree(ROOT / "content", folder / "content", ignore=lambda *_: ["tariffs", "releases"])
    (tariffs := folder / "content" / "tariffs").mkdir()
    for number in range(count):
        shutil.copy(ROOT / "content/tariffs/sonnenberg.yaml", tariffs / f"netz-{number}.yaml")
    return tariffs / "netz-0.yaml"


def main():
    print("tariffs", *PAGES, "index", sep="\t")
    with chromium() as browser:
        for count in SIZES:
            with TemporaryDirectory() as name:
                file = write_tariff_copies(Path(name), count)
                with previewing(Path(name)) as preview:
                    seconds = [
                        seconds_to_updated_page(browser, preview.url + path, file, "Wärmenetz")
                        for path in PAGES.values()
                    ]
                    index, draft = Path(name, INDEX), preview.url + PAGES["draft"]
                    seconds.append(seconds_to_updated_page(browser, draft, index, "Stundenlohn"))
            print(count, *(f"{duration:.2f} s" for duration in seconds), sep="\t", flush=True)


if __name__ == "__main__":
    main()
