// Sets a sheet from the JSON that data.py writes, to look as base.css and print.css make it look.
// Text arrives as data and is never evaluated. Wording and figures belong in Python, not here.

#let sheet = json(bytes(sys.inputs.sheet))
#let theme = json(bytes(sys.inputs.theme))
// The line height of running text, and that of calculations and most tables.
#let (size, leading, close-leading) = (
  "": (9.5pt, 1.25, 1.2),
  tight: (9.5pt, 1.13, 1.12),
  dense: (8.4pt, 1.13, 1.12),
  loose: (10.2pt, 1.36, 1.2),
).at(sys.inputs.spacing)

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
// A public notice is not signed.
#let signature = if sheet.at("one-page", default: false) { (width: 0mm, height: 17mm) } else { (width: 80mm, height: 22mm) }
// A calculation with no more rows than this is kept on one page.
#let short-rows = 8

// The text edges that make a line `factor` times the font size high, as CSS's line-height does.
#let line-height(factor) = (top-edge: (factor / 2 + 0.337) * 1em, bottom-edge: (0.337 - factor / 2) * 1em)

// ---- Nothing may run off the paper. Typst would let it, without a warning. ----

// Patterns for a word that may be too wide for its place. Only such words are measured.
#let long-word(length) = regex("[^ ]{" + str(length) + ",}")
#let (in-narrow, in-column, in-cell, in-text) = (3, 10, 24, 40).map(long-word)

// Sets a word whole if a line has room for it, a little smaller if that helps, and else broken.
#let breakable-word(word) = {
  let broken = word.clusters().join(box())
  if word.len() > 200 { return broken }
  box(layout(room => {
    let factor = room.width / calc.max(measure(word).width, 1pt)
    if factor >= 1 { word } else if factor > 0.8 { text(size: factor * 0.99em, word) } else { broken }
  }))
}

#let fitted(string, long) = {
  string.split(" ").map(word => if long in word { breakable-word(word) } else { word }).join(" ")
}

#let tallest-kept = area.height * 2 / 3

// Keeps `body` on one page unless it is too tall. Measuring doubles the time for a sheet, so it is
// done only in a second run, after the report below has found such a block.
#let together(body, ..options) = if sys.inputs.measure == "" {
  block(breakable: false, width: 100%, ..options, body + place(top, [#metadata(none)<top>]) + [#metadata(none)<bottom>])
} else {
  context {
    let fits = measure(body, width: area.width).height <= tallest-kept
    block(breakable: not fits, width: 100%, ..options, body)
  }
}

// ---- Running text and formulas ----

#let fraction(above, below) = box(baseline: (at: horizon, shift: -0.243em), inset: (y: 0.12em), {
  set text(..line-height(1.2))
  grid(align: center, inset: (x: 0.15em), above, grid.hline(stroke: 0.06em + ink), below)
})

#let shifted(by, body) = text(size: 0.72em, baseline: by, top-edge: 0pt, bottom-edge: 0pt, body)

#let runs(items, long: in-text) = for run in items {
  if type(run) == str {
    if long in run { fitted(run, long) } else { run }
  } else if run.at(0) == "break" {
    linebreak()
  } else {
    let (style, body) = (run.at(0), runs(run.at(1), long: long))
    if style == "subscript" { shifted(0.25em, body) }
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

// The pieces are boxes, so that a line breaks only between them. An equation is used for its tag.
#let formula(row) = math.equation(alt: row.spoken, {
  h(-2em)
  // This fixes the first baseline, so that the label beside it can stand on the same one.
  if row.stacked { box(height: 1.56em) }
  row.pieces.map(piece => box(runs(piece))).join(" ")
})

#let caption(words) = if words != "" {
  block(sticky: true, spacing: 0pt, par(text(0.88em, muted, weight: bold, runs((words,)))))
}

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

// ---- Tables ----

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

// `blocks` sets the notes inside cells.
#let data-table(data, section, blocks) = {
  let (style, columns) = (data.style, column-widths(data, section))
  let compact = style in ("symbols", "list", "causes")
  let em = if compact { 0.95 * size } else if style == "prices" { 1.05 * size } else { 1em }
  let padding = if sys.inputs.spacing in ("tight", "dense") { 0.09em } else if compact { 0.17em } else { 0.2em }
  let side = if columns.len() > 8 { 0.25em } else { 0.5em }
  let crowded = style == "note" or columns.len() > 5
  let small = text.with(size: 0.85em, fill: muted, weight: 400, ..line-height(1.3))

  let long-words = (text: in-cell, header: if style == "symbols" { in-column } else { in-cell })
  if data.at("figures", default: 0) > 1 { long-words = (:) }

  let contents(cell, may-follow: true) = {
    let long = if crowded { in-narrow } else { long-words.at(cell.role, default: in-column) }
    runs(cell.runs, long: long)
    for (n, detail) in cell.at("details", default: ()).enumerate() {
      let words = runs(detail, long: long)
      if n == 0 and may-follow and "brief" in cell {
        h(0.4em) + " " + box(small(..line-height(close-leading), words))
      } else {
        linebreak() + small(words)
      }
    }
    if "blocks" in cell { block(above: 0.1em, below: 0pt, small(blocks(cell.blocks, in-cell: true))) }
  }

  let head = for (y, row) in data.head.enumerate() {
    for cell in row {
      let paired = "columns" in cell
      (table.cell(
        colspan: cell.at("columns", default: 1),
        rowspan: cell.at("rows", default: 1),
        align: bottom + if paired or is-figure(cell) { right } else { left },
        inset: (x: side * 0.88, bottom: 0.2em),
        stroke: (top: none) + if paired { (bottom: 0.5pt + rule) },
        text(0.88em, muted, weight: bold, contents(cell)),
      ),)
    }
  }

  let body-row(row, headed, joined) = {
    let total = row.at("total", default: false)
    let shared = (breakable: style == "note" or not is-small(row.cells, 800))
    if total { shared.fill = brand-tint }
    // A price's second unit continues the row above, whose header decides whether they may part.
    if style != "note" and row.cells.first().role != "header" {
      shared += (breakable: true, stroke: (top: none), inset: (top: 0pt))
    }
    if joined { shared += (stroke: (top: none), inset: (top: 0pt)) }
    for cell in row.cells {
      let (role, options, heavy) = (cell.role, shared, total)
      let body = contents(cell, may-follow: headed or "rows" not in cell)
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
          options.inset = (..shared.at("inset", default: (:)), right: side + cell.missing-decimals * 0.5em + comma)
        }
      }
      if "rows" in cell { options.rowspan = cell.rows }
      if "columns" in cell { options.colspan = cell.columns }
      (table.cell(..options, if heavy { text(weight: bold, body) } else { body }),)
    }
  }

  let body = for group in data.groups {
    let heading = group.at("heading", default: none)
    if heading != none {
      let cell = table.cell(colspan: columns.len(), text(weight: bold, contents(heading)))
      // As a header, it does not stay alone at the foot of a page.
      (if is-small(heading, 1500) { table.header(level: 2, repeat: false, cell) } else { cell },)
    }
    for (n, row) in group.rows.enumerate() {
      let is-symbol = style == "symbols" and data.groups.len() > 1
      let cells = body-row(row, heading != none, is-symbol and n > 0)
      // As a header, a symbol stays with its base value. finishing.py corrects the tags.
      let leads = is-symbol and n == 0 and group.rows.len() > 1 and is-small(row.cells, 800)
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
  if style != "causes" and data.at("short", default: false) { together(result, ..spacing) } else { block(..spacing, result) }
}

// ---- Blocks ----

#let heading-style(level) = (
  (scale: 1.4, colour: brand-ink, spacing: (above: 14pt, below: 4pt)),
  (scale: 1.15, colour: ink, spacing: (above: 10pt, below: 3pt)),
  (scale: 1, colour: brand-ink, spacing: (above: 8pt, below: 3pt)),
).at(level - 2, default: (scale: 0.9, colour: ink, spacing: (above: 8pt, below: 3pt)))

#let blocks(items, section: "", in-cell: false) = for (position, data) in items.enumerate() {
  let kind = data.kind
  let inner = blocks.with(section: section, in-cell: in-cell)
  let words = if "runs" in data { runs(data.runs, long: if in-cell { in-column } else { in-text }) }
  let paragraph = block.with(above: 0pt, below: if in-cell { 0.1em } else { 0.45em })
  // Small print stays with the table or calculation that it explains.
  let explained = items.at(position + 1, default: (kind: "")).kind == "fine"

  if kind == "section" { blocks(data.blocks, section: data.id) }
  else if kind == "prose" { if data.small { text(0.88em, muted, inner(data.blocks)) } else { inner(data.blocks) } }
  else if kind == "heading" {
    let title = heading(level: data.level, words)
    if "beside" in data {
      let subtitle = par(text(muted, runs(data.beside)))
      title = grid(columns: (1fr, auto), column-gutter: 4mm, align: bottom, title, subtitle)
      title = block(sticky: true, breakable: false, ..heading-style(data.level).spacing, title)
    }
    title
  }
  else if kind == "continued" [#metadata(data.line)<continued>]
  else if kind == "text" { paragraph(par(words)) }
  else if kind == "line" { block(spacing: 0pt, words) }
  else if kind == "subtitle" { v(0.15em, weak: true) + paragraph(sticky: true, par(text(muted, words))) }
  else if kind == "fine" { paragraph(sticky: section == "rechnung", par(text(0.88em, muted, words))) }
  else if kind == "notice" {
    set text(0.88em)
    let bar = (left: 0.25em + rgb("#b7791f"))
    let inset = (left: 1.05em, right: 0.8em, y: 0.45em)
    paragraph(width: 100%, fill: rgb("#fdf6e3"), stroke: bar, outset: (left: -0.125em), inset: inset, par(words))
  }
  else if kind == "table" { data-table(data, section, inner) }
  else if kind == "working" { working(data) }
  else if kind == "change" { together(inner(data.blocks), above: 10pt, below: 0.6em, sticky: explained) }
  else if kind == "quote" { quote(block: true, inner(data.blocks)) }
  else if kind == "rule" { block(spacing: 0.5em, line(length: 100%, stroke: 0.5pt + muted)) }
  else if kind == "list" {
    let options = (indent: if in-cell { 0.3em } else { 1em }, body-indent: 0.5em, spacing: 0pt, tight: false)
    let items = data.items.map(item => [#inner(item)])
    block(spacing: if in-cell { 0.1em } else { 0.6em }, if data.numbered {
      enum(..options, numbering: number => data.labels.at(number - 1), ..items)
    } else {
      list(..options, marker: data.labels.at(0, default: ""), ..items)
    })
  }
  else { panic("unknown block " + kind) }
}

// ---- The page ----

#let running(..parts) = {
  set text(8pt, muted)
  grid(columns: (1fr, auto), column-gutter: 4mm, align: bottom, ..parts)
}

// The title of the section in which this page begins. A mark holds it for all that follows.
#let continued() = {
  let is-before(mark) = {
    let at = mark.location().position()
    at.page < here().page() or at.page == here().page() and at.y < margin.top + 1pt
  }
  let marks = query(<continued>).filter(is-before)
  if marks != () { text(9.5pt, weight: bold, marks.last().value) }
}

// What the renderer asks about the finished layout. The signature's box is in PDF coordinates.
#let report() = {
  let (top, right) = (paper.height - locate(<signature>).position().y, paper.width - margin.right)
  let heights(marks) = query(marks).map(mark => mark.location().position().y)
  let end = locate(<end>).position()
  metadata((
    signature: (right - signature.width, top - signature.height, right, top).map(edge => edge.pt()),
    pages: end.page,
    fill: (end.y - margin.top) / area.height,
    too-tall: heights(<top>).zip(heights(<bottom>)).any(((top, bottom)) => bottom - top > tallest-kept),
  ))
}

#set document(title: sheet.document-title, author: sheet.publisher, description: sheet.description)
#set text(font: theme.fonts, size: size, fill: ink, lang: "de", overhang: false, ..line-height(leading))
#set par(leading: 0pt, spacing: 0pt)
#set strong(delta: bold - 400)
#set page(
  ..paper,
  margin: margin,
  header-ascent: 1.5mm,
  footer-descent: 3.5mm,
  header: context if here().page() > 1 {
    block(spacing: 0pt, running(runs((sheet.running-title,)), sheet.running-stand))
    block(spacing: 0pt, height: 6.5mm, align(bottom, continued()))
  },
  footer: context {
    let is-first = here().page() == 1
    let named = if is-first { frame.first-names-publisher } else { frame.names-publisher }
    let number = (sheet.page, str(here().page()), sheet.page-of, str(counter(page).final().first())).join(" ")
    move(dy: if is-first { -first-page.shortened } else { 0pt }, running(if named { runs((sheet.publisher,)) }, number))
  },
  foreground: context if here().page() == 1 [#report()<report>],
  background: if sheet.watermark != "" {
    move(dx: 2mm, dy: -11mm, rotate(-35deg, text(90pt, rgb("#f3dcdc"), weight: bold, sheet.watermark)))
  },
)
#show math.equation: set text(font: theme.fonts, weight: 400, spacing: 100% + 0.08em)
#show math.equation: equation => equation.body
#show quote: quotation => block(spacing: 0.6em, inset: (left: 2em), quotation.body)
#show heading: set text(size: size, weight: bold, ..line-height(1.2))
#show heading: title => {
  let (scale, colour, spacing) = heading-style(title.level)
  block(sticky: true, ..spacing, text(scale * size, colour, title.body))
}

#if sys.inputs.attachment != "" { pdf.attach(
  sys.inputs.attachment-name,
  bytes(sys.inputs.attachment),
  relationship: "data",
  mime-type: "application/json",
  description: sheet.attachment,
) }

#if first-page.shortened > 0pt { place(bottom, float: true, clearance: 0pt, block(height: first-page.shortened)) }
#v(first-page.lowered)
#if frame.own-letterhead { block(spacing: 0pt, inset: (bottom: 3.3mm), stroke: (bottom: 0.6mm + brand), grid(
  columns: (auto, 1fr),
  column-gutter: 4mm,
  align: (bottom + left, bottom + right),
  if sys.inputs.logo == "" {
    context {
      let name = text(15pt, brand-ink, weight: bold, runs((sheet.publisher,), long: in-cell))
      block(width: calc.min(measure(name).width + 1pt, area.width * 0.6), par(name))
    }
  } else {
    context {
      let logo = image.with(bytes(sys.inputs.logo), format: "svg", alt: sheet.logo)
      let (width, height) = measure(logo())
      logo(width: width * calc.min(70mm / width, 16mm / height, ..if theme.logo-has-size { (1,) }))
    }
  },
  {
    set text(8pt, muted)
    if sys.inputs.logo != "" { par(text(weight: bold, runs((sheet.publisher,)))) }
    for line in sheet.contact { par(runs((line,))) }
  },
)) + v(3.3mm) }

// The title, beside the room for the visible signature.
#[#metadata(none)<signature>]
#{
  show heading: title => pad(top: 2mm, right: signature.width + 4mm, {
    text(11.55pt, muted, runs((sheet.title,), long: in-cell)) + linebreak()
    text(21pt, brand-ink, runs((sheet.tariff,), long: in-column))
  })
  let title = heading(level: 1, sheet.title + " " + sheet.tariff)
  // Stationery is only a picture, so the text names the publisher.
  if not frame.own-letterhead {
    title += block(above: 0.5mm, inset: (right: signature.width + 4mm), par(text(muted, runs((sheet.publisher,), long: in-cell))))
  }
  grid(columns: (100%, 0pt), title, block(height: signature.height))
}
#block(above: 1mm, below: 0pt, par(for (name, value) in sheet.facts {
  box(inset: (right: 6mm, bottom: 1.5mm), {
    text(0.85em, muted, name + " ") + h(0.3em) + text(weight: bold, runs((value,)))
  })
  " "
}))

#blocks(sheet.blocks)

#metadata(none)<end>
