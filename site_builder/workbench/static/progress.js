// Follows a build, and shows its result when it has ended.
(async () => {
  const card = document.querySelector("[data-progress]");
  const [bar, text] = [card.querySelector("progress"), card.querySelector("[role=status]")];
  try {
    for (;;) {
      const now = await (await fetch(card.dataset.progress)).json();
      if (!now.running) return location.reload();
      if (now.total) Object.assign(bar, { max: now.total, value: now.done });
      if (text.textContent !== now.text) text.textContent = now.text;
      await new Promise((resolve) => setTimeout(resolve, 300));
    }
  } catch {
    bar.hidden = true;
    text.textContent = "Die Werkbank antwortet nicht mehr. Bitte starten Sie sie neu.";
  }
})();
