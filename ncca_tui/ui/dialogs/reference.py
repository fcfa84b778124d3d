"""The language of rule files in brief, with an example of each thing."""

from ncca_tui.render.page import Page

SECTIONS = {
    "In a formula": (
        ("x[-1]  x[0]  x[1]", "The left neighbour, the cell itself, the right neighbour"),
        ("x[row, column]", "The same on a grid, where rows run down"),
        ("v  v[1]", "A field of this cell, and of a neighbour"),
        ("car", "A state's name is its number"),
        ("brake[0]", "What a cell drew, or its mark"),
        ("+ - * // % **", "Whole numbers, as in Python"),
        ("== != < <= and or not", "True is 1, and false is 0"),
        ("a if c else b", "Also min, max, abs, and x[0] in (1, 4)"),
        ("sum(x[j] for j in range(3))", "Also with min, max, any and all"),
        ("[0, 2, 1][x[0]]", "A look-up"),
        ("place  row  column  time", "In marks; in a body, only under % N"),
    ),
    "What happens in a step: exactly one of these": (
        ("move: {by: speed}", "How far each particle goes; on a grid, [down, right]"),
        ("  becomes: {v: speed}", "What it is when it arrives"),
        ("  clash: stay", "If two want one cell, neither goes; with random, one does"),
        ("flux: x[0] and not x[1]", "What crosses from x[0] to x[1]; on a grid, one for each axis"),
        ("formula: x[-1]", "The cell's new state; with fields, {v: …, car: …}"),
        ("table: {1 0 _: 1}", "The first match wins, and _ is any state"),
        ("default: keep", "The result where no row of a table matches"),
        ("blocks: {1 0: 0 1}", "Margolus blocks; 2x2 ones read 1 0 / 0 0"),
        ("wolfram: 184", "Also lookup: 10111000, and life: B3/S23"),
        ("substeps: [{…}, {…}]", "Bodies that together make one step"),
        ("phases: [{…}, {…}]", "Bodies that take turns in time"),
        ("tile: [{…}, {…}]", "Bodies that take turns in space"),
    ),
    "What a cell holds": (
        ("states: {empty: 0, car: 1}", "Or a count, a list of numbers or a list of names"),
        ("fields: {car: 2, v: 6}", "In place of states: a count or names for each"),
        ("weights: {car: 1}", "What a state adds to the total, if not its number"),
        ("neighborhood: [-1, 0, 1]", "Or moore, von-neumann, radius: 1. A formula needs none."),
    ),
    "Names of your own": (
        ("parameters: {p: 0.25}", "Numbers that can be set and swept"),
        ("define: {free: not car}", "Named formulas, also with arguments: gap(i)"),
        ("noise: {brake: p}", "At each step, every cell draws 1 with this probability"),
        ("marks: {slow: place == 0}", "A bit on each cell, from its position and the time"),
        ("quantities: {flow: v}", "Sums to check; the total too only if weights is given"),
        ("observe: {speed: v where car}", "Means to measure, over the cells that count"),
    ),
    "The rest": (
        ("boundary: {left: 1, right: 0}", "The cells beyond the ends; also top and bottom"),
        ("initial: {density: 0.3}", "Also total, seed, width, mix, cells and more"),
        ("colors: {car: orange}", 'Or "#e69f00"'),
        ("name  description  source", "Any text"),
        ("# a comment", "It is kept when the rule is saved"),
    ),
}


def write_reference(page: Page) -> None:
    for title, rows in SECTIONS.items():
        page.heading(title)
        page.fields(rows, "key")
