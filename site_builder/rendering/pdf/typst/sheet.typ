// Sets a sheet from the JSON that data.py writes, to look as base.css and print.css make it look.
// Text arrives as data and is never evaluated. Wording and figures belong in Python, not here.

#import "look.typ": *
#import "fitting.typ": in-cell, in-column, in-text, tallest-kept, together
#import "runs.typ": runs
#import "tables.typ": data-table
#import "workings.typ": working

// A public notice is not signed.
#let signature = if sheet.at("one-page", default: false) { (width: 0mm, height: 17mm) } else { (width: 80mm, height: 22mm) }

// ---- Blocks ----

#let heading-style(level) = (
  (scale: 1.4, colour: brand-ink, spacing: (above: 14pt, below: 4pt)),
  (scale: 1.15, colour: ink, spacing: (above: 10pt, below: 3pt)),
  (scale: 1, colour: brand-ink, spacing: (above: 8pt, below: 3pt)),
).at(level - 2, default: (scale: 0.9, colour: ink, spacing: (above: 8pt, below: 3pt)))

// `long` is the pattern for a word that may be too wide. Lists and quotations have less room.
#let blocks(items, section: "", in-cell: false, long: in-text) = for (position, data) in items.enumerate() {
  let kind = data.kind
  let inner = blocks.with(section: section, in-cell: in-cell, long: if in-cell { in-column } else { in-text })
  let words = if "runs" in data { runs(data.runs, long: long) }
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
