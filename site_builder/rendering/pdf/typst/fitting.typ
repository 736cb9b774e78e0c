// Nothing may run off the paper. Typst would let it, without a warning.

#import "look.typ": area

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
#let is-measuring = sys.inputs.measure != ""

// Keeps `body` on one page unless it is too tall. Measuring doubles the time for a sheet, so it is
// done only in a second run, after the report in sheet.typ has found such a block.
#let together(body, ..options) = if not is-measuring {
  block(breakable: false, width: 100%, ..options, body + place(top, [#metadata(none)<top>]) + [#metadata(none)<bottom>])
} else {
  context {
    let fits = measure(body, width: area.width).height <= tallest-kept
    block(breakable: not fits, width: 100%, ..options, body)
  }
}
