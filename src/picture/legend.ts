import { type Colour, colourOf, INK, PALETTE } from "./palette.js";
import type { Row } from "./rows.js";
import { element, text, widthOf } from "./svg.js";

const SWATCH = 14;
const LINE_HEIGHT = 22;
/** Values past the eighth repeat the colours under stripes, at one of these angles. */
const STRIPE_ANGLES = [45, -45, 90, 0];
const BOOLEAN_COLOURS = new Map<string, Colour>([
  ["false", { fill: "#ececec", ink: INK }],
  ["true", { fill: "#4d4d4d", ink: "#ffffff" }],
]);

/** Gives each name in the rows its colour: an enum's names in their order, then numbers, then Booleans. */
export class Legend {
  private readonly colours = new Map<string, Colour>();
  private readonly patterns = new Map<string, string>();

  constructor(rows: readonly Row[]) {
    const values = new Map<string, number>();
    for (const row of rows) row.names.forEach((name, position) => values.set(name, row.values[position]));
    const rankOf = (name: string): number => (BOOLEAN_COLOURS.has(name) ? 2 : Number.isNaN(Number(name)) ? 0 : 1);
    const ordered = [...values].sort(([left, one], [right, other]) => rankOf(left) - rankOf(right) || one - other);
    ordered.forEach(([name], index) => this.colours.set(name, BOOLEAN_COLOURS.get(name) ?? this.colourAt(index)));
  }

  colourOf(name: string): Colour {
    return this.colours.get(name)!;
  }

  /** In lines of at most `width`, with the patterns that the colours refer to. */
  draw(left: number, top: number, width: number): { shapes: string[]; bottom: number } {
    const shapes = [...this.patterns.values()];
    let [x, y] = [left, top];
    for (const [name, { fill }] of this.colours) {
      const entryWidth = SWATCH + 6 + widthOf(name);
      if (x > left && x + entryWidth > left + width) [x, y] = [left, y + LINE_HEIGHT];
      shapes.push(element("rect", { x, y, width: SWATCH, height: SWATCH, rx: 3, fill }));
      shapes.push(text(name, x + SWATCH + 6, y + SWATCH / 2));
      x += entryWidth + 18;
    }
    return { shapes, bottom: y + SWATCH };
  }

  private colourAt(index: number): Colour {
    const { fill, ink } = colourOf(index);
    const round = Math.floor(index / PALETTE.length) % (STRIPE_ANGLES.length + 1);
    if (round === 0) return { fill, ink };
    const id = `stripes-${round}-${index % PALETTE.length}`;
    const patternTransform = `rotate(${STRIPE_ANGLES[round - 1]})`;
    const stripes = [
      element("rect", { width: 6, height: 6, fill }),
      element("rect", { width: 3, height: 6, fill: "#ffffff", opacity: 0.6 }),
    ];
    const attributes = { id, width: 6, height: 6, patternUnits: "userSpaceOnUse", patternTransform };
    this.patterns.set(id, element("pattern", attributes, ...stripes));
    return { fill: `url(#${id})`, ink: INK };
  }
}
