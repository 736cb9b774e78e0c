// The screens Indexwerte, Preisblätter and Freigeben. Each of them also works without script.
(() => {
  // A file that is dropped anywhere on the page, or chosen, is read at once.
  const drop = document.querySelector("[data-drop]");
  if (drop) {
    const input = drop.querySelector('[type="file"]');
    const hasFiles = (event) => event.dataTransfer.types.includes("Files");
    input.addEventListener("change", () => input.files.length && drop.requestSubmit());
    addEventListener("dragover", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      drop.classList.add("over");
    });
    addEventListener("dragleave", () => drop.classList.remove("over"));
    addEventListener("drop", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      drop.classList.remove("over");
      if (event.dataTransfer.files.length > 1) return alert("Bitte legen Sie eine Datei nach der anderen ab.");
      input.files = event.dataTransfer.files;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    });
  }

  // Fields that belong to one choice of a group of radio buttons.
  function showChosenFields() {
    for (const part of document.querySelectorAll("[data-when]")) {
      const chosen = part.closest("form").elements[part.dataset.when].value;
      part.hidden = !part.dataset.is.split(" ").includes(chosen);
    }
  }
  addEventListener("change", showChosenFields);
  showChosenFields();

  const adder = document.querySelector("[data-add-row]");
  if (adder) {
    adder.hidden = false;
    adder.addEventListener("click", () => {
      const rows = document.querySelectorAll("[data-row]");
      const last = rows[rows.length - 1];
      const row = last.cloneNode(true);
      row.setAttribute("aria-label", `Zeile ${rows.length + 1}`);
      row.querySelectorAll(".message").forEach((message) => message.remove());
      for (const element of row.querySelectorAll("input, select, label")) {
        for (const name of ["id", "name", "for"].filter((name) => element.hasAttribute(name))) {
          element.setAttribute(name, element.getAttribute(name).replace(/\d+$/, rows.length));
        }
        element.removeAttribute("aria-invalid");
        element.removeAttribute("aria-describedby");
        if (element.type === "text") element.value = "";
        if (element.type === "checkbox") element.checked = false;
      }
      last.after(row);
      row.querySelector("input, select").focus();
    });
  }

  // A slow form says so, and is sent once however often it is clicked.
  addEventListener("submit", (event) => {
    const form = event.target;
    if (!form.dataset.busy || event.defaultPrevented) return;
    if (form.ariaBusy === "true") return event.preventDefault();
    form.ariaBusy = "true";
    form.querySelector('.actions [role="status"]').textContent = form.dataset.busy;
    if ("keepsSecrets" in form.dataset) {
      event.preventDefault();
      sendInPlace(form);
    }
  });
  addEventListener("pageshow", () => document.querySelectorAll("[data-busy]").forEach(idle));

  function idle(form, text) {
    form.ariaBusy = null;
    form.querySelector('.actions [role="status"]').textContent = typeof text === "string" ? text : "";
  }

  // The server never sends a key file back, so the chosen one moves into the form that it answers with.
  async function sendInPlace(form) {
    let response;
    try {
      response = await fetch(form.action, { method: "POST", body: new FormData(form), headers: { "X-In-Place": "1" } });
    } catch {
      return idle(form, "Die Werkbank antwortet nicht, oder die Schlüsseldatei lässt sich nicht lesen.");
    }
    if (response.headers.has("X-Continue")) return location.assign(response.headers.get("X-Continue"));
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    document.querySelector("main").replaceWith(page.querySelector("main") ?? page.body);
    for (const kept of form.querySelectorAll("[data-keep]")) {
      const fresh = document.getElementById(kept.id);
      if (!fresh || fresh.ariaInvalid === "true") continue;
      if (kept.files) fresh.files = kept.files;
      else fresh.value = kept.value;
    }
    showChosenFields();
    document.querySelectorAll('details:has([aria-invalid="true"])').forEach((fold) => (fold.open = true));
    document.querySelector("[data-focus]")?.focus();
  }
})();
