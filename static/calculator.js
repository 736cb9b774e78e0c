// The form that works out what a year costs. bill.js does the arithmetic.
(() => {
  "use strict";

  /** A page has one calculator for each day from which other prices apply. */
  function setUp(box) {
    const { NoBill, billOf, faultOf, rowsOf, element, readUsage, markFaults } = window.siteBuilderBill;
    const { over, exceeds, magnitude, rounded, decimal, euros, quantitiesInWords } = window.siteBuilderBill;
    const { plan, previous } = JSON.parse(box.dataset.plans);
    const form = box.querySelector("form");
    const status = box.querySelector("[role=status]");
    const table = box.querySelector("table");

    function comparison(gross, usage) {
      let before;
      try {
        before = billOf(previous, usage).gross;
      } catch (error) {
        if (!(error instanceof NoBill)) throw error;
        return element("p", "comparison", `Mit ${previous.name} lassen sich diese Angaben nicht vergleichen.`);
      }
      if (gross === before) return element("p", "comparison", `Das ist genauso viel wie nach ${previous.name}.`);
      const [className, word] = gross > before ? ["more", "mehr"] : ["less", "weniger"];
      const difference = element("b", "", `${euros(magnitude(gross - before))} ${word}`);
      const rest = ` im Jahr als nach ${previous.name} (${euros(before)}).`;
      return element("p", `comparison ${className}`, "Das sind ", difference, rest);
    }

    function summaryOf({ gross, lines }, usage) {
      const amount = (cents, words) => element("span", "", element("b", "", euros(cents)), ` ${words} `);
      const kwh = usage.quantities.energy;
      const mixed = kwh[0] ? ` Mischpreis: ${decimal(rounded(over([gross, 1n], kwh), 2), 2)}\u00a0ct/kWh.` : "";
      const once = lines.some((line) => line.rate.once) ? " und einmaligen Beträgen" : "";
      const provisional = lines.some((line) => line.rate.provisional) ? " Der Betrag ist vorläufig." : "";
      const little = kwh[0] > 0n && exceeds([1000n, 1n], kwh);
      const doubt = "Das ist ein sehr kleiner Verbrauch. Meinen Sie MWh? 27 MWh sind 27.000 kWh.";
      return [
        element("p", "amounts", amount(gross, "im Jahr"), amount(rounded([gross, 12n], 0), "im Monat")),
        element("p", "basis", `Für ${quantitiesInWords(usage)}, mit Umsatzsteuer${once}.${mixed}${provisional}`),
        previous && comparison(gross, usage),
        little && element("p", "notice", doubt),
      ].filter(Boolean);
    }

    /** Shows the result, and returns the first faulty field. An untouched form marks no field. */
    function update(touched) {
      const faults = new Map();
      const usage = readUsage(form, faults);
      let bill, refusal;
      try {
        if (!faults.size) bill = billOf(plan, usage);
      } catch (error) {
        if (!(error instanceof NoBill)) throw error;
        refusal = faultOf(error);
        if (error.measure) faults.set(form.querySelector(`[data-measure="${error.measure}"]`), refusal);
      }
      const { first, words } = markFaults(form, faults, touched);
      const summary = bill ? summaryOf(bill, usage) : [element("p", "notice", words || refusal)];
      // A screen reader would announce an unchanged result again.
      if (summary.map((part) => part.textContent).join("") !== status.textContent) {
        status.replaceChildren(...summary);
      }
      table.tBodies[0].replaceChildren(...(bill ? rowsOf(bill) : []));
      table.hidden = !bill;
      return first;
    }

    // Waiting for a pause keeps a half-typed number from being computed and read out.
    let pause;
    form.addEventListener("input", (event) => {
      clearTimeout(pause);
      if (event.target.dataset.measure) pause = setTimeout(update, 600, true);
      else update(true);
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      clearTimeout(pause);
      const faulty = update(true);
      if (faulty) faulty.focus();
      else status.scrollIntoView({ block: "nearest" });
    });
    // Going back restores the choices only after this script has run.
    window.addEventListener("pageshow", () => update(false));
    update(false);
    box.hidden = false;
  }

  function start() {
    document.querySelectorAll("[data-plans]").forEach(setUp);
    for (const note of document.querySelectorAll("[id^=rechner-ohne-skript]")) note.hidden = true;
  }

  if (window.siteBuilderBill) return start();
  // A project's own template may name only this script.
  const src = new URL("bill.js", document.currentScript.src);
  document.head.append(Object.assign(document.createElement("script"), { src, onload: start }));
})();
