// Shows the letterhead as it is typed. Its lines follow `contact_lines` in sheets/captions.py.
(() => {
  const paper = document.querySelector("[data-letterhead]");
  const picker = document.querySelector("[data-colour-picker]");
  const { form } = picker;
  const image = paper.querySelector("img");
  const storedLogo = image.getAttribute("src");
  let chosenLogo = null;

  const typed = (key) => form.elements[`publisher.${key}`].value.trim();
  const joined = (...parts) => parts.filter(Boolean).join(" · ");
  const line = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

  // As `brand_colours` in rendering/branding.py darkens text until it is legible.
  function legible(colour) {
    let parts = colour.match(/\w\w/g).map((part) => parseInt(part, 16));
    const linear = (part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
    const luminance = () => [0.2126, 0.7152, 0.0722].reduce((sum, weight, n) => sum + weight * linear(parts[n] / 255), 0);
    while (1.05 / (luminance() + 0.05) < 5.5) parts = parts.map((part) => Math.floor(part * 0.94));
    return `rgb(${parts})`;
  }

  function show() {
    const logo = chosenLogo ?? (form.elements["remove.logo"]?.checked ? null : storedLogo);
    const name = typed("name") || "Ihr Unternehmen";
    if (logo && image.src !== logo) image.src = logo;
    image.hidden = !logo;
    paper.querySelector(".mark span").textContent = logo ? "" : name;
    const lines = [
      joined(typed("street"), `${typed("postcode")} ${typed("city")}`.trim()),
      joined(typed("phone") && `Telefon ${typed("phone")}`, typed("email")),
      typed("website").replace(/^\w+:\/\/|\/$/g, ""),
    ];
    const contact = lines.filter(Boolean).map((text) => line("span", text));
    paper.querySelector(".contact").replaceChildren(...(logo ? [line("b", name)] : []), ...contact);
    const digits = form.elements.colour.value.trim().match(/^#?([0-9a-f]{6}|[0-9a-f]{3})$/i)?.[1];
    if (digits) {
      picker.value = `#${digits.length === 3 ? digits.replace(/./g, "$&$&") : digits}`;
      paper.style.setProperty("--brand", picker.value);
      paper.style.setProperty("--brand-ink", legible(picker.value));
    }
  }

  picker.addEventListener("input", () => (form.elements.colour.value = picker.value));
  form.addEventListener("input", show);
  form.elements.logo.addEventListener("change", ({ target: { files } }) => {
    chosenLogo = null;
    show();
    if (!files.length) return;
    const reader = new FileReader();
    reader.onload = () => {
      chosenLogo = reader.result; // in an <img>, an SVG runs no script
      show();
    };
    reader.readAsDataURL(files[0]);
  });
  show();
})();
