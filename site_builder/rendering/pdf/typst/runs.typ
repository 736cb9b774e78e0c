// Running text, with the fractions and indices of formulas.

#import "look.typ": bold, brand-ink, ink, line-height, muted
#import "fitting.typ": fitted, in-text

#let fraction(above, below) = box(baseline: (at: horizon, shift: -0.243em), inset: (y: 0.12em), {
  set text(..line-height(1.2))
  grid(align: center, inset: (x: 0.15em), above, grid.hline(stroke: 0.06em + ink), below)
})

// Much faster than the grid, for two single lines. The box's fill, shrunk to a line, is the bar.
#let short-fraction(above, below) = box(
  baseline: (at: horizon, shift: -0.243em),
  inset: (x: 0.15em, y: 0.12em),
  fill: ink,
  outset: (y: 0.03em - 50%),
  {
    set text(..line-height(1.2))
    set align(center)
    above + linebreak() + below
  },
)

#let shifted(by, body) = text(size: 0.72em, baseline: by, top-edge: 0pt, bottom-edge: 0pt, body)

#let runs(items, long: in-text) = for run in items {
  if type(run) == str {
    if long in run { fitted(run, long) } else { run }
  } else if run.at(0) == "break" {
    linebreak()
  } else {
    let (style, body) = (run.at(0), runs(run.at(1), long: long))
    if style == "subscript" { shifted(0.25em, body) }
    else if style == "short-fraction" { short-fraction(body, runs(run.at(2))) }
    else if style == "fraction" { fraction(body, runs(run.at(2))) }
    else if style == "bold" { text(weight: bold, body) }
    else if style == "tall" { box(inset: (x: 0.06em), move(dy: -0.05em, scale(y: 210%, body))) }
    else if style == "period" { text(size: 0.68em, fill: muted, body) }
    else if style == "exponent" { shifted(-0.5em, body) }
    else if style == "link" { link(run.at(2), text(fill: brand-ink, body)) }
    else if style == "em" { emph(body) }
    else if style == "strong" { strong(body) }
    else { panic("unknown style " + style) }
  }
}

#let caption(words) = if words != "" {
  block(sticky: true, spacing: 0pt, par(text(0.88em, muted, weight: bold, runs((words,)))))
}
