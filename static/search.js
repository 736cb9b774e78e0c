// Narrows the start page's tariffs to those whose name or places hold every word typed.
"use strict";

{
  // Folds spellings, so that München, Muenchen and Munchen match one another.
  const folded = (text) =>
    text
      .toLowerCase()
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .replace(/ß/g, "ss")
      .replace(/([aou])e/g, "$1")
      .replace(/[^\p{L}\p{N}]+/gu, " ");

  const field = document.getElementById("suche");
  const result = document.getElementById("treffer");
  const cards = [...document.querySelectorAll(".card.tariff")].map((card) => ({
    card,
    text: folded(card.querySelector(".named").textContent),
  }));

  const resultText = (count) =>
    count === 0
      ? "Kein Tarif gefunden. Prüfen Sie die Schreibweise oder öffnen Sie die Liste aller Orte."
      : `${count} ${count === 1 ? "Tarif" : "Tarife"} gefunden`;

  // The attribute `hidden` is left to dates.js, which hides the cards of other days.
  const show = (element, shown) => (element.style.display = shown ? "" : "none");
  const isShown = (card) => !card.hidden && !card.style.display;

  const narrow = () => {
    const words = folded(field.value).split(" ").filter(Boolean);
    for (const { card, text } of cards) {
      show(card, words.every((word) => text.includes(word)));
    }
    for (const section of document.querySelectorAll(".tariffs")) {
      show(section, !words.length || [...section.querySelectorAll(".card")].some(isShown));
    }
    result.textContent = words.length ? resultText(cards.filter(({ card }) => isShown(card)).length) : "";
  };

  field.closest(".search").classList.add("ready");
  field.addEventListener("input", narrow);
  window.addEventListener("pageshow", narrow); // the browser refills the field on the way back
}
