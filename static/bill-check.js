// The form with which a customer checks a bill. Nothing that is typed leaves the browser.
(() => {
  "use strict";

  const { NoBill, billOf, faultOf, rowsOf, element, readUsage, markFaults } = window.siteBuilderBill;
  const { euros, germanDay, quantitiesInWords } = window.siteBuilderBill;
  const { planFor, uncovered, overlap, length } = window.siteBuilderPlan;
  const MAX_DAYS = 3660;

  const box = document.getElementById("rechnung-pruefer");
  const published = JSON.parse(box.dataset.prices);
  const form = box.querySelector("form");
  const dates = [...form.querySelectorAll("[data-day]")];
  const status = box.querySelector("[role=status]");
  const result = box.querySelector(".bill");
  const span = (days) => days.map(germanDay).join(" bis ");

  function readPeriod(faults) {
    for (const field of dates) {
      const isDay = /^(19|2[01])\d\d-\d\d-\d\d$/.test(field.value);
      if (!isDay) faults.set(field, "Bitte geben Sie ein Datum ein, zum Beispiel 31.12.2024.");
    }
    const period = dates.map((field) => field.value);
    if (faults.size) return period;
    if (period[0] > period[1]) faults.set(dates[1], "Der letzte Tag liegt vor dem ersten.");
    else if (length(period) > MAX_DAYS) faults.set(dates[1], "Bitte prüfen Sie höchstens zehn Jahre auf einmal.");
    return period;
  }

  function sheetLinks(period) {
    return published.sheets.flatMap(({ days, name, address }) => {
      const used = overlap(days, period);
      const link = Object.assign(element("a", "", name), { href: address });
      return used ? [element("li", "", link, ` für ${span(used)}`)] : [];
    });
  }

  function show(bill, period, usage) {
    const provisional = bill.lines.some((line) => line.rate.provisional) ? " Der Betrag ist vorläufig." : "";
    status.replaceChildren(
      element("p", "amounts", element("span", "", element("b", "", euros(bill.gross)), " mit Umsatzsteuer")),
      element("p", "basis", `Vom ${span(period)}, für ${quantitiesInWords(usage)}.${provisional}`),
    );
    result.querySelector("tbody").replaceChildren(...rowsOf(bill, true));
    result.querySelector("ul").replaceChildren(...sheetLinks(period));
    result.hidden = false;
  }

  /** Shows the bill or says why there is none, and returns the first faulty field. */
  function update() {
    const faults = new Map();
    const period = readPeriod(faults);
    const usage = readUsage(form, faults);
    const gaps = faults.size ? [] : uncovered(published.sheets, period);
    let refusal = "";
    result.hidden = true;
    if (gaps.length) {
      refusal = `Für ${gaps.map(span).join(" und für ")} ist hier kein Preisblatt veröffentlicht. Deshalb nennen wir für diesen Zeitraum keinen Betrag. Bitte fragen Sie uns.`;
    } else if (!faults.size) {
      try {
        show(billOf(planFor(published, period), usage), period, usage);
      } catch (error) {
        if (!(error instanceof NoBill)) throw error;
        refusal = faultOf(error);
        if (error.measure) faults.set(form.querySelector(`[data-measure="${error.measure}"]`), refusal);
      }
    }
    const { first, words } = markFaults(form, faults, true);
    if (result.hidden) status.replaceChildren(element("p", "notice", words || refusal));
    return first;
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const faulty = update();
    if (faulty) faulty.focus();
    else status.scrollIntoView({ block: "nearest" });
  });
  // A result must not stand beside figures that it was not worked out from.
  form.addEventListener("input", () => {
    result.hidden = true;
    status.replaceChildren();
  });
  box.querySelector("[data-print]").addEventListener("click", () => {
    document.body.classList.add("prints-bill");
    window.print();
  });
  window.addEventListener("afterprint", () => document.body.classList.remove("prints-bill"));
  document.getElementById("pruefer-ohne-skript").hidden = true;
  box.hidden = false;
})();
