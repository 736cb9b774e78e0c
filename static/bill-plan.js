// Lays the published prices out for a customer's billing period, as bill.js needs them.
// It mirrors plan.py and shares.py in site_builder/pricing/billing/. Days are ISO strings.
window.siteBuilderPlan = (() => {
  "use strict";

  const { fraction, times, over, plus, written } = window.siteBuilderBill;
  const DAY = 86400000;

  const shifted = (day, days) => new Date(Date.parse(day) + days * DAY).toISOString().slice(0, 10);
  const length = ([first, last]) => (Date.parse(last) - Date.parse(first)) / DAY + 1;
  const ratio = (a, b) => fraction(`${a}/${b}`);
  const sum = (fractions) => fractions.reduce(plus, ratio(0, 1));

  function overlap([a, b], [c, d]) {
    const [first, last] = [a > c ? a : c, !b || d < b ? d : b];
    return first <= last ? [first, last] : null;
  }

  /** The part of each month in the season that these days cover. */
  function monthParts([first, last], season) {
    const parts = [];
    for (let day = first; day <= last; day = shifted(parts.at(-1).days[1], 1)) {
      const [year, month] = day.split("-").map(Number);
      const end = new Date(Date.UTC(year, month, 0)).toISOString().slice(0, 10);
      const yearLength = length([`${year}-01-01`, `${year}-12-31`]);
      parts.push({ days: [day, end < last ? end : last], month, monthLength: +end.slice(8), yearLength });
    }
    return parts.filter(({ month }) => !season || season.includes(month));
  }

  function timeShare(days, rule, season) {
    const outOf = (part) => ({ months: 12 * part.monthLength, days: part.yearLength })[rule] || 365;
    return sum(monthParts(days, season).map((part) => ratio(length(part.days), outOf(part))));
  }

  function heatShare(days, weights, season) {
    const weighted = (part) => times(weights[part.month - 1], ratio(length(part.days), part.monthLength));
    return over(sum(monthParts(days, season).map(weighted)), sum(weights));
  }

  const isLinked = (rate) => rate.of || rate.scales || rate.insteadOf;

  /** Cuts the period wherever a percentage or a replacing price begins or ends. */
  function spansOf(charges, period) {
    const edges = new Set([period[0], shifted(period[1], 1)]);
    for (const { days, rates } of charges) {
      for (const rate of rates.filter(isLinked)) {
        const parts = rate.months ? monthParts(days, rate.months).map((part) => part.days) : [days];
        for (const [first, last] of parts) edges.add(first).add(shifted(last, 1));
      }
    }
    const sorted = [...edges].sort();
    return sorted.slice(1).map((after, n) => [sorted[n], shifted(after, -1)]);
  }

  function sharesOf(rate, days, spans, period, weights) {
    const parts = spans.map((span, n) => [n, overlap(span, days)]).filter(([, part]) => part);
    const applying = parts.filter(([, part]) => !isLinked(rate) || monthParts(part, rate.months).length);
    function share(part, position) {
      if (rate.once) return ratio(position ? 0 : 1, 1);
      if (rate.per === "energy") return heatShare(part, weights, rate.months);
      if (rate.per === "volume") return over(timeShare(part, "days/365", rate.months), timeShare(period, "days/365"));
      return timeShare(part, rate.proRata, rate.months);
    }
    return Object.fromEntries(applying.map(([n, part], position) => [n, written(share(part, position))]));
  }

  /** An unchanged price goes on in the same line, as each line is rounded. */
  function joinUnchanged(charges) {
    for (let n = charges.length - 2; n >= 0; n--) {
      const [earlier, later] = [charges[n], charges[n + 1]];
      if (earlier.structure !== later.structure || shifted(earlier.days[1], 1) !== later.days[0]) continue;
      earlier.rates.forEach((old, position) => {
        const next = later.rates[position];
        if (old.once || old.amount !== next.amount || old.vat !== next.vat) return;
        for (const [span, share] of Object.entries(next.shares)) {
          old.shares[span] = written(plus(fraction(old.shares[span] || "0"), fraction(share)));
        }
        old.days = [old.days[0], next.days[1]];
        old.provisional ||= next.provisional;
        next.shares = {};
      });
    }
  }

  /** The parts of the period that no sheet covers. */
  function uncovered(sheets, [first, last]) {
    const gaps = [];
    let day = first;
    for (const covered of sheets.map((sheet) => overlap(sheet.days, [first, last])).filter(Boolean)) {
      if (covered[0] > day) gaps.push([day, shifted(covered[0], -1)]);
      day = shifted(covered[1], 1);
    }
    return day <= last ? [...gaps, [day, last]] : gaps;
  }

  /** The sheet of the last day says how heat is shared out, and whether its VAT rate holds for all. */
  function planFor({ sheets, charges: published }, period) {
    const final = sheets.find((sheet) => overlap(sheet.days, [period[1], period[1]]));
    const weights = final.weights.map(fraction);
    const inPeriod = published.map((charge) => ({ ...charge, days: overlap(charge.days, period) }));
    const charges = inPeriod.filter((charge) => charge.days);
    const spans = spansOf(charges, period);
    for (const charge of charges) {
      charge.rates = charge.rates.map((rate) => {
        const lastRate = final.lastDayVat && rate.vatFrom?.findLast(([day]) => day <= period[1]);
        const shares = sharesOf(rate, charge.days, spans, period, weights);
        return { ...rate, days: charge.days, vat: lastRate ? lastRate[1] : rate.vat, shares };
      });
    }
    joinUnchanged(charges);
    return { charges, spans, share: written(heatShare(period, weights)) };
  }

  return { planFor, uncovered, overlap, length };
})();
