// The cost calculator. The bill mirrors site_builder/pricing/cost.py, in exact fractions.
(() => {
  "use strict";

  // Fractions are [numerator, denominator] in BigInt, the denominator above 0.

  const ZERO = [0n, 1n];
  const ONE = [1n, 1n];
  const fraction = (text) => [...text.split("/").map(BigInt), 1n].slice(0, 2);
  const times = ([a, b], [c, d]) => [a * c, b * d];
  const over = ([a, b], [c, d]) => [a * d, b * c];
  const minus = ([a, b], [c, d]) => [a * d - c * b, b * d];
  const exceeds = ([a, b], [c, d]) => a * d > c * b;
  const magnitude = (n) => (n < 0n ? -n : n);

  /** In units of the last place, rounded half away from zero. */
  function rounded([a, b], places) {
    const units = (2n * magnitude(a) * 10n ** BigInt(places) + b) / (2n * b);
    return a < 0n ? -units : units;
  }

  // The bill. Amounts of money are cents.

  /** Why there is no bill: a quantity is `missing` or `beyond` the last band, or `unpriced`. */
  class NoBill extends Error {
    constructor(reason, facts) {
      super(reason);
      Object.assign(this, { reason }, facts);
    }
  }

  function linesOf(plan, charge, { quantities, choices }) {
    function stated(measure) {
      if (!quantities[measure]) throw new NoBill("missing", { measure });
      const quantity = quantities[measure];
      return measure === "energy" ? over(quantity, fraction(plan.share)) : quantity;
    }

    function billed(measure, rate) {
      const least = rate.minimumOf === measure ? fraction(rate.minimum) : ZERO;
      return exceeds(least, stated(measure)) ? least : stated(measure);
    }

    function line(rate, part) {
      const quantity = rate.per ? part || billed(rate.per, rate) : ONE;
      const raised = rate.minimumOf && exceeds(fraction(rate.minimum), stated(rate.minimumOf));
      const net = rounded(times(fraction(rate.each), quantity), 2);
      return { charge, rate, quantity, raised, net };
    }

    function banded(rates, measure) {
      const quantity = billed(measure, rates[0]);
      const lines = [];
      let lower = ZERO;
      for (const rate of rates) {
        const passed = rate.upTo && exceeds(quantity, fraction(rate.upTo));
        const upper = passed ? fraction(rate.upTo) : quantity;
        if (charge.selection === "zones") lines.push(line(rate, minus(upper, lower)));
        else if (!passed) lines.push(line(rate));
        if (!passed) return lines;
        lower = upper;
      }
      throw new NoBill("beyond", { measure, charge, top: lower });
    }

    // Prices whose variants have the same ids go together.
    function leadingVariant() {
      const ids = (each) => JSON.stringify(each.rates.map((rate) => rate.variant).sort());
      const alike = plan.charges.filter((c) => c.selection === "choice" && ids(c) === ids(charge));
      return alike.map((c) => choices.get(c.id)).find(Boolean) || alike[0].rates[0].variant;
    }

    const drawn = quantities.volume && quantities.volume[0] > 0n;
    const rates = charge.rates.filter(
      (rate) => choices.has(charge.id) || !rate.optional || (drawn && rate.per === "volume"),
    );
    if (!rates.length) return [];
    if (charge.selection === "all") return rates.map((rate) => line(rate));
    if (charge.measure) {
      return banded(charge.rates, charge.measure).filter((each) => rates.includes(each.rate));
    }
    const variant = choices.get(charge.id);
    const named = rates.find((rate) => rate.variant === (variant || leadingVariant()));
    const picked = variant ? named : named || rates[0];
    if (!picked) throw new NoBill("unpriced");
    return [line(picked)];
  }

  function billOf(plan, usage) {
    const lines = [];
    const chargedOnce = new Set();
    for (const line of plan.charges.flatMap((charge) => linesOf(plan, charge, usage))) {
      const key = JSON.stringify([line.charge.id, line.rate.variant]);
      if (line.rate.unbillable) throw new NoBill("unpriced");
      if (line.rate.once && chargedOnce.has(key)) continue;
      if (line.rate.once) chargedOnce.add(key);
      if (line.rate.share !== "0") lines.push(line);
    }
    if (!lines.length) throw new NoBill("unpriced");
    const taxed = new Map();
    for (const { rate, net } of lines) taxed.set(rate.vat, (taxed.get(rate.vat) || 0n) + net);
    const taxes = [...taxed].map(([percent, base]) => {
      const amount = rounded(times(fraction(percent), [base, 100n]), 0);
      return { percent: fraction(percent), base, amount };
    });
    const net = taxes.reduce((sum, tax) => sum + tax.base, 0n);
    return { lines, net, taxes, gross: taxes.reduce((sum, tax) => sum + tax.amount, net) };
  }

  // Numbers as Germans type and read them.

  const UNITS = { energy: "kWh", load: "kW", flow: "l/h", volume: "m³" };
  const THOUSANDFOLD = { energy: "mwh", load: "mw", flow: "m3/h" };
  const EXAMPLES = { energy: "27.000", load: "15,5", flow: "1.200", volume: "42,5" };
  const GROUPED = /^([1-9]\d{0,2}(?:(?:\.\d{3})+|(?: \d{3})+))(?:,(\d*))?$/;
  const UNGROUPED = /^(\d+)(?:[,.](\d*))?$/;

  /** A fraction, or what is wrong in words. A point before three digits marks thousands. */
  function readQuantity(typed, measure) {
    const plain = (text) => text.toLowerCase().replace("³", "3");
    const [, digits, rest] = typed.trim().replace(/\s+/g, " ").match(/^([\d., ]*)(.*)$/);
    const unit = plain(rest);
    if (!digits && /^[-−–] ?\d/.test(unit)) return "Die Zahl darf nicht negativ sein.";
    const match = digits.trim().match(GROUPED) || digits.trim().match(UNGROUPED);
    if (!match || !["", plain(UNITS[measure]), THOUSANDFOLD[measure]].includes(unit)) {
      return `Bitte geben Sie eine Zahl in ${UNITS[measure]} ein, zum Beispiel ${EXAMPLES[measure]}.`;
    }
    const [whole, decimals] = [match[1].replace(/\D/g, ""), match[2] || ""];
    if (whole.length > 12 || decimals.length > 9) return "Die Zahl hat zu viele Stellen.";
    const scale = unit === THOUSANDFOLD[measure] ? 1000n : 1n;
    return [BigInt(whole + decimals) * scale, 10n ** BigInt(decimals.length)];
  }

  function decimal(units, places) {
    const digits = String(magnitude(units)).padStart(places + 1, "0");
    const whole = digits.slice(0, -places).replace(/\B(?=(\d{3})+$)/g, ".");
    return `${units < 0n ? "−" : ""}${whole},${digits.slice(-places)}`;
  }

  function withUnit(value, unit) {
    const shortened = (value[0] * 1000n) % value[1] !== 0n;
    const number = decimal(rounded(value, 3), 3).replace(/,?0{0,3}$/, "");
    return `${shortened ? "rund " : ""}${number}\u00a0${unit}`;
  }

  const euros = (cents) => `${decimal(cents, 2)}\u00a0€`;

  // The page. Names from the tariff enter it as text nodes only.

  const box = document.getElementById("kostenrechner");
  const { plan, previous } = JSON.parse(box.dataset.plans);
  const form = box.querySelector("form");
  const fields = [...form.querySelectorAll("[data-measure]")];
  const status = document.getElementById("rechner-ergebnis");
  const table = document.getElementById("rechner-posten");

  function element(tag, className, ...children) {
    const made = document.createElement(tag);
    if (className) made.className = className;
    made.append(...children);
    return made;
  }

  function row(name, details, cents, className) {
    const notes = details.filter(Boolean).flatMap((detail) => [" ", element("small", "", detail)]);
    const header = element("th", "", name, ...notes);
    header.scope = "row";
    return element("tr", className, header, element("td", "number", euros(cents)));
  }

  function lineRow({ rate, quantity, raised, net }) {
    const consumed = rate.per === "energy" || rate.per === "volume";
    const shown = consumed ? times(quantity, fraction(rate.share)) : quantity;
    const details = [
      rate.period,
      rate.season,
      rate.per ? `${withUnit(shown, UNITS[rate.per])} × ${rate.price}` : rate.price,
      rate.once && "einmalig",
      raised && `berechnet werden mindestens ${withUnit(fraction(rate.minimum), UNITS[rate.minimumOf])}`,
    ];
    return row(rate.name, details, net);
  }

  function rowsOf({ lines, net, taxes, gross }) {
    const taxRow = ({ percent, base, amount }) =>
      row(`Umsatzsteuer ${withUnit(percent, "%")}`, [taxes[1] && `auf ${euros(base)}`], amount);
    return [
      ...lines.map(lineRow),
      row("Summe netto", [], net, "sum"),
      ...taxes.map(taxRow),
      row("Summe brutto", [], gross, "total"),
    ];
  }

  function comparison(gross, usage) {
    const sheet = `Preisblatt vom ${previous.day}`;
    let before;
    try {
      before = billOf(previous, usage).gross;
    } catch (error) {
      if (!(error instanceof NoBill)) throw error;
      return element("p", "comparison", `Mit dem ${sheet} lassen sich diese Angaben nicht vergleichen.`);
    }
    if (gross === before) return element("p", "comparison", `Das ist genauso viel wie nach dem ${sheet}.`);
    const [className, word] = gross > before ? ["more", "mehr"] : ["less", "weniger"];
    const difference = element("b", "", `${euros(magnitude(gross - before))} ${word}`);
    const rest = ` im Jahr als nach dem ${sheet} (${euros(before)}).`;
    return element("p", `comparison ${className}`, "Das sind ", difference, rest);
  }

  function summaryOf({ gross, lines }, usage) {
    const amount = (cents, words) => element("span", "", element("b", "", euros(cents)), ` ${words} `);
    const kwh = usage.quantities.energy;
    // Repeating the quantities shows how they were understood.
    const read = Object.entries(usage.quantities).map(([key, value]) => withUnit(value, UNITS[key]));
    const mixed = kwh[0] ? ` Mischpreis: ${decimal(rounded(over([gross, 1n], kwh), 2), 2)}\u00a0ct/kWh.` : "";
    const once = lines.some((line) => line.rate.once) ? " und einmaligen Beträgen" : "";
    const little = kwh[0] > 0n && exceeds([1000n, 1n], kwh);
    const doubt = "Das ist ein sehr kleiner Verbrauch. Meinen Sie MWh? 27 MWh sind 27.000 kWh.";
    return [
      element("p", "amounts", amount(gross, "im Jahr"), amount(rounded([gross, 12n], 0), "im Monat")),
      element("p", "basis", `Für ${read.join(" und ")}, mit Umsatzsteuer${once}.${mixed}`),
      previous && comparison(gross, usage),
      little && element("p", "notice", doubt),
    ].filter(Boolean);
  }

  function readForm(faults) {
    const usage = { quantities: {}, choices: new Map() };
    for (const { value, dataset: { measure } } of fields) {
      if (!value.trim()) continue;
      const quantity = readQuantity(value, measure);
      if (typeof quantity === "string") faults[measure] = quantity;
      else usage.quantities[measure] = quantity;
    }
    for (const control of form.querySelectorAll("[data-price]")) {
      const ticked = control.type === "checkbox";
      if (ticked ? control.checked : control.value) {
        usage.choices.set(control.dataset.price, ticked ? null : control.value);
      }
    }
    return usage;
  }

  function faultOf({ reason, measure, charge, top }) {
    if (reason === "missing") return `Bitte geben Sie einen Wert in ${UNITS[measure]} ein.`;
    const limit = withUnit(top, UNITS[measure]);
    return `Für „${charge.name}“ nennt das Preisblatt nur Preise bis ${limit}. Bitte fragen Sie uns.`;
  }

  /** Gives the first faulty field. On a form not yet touched, no field is marked. */
  function update(touched) {
    const faults = {};
    const usage = readForm(faults);
    for (const { required, value, dataset: { measure } } of fields) {
      if (required && !value.trim()) faults[measure] = faultOf({ reason: "missing", measure });
    }
    let bill;
    try {
      if (!Object.keys(faults).length) bill = billOf(plan, usage);
    } catch (error) {
      if (!(error instanceof NoBill)) throw error;
      if (error.measure) faults[error.measure] = faultOf(error);
    }
    for (const field of fields) {
      const fault = (touched && faults[field.dataset.measure]) || "";
      document.getElementById(`${field.id}-fehler`).textContent = fault;
      field.setAttribute("aria-invalid", String(Boolean(fault)));
    }
    const faulty = fields.filter((field) => faults[field.dataset.measure]);
    const reasons = faulty.map(({ dataset }) => `${dataset.label}: ${faults[dataset.measure]}`);
    const why = reasons.join(" ") || "Für diese Angaben nennt das Preisblatt keinen Preis.";
    const summary = bill ? summaryOf(bill, usage) : [element("p", "notice", why)];
    // A screen reader would announce an unchanged result again.
    if (summary.map((part) => part.textContent).join("") !== status.textContent) {
      status.replaceChildren(...summary);
    }
    table.tBodies[0].replaceChildren(...(bill ? rowsOf(bill) : []));
    table.hidden = !bill;
    return faulty[0];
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
  document.getElementById("rechner-ohne-skript").hidden = true;
  box.hidden = false;
})();
