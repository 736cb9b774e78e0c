// What every screen does: ask before typing is lost, and lead to what went wrong.
(() => {
  const guarded = (event) => event.target.form?.matches("[data-guard]") && event.target.form;
  for (const kind of ["input", "change"]) {
    addEventListener(kind, (event) => {
      const form = guarded(event);
      if (form) form.dataset.guard = "unsaved";
    });
  }

  // The server would cut off a request that is too large, and the typing would be lost with it.
  addEventListener("change", ({ target }) => {
    const limit = Number(document.body.dataset.uploadBytes);
    if ([...(target.files ?? [])].reduce((sum, file) => sum + file.size, 0) < limit) return;
    target.value = "";
    alert(`Die Datei ist zu groß. Die Werkbank nimmt höchstens ${limit / 1e6} MB an.`);
  }, true);

  let sending = null;
  addEventListener("submit", (event) => {
    const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
    if (question && !confirm(question)) event.preventDefault();
    if (!event.defaultPrevented) sending = event.target;
  });

  addEventListener("beforeunload", (event) => {
    const unsaved = [...document.querySelectorAll('form[data-guard="unsaved"]')];
    if (unsaved.some((form) => form !== sending)) event.preventDefault();
    sending = null; // the page stays if the user says so, or if the answer is a download
  });

  function reveal(element) {
    for (let fold = element; (fold = fold.parentElement?.closest("details")); ) fold.open = true;
  }
  document.querySelectorAll('[aria-invalid="true"]').forEach(reveal);
  for (const link of document.querySelectorAll("[data-names-field]")) {
    const label = document.getElementById(link.getAttribute("href").slice(1))?.labels?.[0];
    if (label) link.prepend(`${label.textContent}: `);
  }
  document.querySelector("[data-focus]")?.focus();
})();
