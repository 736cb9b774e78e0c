// The inputs, and the sizes and colours that base.css and print.css give the other engine.

#let sheet = json(bytes(sys.inputs.sheet))
#let theme = json(bytes(sys.inputs.theme))
// The line height of running text, and that of calculations and most tables.
#let (size, leading, close-leading) = (
  "": (9.5pt, 1.25, 1.2),
  tight: (9.5pt, 1.13, 1.12),
  dense: (8.4pt, 1.13, 1.12),
  loose: (10.2pt, 1.36, 1.2),
).at(sys.inputs.spacing)
#let is-tight = sys.inputs.spacing in ("tight", "dense")

#let (brand, brand-ink, brand-tint) = ("brand", "brand-ink", "brand-tint").map(name => rgb(theme.at(name)))
#let (ink, muted, rule) = (rgb("#1c2529"), rgb("#525e64"), rgb("#d5dbde"))
#let bold = 600
#let paper = (width: 210mm, height: 297mm)
#let frame = sheet.frame
#let margin = (top: frame.top * 1mm, right: frame.right * 1mm, bottom: frame.bottom * 1mm, left: frame.left * 1mm)
// The first page's text may start elsewhere, and end higher.
#let first-page = (lowered: frame.first-top * 1mm - margin.top, shortened: frame.first-bottom * 1mm - margin.bottom)
#let area = (
  width: paper.width - margin.left - margin.right,
  height: paper.height - margin.top - margin.bottom,
)

// The text edges that make a line `factor` times the font size high, as CSS's line-height does.
#let line-height(factor) = (top-edge: (factor / 2 + 0.337) * 1em, bottom-edge: (0.337 - factor / 2) * 1em)
