// Numbers the lines of a file, and sets each message beside its line.
(() => {
  const text = document.querySelector(".source textarea");
  const gutter = document.querySelector(".gutter");
  const messages = [...document.querySelectorAll("[data-line]")];
  const faulty = new Set(messages.map((message) => Number(message.dataset.line)));

  function numberLines() {
    const count = text.value.split("\n").length;
    text.rows = Math.max(count + 1, 12);
    while (gutter.children.length > count) gutter.lastChild.remove();
    for (let number = gutter.children.length + 1; number <= count; number++) {
      const className = faulty.has(number) ? "faulty" : "";
      gutter.append(Object.assign(document.createElement("div"), { textContent: number, className }));
    }
  }

  const marker = (number) => gutter.children[Math.min(number, gutter.children.length) - 1];

  function placeMessages() {
    const beside = matchMedia("(min-width: 60rem)").matches;
    for (const message of messages) {
      message.style.marginTop = "";
      const gap = marker(message.dataset.line).getBoundingClientRect().top - message.getBoundingClientRect().top;
      if (beside && gap > 0) message.style.marginTop = `${gap}px`;
    }
  }

  function goTo(number) {
    const lines = text.value.split("\n");
    const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    text.focus({ preventScroll: true });
    text.setSelectionRange(start, start);
    marker(number).scrollIntoView({ block: "center" });
  }

  for (const message of messages) {
    message.querySelector("a").addEventListener("click", (event) => {
      event.preventDefault();
      goTo(Number(message.dataset.line));
    });
  }
  text.addEventListener("input", numberLines);
  addEventListener("resize", placeMessages);
  numberLines();
  document.fonts.ready.then(placeMessages);
  const wanted = parseInt(new URLSearchParams(location.search).get("zeile"));
  if (wanted > 0) goTo(wanted);
})();
