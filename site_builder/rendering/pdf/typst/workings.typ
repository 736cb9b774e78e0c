// Formulas and the rows of a calculation.

#import "look.typ": bold, brand-tint, close-leading, line-height, muted, size
#import "fitting.typ": in-cell, together
#import "runs.typ": caption, runs

// A calculation with no more rows than this is kept on one page.
#let short-rows = 8

// The pieces are boxes, so that a line breaks only between them. An equation is used for its tag.
#let formula(row) = math.equation(alt: row.spoken, {
  h(-2em)
  // This fixes the first baseline, so that the label beside it can stand on the same one.
  if row.stacked { box(height: 1.56em) }
  row.pieces.map(piece => box(runs(piece))).join(" ")
})

#let worked-case(rows) = grid(
  columns: (25% + 0.68 * size, 1fr),
  inset: (x, y) => (y: 0.1 * size) + if x == 0 { (right: 0.68 * size) } else { (left: 2 * size) },
  ..for row in rows {
    let baseline = if row.stacked { 1.56 * size } else { (close-leading / 2 + 0.337) * size }
    let style = if row.begins-case { (weight: bold) } else { (fill: muted) }
    let label = text(0.85em, ..style, ..line-height(1.2), runs((row.label,), long: in-cell))
    (grid.cell(inset: (top: baseline + (0.1 - 0.85 * 0.937) * size), label), text(..line-height(close-leading), formula(row)))
  },
)

#let working(data) = {
  if data.rows.all(row => row.label == "") {
    let body = for row in data.rows {
      block(spacing: 0pt, inset: (left: 2em, y: 0.12em), formula(row))
    }
    if data.caption != "" { body = grid(columns: (14mm, 1fr), align: horizon, caption(data.caption), body) }
    let panel = block(width: 100%, fill: brand-tint, inset: (x: 0.5em, y: 0.3em), body)
    return together(panel, spacing: 0.4em, sticky: true)
  }
  if data.rows.len() <= short-rows and not data.rows.slice(1).any(row => row.begins-case) {
    return together(caption(data.caption) + block(spacing: 0pt, worked-case(data.rows)), spacing: 0.6em)
  }
  let starts = range(data.rows.len()).filter(n => n == 0 or data.rows.at(n).begins-case)
  block(spacing: 0.6em, {
    caption(data.caption)
    for (start, end) in starts.zip(starts.slice(1) + (none,)) {
      let rows = data.rows.slice(start, end)
      together(worked-case(rows), above: if rows.first().begins-case { 0.25em } else { 0pt }, below: 0pt)
    }
  })
}
