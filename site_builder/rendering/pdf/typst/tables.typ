// Tables. finishing.py corrects their tags, and expects their cells in the order of the data.

#import "look.typ": *
#import "fitting.typ": in-cell, in-column, in-narrow, is-measuring, together
#import "runs.typ": caption, runs

#let is-figure(cell) = cell.role == "number" or cell.role == "gross"

#let column-widths(data, section) = {
  if data.style == "note" {
    // Equal columns, unless their longest words need other widths.
    let needs = data.longest-words.map(length => calc.min(length, 24) + 2)
    let equal = calc.max(..needs) * needs.len() * 0.55 * size < area.width * 0.6
    return needs.map(need => if equal { 1fr } else { need * 1fr })
  }
  let figure = (21mm, 24mm, 31mm, 42mm, 52mm).at(data.figures)
  let pair = (44mm, 52mm, 62mm, 62mm, 62mm).at(data.figures)
  let padding = size
  let widths = for (x, cell) in data.head.first().enumerate() {
    if "columns" in cell { ((pair + padding) / 2,) * cell.columns }
    else if is-figure(cell) { (if data.style == "symbols" and data.figures == 0 { 14mm } else { figure } + padding,) }
    else if cell.role == "unit" { (if data.style == "prices" { 22mm } else { 16mm } + padding,) }
    else if x == 0 and data.style == "symbols" { ((13mm, 21mm, 32mm, 42mm).at(data.symbols) + padding,) }
    else if x == 0 and data.style == "list" { (area.width * if section in ("quellen", "netz") { 0.38 } else { 0.5 },) }
    else { (1fr,) }
  }
  // The fixed columns shrink where they would leave the others too little.
  let fixed = widths.filter(width => width != 1fr).sum(default: 1pt)
  let factor = calc.min(1, (area.width - 25mm * widths.filter(width => width == 1fr).len()) / fixed)
  widths.map(width => if width == 1fr { width } else { width * factor })
}

// Whether a cell or row is certain to fit on a page. Only then may it be unbreakable or repeated.
#let is-small(cells, limit) = json.encode(cells, pretty: false).len() < limit

#let small = text.with(size: 0.85em, fill: muted, weight: 400, ..line-height(1.3))
#let no-rule = (stroke: (top: none), inset: (top: 0pt))

// The functions for cells stand outside `data-table`, or Typst would compile them for each table.
// `kit` holds what they need to know of the table. Its `blocks` sets the notes inside cells.
#let contents(cell, kit, may-follow: true) = {
  let long = kit.long-words.at(cell.role, default: kit.long-words.other)
  runs(cell.runs, long: long)
  if "details" in cell {
    for (n, detail) in cell.details.enumerate() {
      let words = runs(detail, long: long)
      if n == 0 and may-follow and "brief" in cell {
        h(0.4em) + " " + box(small(..line-height(close-leading), words))
      } else {
        linebreak() + small(words)
      }
    }
  }
  if "blocks" in cell { block(above: 0.1em, below: 0pt, small((kit.blocks)(cell.blocks, in-cell: true, long: long))) }
}

#let head-cell(cell, kit) = {
  let paired = "columns" in cell
  table.cell(
    colspan: cell.at("columns", default: 1),
    rowspan: cell.at("rows", default: 1),
    align: bottom + if paired or is-figure(cell) { right } else { left },
    inset: (x: kit.side * 0.88, bottom: 0.2em),
    stroke: (top: none) + if paired { (bottom: 0.5pt + rule) },
    text(0.88em, muted, weight: bold, contents(cell, kit)),
  )
}

#let body-row(row, kit, headed, joined) = {
  let (style, total) = (kit.style, row.at("total", default: false))
  // Typst sets an unbreakable row twice, so rows are left breakable where the table cannot break.
  let shared = (breakable: kit.is-whole or style == "note" or not is-small(row.cells, 800))
  if total { shared.fill = brand-tint }
  // A price's second unit continues the row above, whose header decides whether they may part.
  if style != "note" and row.cells.first().role != "header" { shared += (breakable: true, ..no-rule) }
  if joined { shared += no-rule }
  for cell in row.cells {
    let (role, options, heavy) = (cell.role, shared, total)
    let body = contents(cell, kit, may-follow: headed or "rows" not in cell)
    if role == "header" {
      heavy = total or style == "symbols" or style == "prices" and not headed
      if headed { options.inset = (left: 1.3em) }
    } else if role == "unit" {
      body = text(muted, body)
    } else if role != "text" {
      heavy = total or role == "gross"
      options.align = right
      if "missing-decimals" in cell {
        let comma = if "," in cell.runs.last() { 0em } else { 0.25em }
        options.inset = (..shared.at("inset", default: (:)), right: kit.side + cell.missing-decimals * 0.5em + comma)
      }
    }
    if "rows" in cell { options.rowspan = cell.rows }
    if "columns" in cell { options.colspan = cell.columns }
    (table.cell(..options, if heavy { text(weight: bold, body) } else { body }),)
  }
}

#let data-table(data, section, blocks) = {
  let (style, columns) = (data.style, column-widths(data, section))
  let compact = style in ("symbols", "list", "causes")
  let em = if compact { 0.95 * size } else if style == "prices" { 1.05 * size } else { 1em }
  let padding = if is-tight { 0.09em } else if compact { 0.17em } else { 0.2em }
  let side = if columns.len() > 8 { 0.25em } else { 0.5em }
  let is-short = data.at("short", default: false)
  let long-words = if style == "note" or columns.len() > 5 { (other: in-narrow) }
    else if data.figures > 1 { (other: in-column) }
    else { (text: in-cell, header: if style == "symbols" { in-column } else { in-cell }, other: in-column) }
  let kit = (style: style, side: side, long-words: long-words, blocks: blocks, is-whole: is-short and not is-measuring)

  let head = for cell in data.head.join() { (head-cell(cell, kit),) }
  let body = for group in data.groups {
    let heading = group.at("heading", default: none)
    if heading != none {
      let cell = table.cell(colspan: columns.len(), text(weight: bold, contents(heading, kit)))
      // As a header, it does not stay alone at the foot of a page.
      (if is-small(heading, 1500) { table.header(level: 2, repeat: false, cell) } else { cell },)
    }
    for (n, row) in group.rows.enumerate() {
      let is-symbol = style == "symbols" and data.groups.len() > 1
      let cells = body-row(row, kit, heading != none, is-symbol and n > 0)
      // As a header, a symbol stays with its base value.
      let leads = is-symbol and n == 0 and group.rows.len() > 1 and not kit.is-whole and is-small(row.cells, 800)
      if leads { (table.header(level: 2, repeat: false, ..cells),) } else { cells }
    }
  }

  let result = {
    set text(size: em, ..line-height(if compact { close-leading } else { leading }))
    caption(data.at("caption", default: ""))
    table(
      columns: columns,
      inset: (x: side, y: padding + 0.25pt),
      stroke: (top: 0.5pt + rule, rest: none),
      ..if data.head.join().all(cell => is-small(cell, 150)) { (table.header(..head),) } else { head },
      ..body,
      table.hline(stroke: 0.5pt + rule),
    )
  }
  let spacing = (above: 0.35em, below: 0.6em)
  if style != "causes" and is-short { together(result, ..spacing) } else { block(..spacing, result) }
}
