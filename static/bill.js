// A bill from a cost plan, in exact fractions, and its lines in German.
// It mirrors selection.py, lines.py and tax.py in site_builder/pricing/billing/.
window.siteBuilderBill ||= (() => {
  "use strict";

  // Fractions are [numerator, denominator] in BigInt, in lowest terms, the denominator above 0.

  const ZERO = [0n, 1n];
  const ONE = [1n, 1n];
  const magnitude = (n) => (n < 0n ? -n : n);

  function reduced(a, b) {
    let [x, y] = [magnitude(a), magnitude(b)];
    while (y) [x, y] = [y, x % y];
    return b < 0n ? [-a / x, -b / x] : [a / x, b / x];
  }

  const fraction = (text) => reduced(...text.split("/").map(BigInt), 1n);
  const times = ([a, b], [c, d]) => reduced(a * c, b * d);
  const over = ([a, b], [c, d]) => reduced(a * d, b * c);
  const plus = ([a, b], [c, d]) => reduced(a * d + c * b, b * d);
  const minus = (left, [c, d]) => plus(left, [-c, d]);
  const exceeds = ([a, b], [c, d]) => a * d > c * b;
  const sum = (fractions) => [...fractions].reduce(plus, ZERO);
  const written = ([a, b]) => (b === 1n ? `${a}` : `${a}/${b}`);

  /** Rounds half away from zero, and returns a count of the last place, such as cents. */
  function rounded([a, b], places) {
    const units = (2n * magnitude(a) * 10n ** BigInt(places) + b) / (2n * b);
    return a < 0n ? -units : units;
  }

  // Which rates are due. An item is a rate with its quantity, and its shares by span.

  /** Why there is no bill: `faultOf` has the reasons. */
  class NoBill extends Error {
    constructor(reason, facts) {
      super(reason);
      Object.assign(this, { reason }, facts);
    }
  }

  const sharesOf = (rate) => new Map(Object.entries(rate.shares || {}).map(([n, s]) => [+n, fraction(s)]));

  function itemsOf(plan, charge, { quantities, choices }) {
    const heatShare = fraction(plan.share);

    function stated(measure) {
      const quantity = quantities[measure];
      if (!quantity) throw new NoBill("missing", { measure });
      if (measure !== "energy" || !quantity[0]) return quantity;
      if (!heatShare[0]) throw new NoBill("unpriced");
      return over(quantity, heatShare);
    }

    function roundedUp(quantity, measure, step) {
      if (!quantity[0] || !step || step.measure !== measure) return quantity;
      const size = over(fraction(step.size), measure === "energy" ? heatShare : ONE);
      const [a, b] = over(quantity, size);
      return times([(a + b - 1n) / b, 1n], size);
    }

    function billed(measure, rate, step) {
      const least = rate.minimumOf === measure ? fraction(rate.minimum) : ZERO;
      const quantity = roundedUp(stated(measure), measure, step);
      return exceeds(least, quantity) ? least : quantity;
    }

    function item(rate, inZone) {
      let quantity = ONE;
      if (rate.per && inZone) quantity = roundedUp(inZone, rate.per, !charge.step && rate.step);
      else if (rate.per) quantity = billed(rate.per, rate, rate.step);
      const raised = rate.minimumOf && exceeds(fraction(rate.minimum), stated(rate.minimumOf));
      return { charge, rate, quantity, raised, shares: sharesOf(rate) };
    }

    function bandsReached(measure) {
      const quantity = billed(measure, charge.rates[0], charge.step);
      const zones = [];
      let lower = ZERO;
      for (const rate of charge.rates) {
        const passed = rate.upTo && exceeds(quantity, fraction(rate.upTo));
        const upper = passed ? fraction(rate.upTo) : quantity;
        zones.push([rate, minus(upper, lower)]);
        if (!passed) return charge.selection === "zones" ? zones : [[rate]];
        lower = upper;
      }
      throw new NoBill("beyond", { measure, charge, top: lower });
    }

    // Prices whose variants have the same ids go together.
    function leadingVariant() {
      const ids = (other) => JSON.stringify(other.rates.map((rate) => rate.variant).sort());
      const alike = plan.charges.filter((c) => c.selection === "choice" && ids(c) === ids(charge));
      return alike.map((c) => choices.get(c.id)).find(Boolean) || alike[0].rates[0].variant;
    }

    function isTaken(rate) {
      const drawn = rate.per === "volume" && !rate.insteadOf && quantities.volume?.[0] > 0n;
      return !rate.optional || choices.has(charge.id) || drawn;
    }

    const taken = charge.rates.filter(isTaken);
    if (taken.length && charge.selection === "choice") {
      const variant = choices.get(charge.id);
      const named = taken.find((rate) => rate.variant === (variant || leadingVariant()));
      const picked = variant ? named : named || taken[0];
      if (!picked) throw new NoBill("no-variant", { charge });
      return [item(picked)];
    }
    const reached = taken.length && charge.measure ? bandsReached(charge.measure) : charge.rates.map((rate) => [rate]);
    for (const [rate] of reached) {
      if (!rate.leftOut || isTaken(rate) || !sum(sharesOf(rate).values())[0]) continue;
      if (rate.per !== "volume") throw new NoBill("left-out", { charge });
      stated("volume");
    }
    return reached.filter(([rate]) => isTaken(rate)).map(([rate, inZone]) => item(rate, inZone));
  }

  /** For each price, the spans in which a chosen price takes its place, with that price's charge. */
  function replacedSpans(plan, usage) {
    const replaced = new Map();
    const replacing = plan.charges.filter((charge) => charge.rates.some((rate) => rate.insteadOf));
    for (const { charge, rate, shares } of replacing.flatMap((charge) => itemsOf(plan, charge, usage))) {
      for (const price of rate.insteadOf || []) {
        const spans = replaced.get(price) || replaced.set(price, new Map()).get(price);
        for (const span of shares.keys()) {
          const other = spans.get(span) || charge;
          if (other.id !== charge.id) throw new NoBill("rivals", { charge, other });
          spans.set(span, charge);
        }
      }
    }
    return replaced;
  }

  function dueItems(plan, usage) {
    const replaced = replacedSpans(plan, usage);
    const chargedOnce = new Set();
    const items = [];
    for (const charge of plan.charges) {
      const gone = replaced.get(charge.id) || new Map();
      const spans = charge.rates.flatMap((rate) => [...sharesOf(rate).keys()]);
      if (gone.size && spans.every((span) => gone.has(span))) continue;
      for (const item of itemsOf(plan, charge, usage)) {
        const key = JSON.stringify([charge.id, item.rate.variant]);
        if (item.rate.unbillable) throw new NoBill("unpriced");
        for (const span of gone.keys()) item.shares.delete(span);
        if (sum(item.shares.values())[0] && !chargedOnce.has(key)) items.push(item);
        if (item.rate.once) chargedOnce.add(key);
      }
    }
    return items;
  }

  // The lines and totals. Amounts of money are cents, and days are ISO strings.

  const vatFactor = (percent) => plus(ONE, over(fraction(percent), [100n, 1n]));

  function overlap(a, b) {
    return [a[0] > b[0] ? a[0] : b[0], a[1] < b[1] ? a[1] : b[1]];
  }

  function hull(periods) {
    const days = periods.filter(([first, last]) => first <= last).flat().sort();
    return [days[0], days.at(-1)];
  }

  function linesOf(plan, items) {
    const made = new Map();
    const isAmong = ({ charge, rate }, ids = []) => [charge.id, ...(rate.insteadOf || [])].some((id) => ids.includes(id));

    function priceLines(item) {
      const { rate, quantity } = item;
      const scaling = items.filter((other) => isAmong(item, other.rate.scales));
      const byFactor = new Map();
      for (const [span, share] of item.shares) {
        const applying = scaling.filter((other) => other.shares.has(span));
        const key = written(applying.map((other) => fraction(other.rate.each)).reduce(times, ONE));
        byFactor.set(key, (byFactor.get(key) || new Map()).set(span, share));
      }
      const lines = [...byFactor].map(([key, weights]) => {
        const [factor, share] = [fraction(key), sum(weights.values())];
        const cents = rounded([fraction(rate.each), quantity, share, factor].reduce(times), 2);
        const gross = rate.agreedGross ? cents : undefined;
        const net = rate.agreedGross ? rounded(over([cents, 1n], vatFactor(rate.vat)), 0) : cents;
        const days = rate.days && overlap(rate.days, hull([...weights.keys()].map((span) => plan.spans[span])));
        return { ...item, days, weights, share, factor, vat: rate.vat, net, gross };
      });
      return lines.filter((line) => line.share[0]);
    }

    function surchargeLines(item) {
      const byRate = new Map();
      for (const line of items.filter((other) => isAmong(other, item.rate.of)).flatMap(lines)) {
        for (const [span, weight] of line.share[0] ? line.weights : []) {
          if (!item.shares.has(span)) continue;
          if (!byRate.has(line.vat)) byRate.set(line.vat, { weights: new Map(), periods: [] });
          const { weights, periods } = byRate.get(line.vat);
          const part = times([line.net, 1n], over(weight, line.share));
          weights.set(span, plus(weights.get(span) || ZERO, part));
          if (line.days) periods.push(overlap(line.days, plan.spans[span]));
        }
      }
      return [...byRate].map(([vat, { weights, periods }]) => {
        const share = sum(weights.values());
        const base = rounded(share, 0);
        const net = rounded(times([base, 1n], fraction(item.rate.each)), 0);
        return { ...item, days: item.rate.days && hull(periods), weights, share, vat, base, net };
      });
    }

    function lines(item) {
      if (!made.has(item)) made.set(item, item.rate.of ? surchargeLines(item) : priceLines(item));
      return item.rate.scales ? [] : made.get(item);
    }

    return items.flatMap(lines);
  }

  /** `usage` has `quantities`, fractions by measure, and `choices`, a Map from price to variant. */
  function billOf(plan, usage) {
    const lines = linesOf(plan, dueItems(plan, usage));
    if (!lines.length) throw new NoBill("unpriced");
    const total = (members, key) => members.reduce((cents, member) => cents + member[key], 0n);
    const taxes = [...new Set(lines.map((line) => line.vat))].map((vat) => {
      const members = lines.filter((line) => line.vat === vat);
      const agreed = members.filter((line) => line.gross !== undefined);
      const taxed = total(members, "net") - total(agreed, "net");
      const gross = rounded(times([taxed, 1n], vatFactor(vat)), 0) + total(agreed, "gross");
      const base = total(members, "net");
      return { percent: fraction(vat), base, amount: gross - base };
    });
    const net = total(taxes, "base");
    return { lines, net, taxes, gross: net + total(taxes, "amount") };
  }

  // Numbers as Germans type and read them.

  const UNITS = { energy: "kWh", load: "kW", flow: "l/h", volume: "m³", area: "m²", dwellings: "WE" };
  // Other units that a customer may type, each with its size in the unit above.
  const OTHER_UNITS = {
    energy: { mwh: "1000", gj: "2500/9" },
    load: { mw: "1000" },
    flow: { "m3/h": "1000" },
    area: { qm: "1" },
  };
  const EXAMPLES = { energy: "27.000", load: "15,5", flow: "1.200", volume: "42,5", area: "85,5", dwellings: "2" };
  const GROUPED = /^([1-9]\d{0,2}(?:(?:\.\d{3})+|(?: \d{3})+))(?:,(\d*))?$/;
  const UNGROUPED = /^(\d+)(?:[,.](\d*))?$/;

  const inUnit = (measure) => (measure === "dwellings" ? "" : ` in ${UNITS[measure]}`);

  /** Returns a fraction, or says in words what is wrong. A point before three digits marks thousands. */
  function readQuantity(typed, measure) {
    const plain = (text) => text.toLowerCase().replace("³", "3").replace("²", "2");
    const [, digits, rest] = typed.trim().replace(/\s+/g, " ").match(/^([\d., ]*)(.*)$/);
    const unit = plain(rest);
    if (!digits && /^[-−–] ?\d/.test(unit)) return "Die Zahl darf nicht negativ sein.";
    const match = digits.trim().match(GROUPED) || digits.trim().match(UNGROUPED);
    const sizes = { "": "1", [plain(UNITS[measure])]: "1", ...OTHER_UNITS[measure] };
    if (!match || !Object.hasOwn(sizes, unit)) {
      return `Bitte geben Sie eine Zahl${inUnit(measure)} ein, zum Beispiel ${EXAMPLES[measure]}.`;
    }
    const [whole, decimals] = [match[1].replace(/\D/g, ""), match[2] || ""];
    if (whole.length > 12 || decimals.length > 9) return "Die Zahl hat zu viele Stellen.";
    return times([BigInt(whole + decimals), 10n ** BigInt(decimals.length)], fraction(sizes[unit]));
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

  const germanDay = (day) => day.split("-").reverse().join(".");

  // The rows of a bill. Names from the tariff enter the page as text nodes only.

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

  /** A share that counts days is not reduced, so that 92/366 does not become 46/183. */
  function partOfYear(share, days) {
    const count = days && BigInt((Date.parse(days[1]) - Date.parse(days[0])) / 86400000 + 1);
    const year = days && [365n, 366n].find((length) => share[0] * length === share[1] * count);
    return `${year ? `${count}/${year}` : written(share)}\u00a0Jahr`;
  }

  /** Such as `15 kW × 4,05 €/kW/Monat × 12 Monate × 70 %`. */
  function arithmetic({ rate, quantity, share, factor, base, days }) {
    if (rate.of) return `${rate.price} von ${euros(base)}`;
    const consumed = rate.per === "energy" || rate.per === "volume";
    const months = written(times(share, [12n, 1n]));
    const parts = [
      rate.per && withUnit(consumed ? times(quantity, share) : quantity, UNITS[rate.per]),
      rate.price,
      rate.recurs === "month" && `${months}\u00a0${months === "1" ? "Monat" : "Monate"}`,
      rate.recurs === "year" && written(share) !== "1" && partOfYear(share, days),
      written(factor) !== "1" && withUnit(times(factor, [100n, 1n]), "%"),
    ];
    return parts.filter(Boolean).join(" × ");
  }

  function lineRow(line, withDates) {
    const { rate, days, raised, gross } = line;
    const whole = !withDates && String(days) === String(rate.days);
    const details = [
      whole ? rate.period : days.map(germanDay).join(" bis "),
      rate.season,
      arithmetic(line) + (gross === undefined ? "" : ` = ${euros(gross)} brutto, darin netto:`),
      rate.once && "einmalig",
      rate.started,
      raised && `berechnet werden mindestens ${withUnit(fraction(rate.minimum), UNITS[rate.minimumOf])}`,
      rate.provisional && "vorläufiger Preis",
    ];
    return row(rate.name, details, line.net);
  }

  function rowsOf({ lines, net, taxes, gross }, withDates) {
    const taxRow = ({ percent, base, amount }) =>
      row(`Umsatzsteuer ${withUnit(percent, "%")}`, [taxes[1] && `auf ${euros(base)}`], amount);
    return [
      ...lines.map((line) => lineRow(line, withDates)),
      row("Summe netto", [], net, "sum"),
      ...taxes.map(taxRow),
      row("Summe brutto", [], gross, "total"),
    ];
  }

  /** Says in German why there is no bill. */
  function faultOf({ reason, measure, charge, other, top }) {
    switch (reason) {
      case "missing":
        return `Bitte geben Sie einen Wert${inUnit(measure)} ein.`;
      case "beyond":
        return `Für „${charge.name}“ nennt das Preisblatt nur Preise bis ${withUnit(top, UNITS[measure])}. Bitte fragen Sie uns.`;
      case "rivals":
        return `„${other.name}“ und „${charge.name}“ schließen einander aus. Bitte wählen Sie nur eines.`;
      case "no-variant":
        return `Ihre Auswahl bei „${charge.name}“ gab es nicht im ganzen Zeitraum. Bitte wählen Sie eine andere, oder teilen Sie den Zeitraum auf.`;
      case "left-out":
        return `Ohne „${charge.name}“ wäre der Betrag unvollständig, und dieser Preis lässt sich hier nicht einrechnen. Bitte fragen Sie uns.`;
      default:
        return "Für diese Angaben nennt das Preisblatt keinen Preis.";
    }
  }

  // The forms. Their faults are a Map from a field to what is wrong with it.

  function readUsage(form, faults) {
    const usage = { quantities: {}, choices: new Map() };
    for (const field of form.querySelectorAll("[data-measure]")) {
      const { measure } = field.dataset;
      const quantity = field.value.trim() && readQuantity(field.value, measure);
      if (Array.isArray(quantity)) usage.quantities[measure] = quantity;
      else if (quantity || field.required) faults.set(field, quantity || faultOf({ reason: "missing", measure }));
    }
    for (const control of form.querySelectorAll("[data-price]")) {
      const ticked = control.type === "checkbox";
      if (ticked ? control.checked : control.value) {
        usage.choices.set(control.dataset.price, ticked ? null : control.value);
      }
    }
    return usage;
  }

  /** Returns the first faulty field and all faults in words. Fields are marked only if `visibly`. */
  function markFaults(form, faults, visibly) {
    const fields = [...form.querySelectorAll("[data-label]")];
    for (const field of fields) {
      const fault = (visibly && faults.get(field)) || "";
      document.getElementById(`${field.id}-fehler`).textContent = fault;
      field.setAttribute("aria-invalid", String(Boolean(fault)));
    }
    const faulty = fields.filter((field) => faults.has(field));
    return { first: faulty[0], words: faulty.map((field) => `${field.dataset.label}: ${faults.get(field)}`).join(" ") };
  }

  /** Repeating the quantities shows how they were understood. */
  function quantitiesInWords({ quantities }) {
    const words = Object.entries(quantities).map(([measure, value]) => withUnit(value, UNITS[measure]));
    return [words.slice(0, -1).join(", "), words.at(-1)].filter(Boolean).join(" und ");
  }

  return {
    ...{ fraction, times, over, plus, exceeds, magnitude, rounded, written },
    ...{ NoBill, billOf, faultOf, rowsOf, element },
    ...{ readUsage, markFaults, quantitiesInWords, decimal, euros, germanDay },
  };
})();
