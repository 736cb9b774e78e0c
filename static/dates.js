// Keeps a page true on the days after it was built, by the visitor's clock.
//
// An element with data-from, data-until or both (ISO days) is shown on those days only.
// An element with data-shown-with (a selector) is shown while it holds such an element that is.
// The visitor's day is kept in data-today of <html>, for other scripts.
"use strict";

{
  const localDay = () => {
    const now = new Date();
    const twoDigits = (number) => String(number).padStart(2, "0");
    return `${now.getFullYear()}-${twoDigits(now.getMonth() + 1)}-${twoDigits(now.getDate())}`;
  };

  const update = () => {
    const today = localDay();
    document.documentElement.dataset.today = today;
    for (const element of document.querySelectorAll("[data-from], [data-until]")) {
      const { from = today, until = today } = element.dataset;
      element.hidden = today < from || today > until;
    }
    for (const element of document.querySelectorAll("[data-shown-with]")) {
      const members = [...element.querySelectorAll(element.dataset.shownWith)];
      element.hidden = members.every((member) => member.hidden);
    }
  };

  update();
  // A phone may keep a tab for weeks.
  document.addEventListener("visibilitychange", update);
  window.addEventListener("pageshow", update);
}
