// Sends the form after each change without saving it, and shows the rows and lines that follow.
(() => {
  function showField(id) {
    const field = document.getElementById(decodeURIComponent(id));
    for (let fold = field; (fold = fold?.parentElement?.closest("details")); ) fold.open = true;
    field?.focus();
    field?.scrollIntoView({ block: "center" });
  }
  addEventListener("hashchange", () => showField(location.hash.slice(1)));
  showField(location.hash.slice(1));

  const live = document.getElementById("live");
  if (!live) return;
  const form = live.closest("form");
  const result = document.getElementById("rechnung");
  // Rows that have left the page keep what was typed, in case their symbol comes back.
  const putAside = new Map();
  let timer, running = false, edits = 0;

  const keyOf = (node) =>
    node.id || (node.matches?.(".field") && `in-${node.querySelector("[id]")?.id}`) || "";

  function updateAttributes(element, wanted) {
    // A fold is the user's to open, unless the server begins to want it open.
    const opens = wanted.open && element.dataset.wanted !== "open";
    if (element.tagName === "DETAILS") wanted.dataset.wanted = wanted.open ? "open" : "";
    if (opens) element.open = true;
    for (const name of new Set([...element.getAttributeNames(), ...wanted.getAttributeNames()])) {
      if (["open", "value", "checked", "rows", "style"].includes(name)) continue;
      const value = wanted.getAttribute(name);
      if (value === null) element.removeAttribute(name);
      else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
    }
  }

  function updateOptions(select, wanted) {
    const options = (list) => JSON.stringify([...list].map((option) => [option.value, option.text]));
    if (options(select.options) === options(wanted.options)) return;
    const chosen = select.value;
    select.replaceChildren(...wanted.options);
    select.value = chosen;
    if (select.selectedIndex < 0) select.selectedIndex = 0;
  }

  // Makes a node like the wanted one. Fields stay in place, with their text and the cursor.
  function update(node, wanted) {
    if (node.nodeType !== Node.ELEMENT_NODE) {
      if (node.data !== wanted.data) node.data = wanted.data;
      return;
    }
    updateAttributes(node, wanted);
    if (node.tagName === "SELECT") return updateOptions(node, wanted);
    if (["TEXTAREA", "DATALIST"].includes(node.tagName)) return;
    const old = [...node.childNodes];
    const children = [...wanted.childNodes].map((child) => {
      const key = keyOf(child);
      const position = old.findIndex((one) => one.nodeName === child.nodeName && keyOf(one) === key);
      const kept = position < 0 ? earlierRow(child) : old.splice(position, 1)[0];
      if (kept) update(kept, child);
      else for (const row of child.querySelectorAll?.(".symbol") ?? []) restore(row);
      return kept ?? child;
    });
    for (const gone of old) {
      const rows = gone.matches?.(".symbol") ? [gone] : gone.querySelectorAll?.(".symbol") ?? [];
      for (const row of rows) putAside.set(row.id, row);
      gone.remove();
    }
    place(node, children);
  }

  // Moving an element would take the cursor out of it, so the others are moved around that one.
  function place(parent, children) {
    const fixed = children.findIndex((child) => child.contains(document.activeElement));
    children.forEach((child, position) => {
      const current = parent.childNodes[position] ?? null;
      if (current === child) return;
      if (position !== fixed) parent.insertBefore(child, current);
      else while (parent.childNodes[position] !== child) parent.append(parent.childNodes[position]);
    });
  }

  function earlierRow(wanted) {
    if (!wanted.matches?.(".symbol")) return null;
    const row = document.getElementById(wanted.id) ?? putAside.get(wanted.id);
    if (row) edits++; // the server has yet to see what this row holds
    return row;
  }

  function restore(wanted) {
    const row = earlierRow(wanted);
    if (row) wanted.replaceWith(row);
  }

  async function refresh() {
    if (running) return;
    running = true;
    const sent = edits;
    const body = new URLSearchParams(new FormData(form));
    body.set("action", "live");
    if (document.activeElement.matches("input:not([aria-invalid]), textarea:not([aria-invalid])")) {
      body.set("typing", document.activeElement.name);
    }
    try {
      const response = await fetch(location.pathname + location.search, { method: "POST", body });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      if (sent === edits) update(live, page.getElementById("live"));
    } catch {
      // Figures that no longer belong to the form must not stay.
      document.getElementById("rechenweg")?.replaceChildren();
      document.getElementById("stand")?.replaceChildren(
        "Die Rechnung lässt sich gerade nicht erneuern. Läuft die Werkbank noch?");
    }
    running = false;
    if (sent === edits) setBusy(false);
    else refresh();
  }

  function setBusy(busy) {
    form.toggleAttribute("data-busy", busy);
    result?.classList.toggle("stale", busy);
  }

  for (const kind of ["input", "change"]) {
    form.addEventListener(kind, () => {
      edits++;
      setBusy(true);
      clearTimeout(timer);
      timer = setTimeout(refresh, 80);
    });
  }
})();
