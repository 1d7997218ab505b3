// Draws a roster: a block for each stretch, the staffing under each day, and the totals beside each row.
import { JOINT, type Roster, shiftsIn } from "../driver/roster.js";
import { colourOfShift, FONT, INK, MUTED_INK } from "./palette.js";
import { element, escaped, FONT_SIZE, text, widthOf } from "./svg.js";

const MARGIN = 16;
const AXIS_HEIGHT = 24;
const BLOCK_HEIGHT = 26;
/** The members of a set share a block, each with a band. */
const BAND_HEIGHT = 16;
const MOST_BANDS = 8;
const ROW_GAP = 4;
/** Under each row of a roster with priced stretches. */
const CHARGE_HEIGHT = 13;
const COUNT_HEIGHT = 19;
const STUB = 12;
const SWATCH = 12;
/** Cells shrink from their usual width to keep the rows within `COMFORTABLE_WIDTH`, down to the least. */
const CELL = { least: 1, counted: 14, legible: 19, usual: 44, most: 72 };
const MOST_COUNTED_POSITIONS = 400;
const COMFORTABLE_WIDTH = 1000;
/** Past this many kinds of work, their counts would dwarf the roster. */
const MOST_COUNTED = 40;
const MONDAY = /^mo(?:n|nday|ntag)?(?!\p{L})/iu;
const CHARGE_INK = "#b3001b";
const SMALL = { "font-size": 11 };
/** Keeps a number legible on a week's line. */
const HALO = { stroke: "#ffffff", "stroke-width": 2, "paint-order": "stroke" };
const CENTRED = { "text-anchor": "middle" };

/** An SVG document, in which the user's names are only ever text. It keeps to `width` if the roster can. */
export function drawRoster(roster: Roster, { width }: { readonly width?: number } = {}): string {
  return new Drawing(roster, width).document();
}

/** The positions, from 0 and without it, at which a week starts. None if the positions do not look like days. */
export function weekStarts({ positions, positionTitle }: Roster): number[] {
  const where = (isStart: (name: string, position: number) => boolean): number[] =>
    positions.flatMap((name, position) => (position > 0 && isStart(name, position) ? position : []));
  const outerOf = (name: string): string => name.split(JOINT)[0];
  if (positionTitle.includes(JOINT)) return where((name, at) => outerOf(name) !== outerOf(positions[at - 1]));
  if (positions.some((name) => MONDAY.test(name))) return where((name) => MONDAY.test(name));
  const isDays =
    /day|date/i.test(positionTitle) ||
    (!/hour|period|time|slot|minute|week|month/i.test(positionTitle) &&
      (positions.length % 7 === 0 || positions.length <= MOST_COUNTED_POSITIONS));
  // A history may stand in front of day 1.
  const first = Math.max(0, positions.indexOf("1")) % 7;
  return where((_, position) => isDays && position % 7 === first);
}

class Drawing {
  /** By row and position, the shifts that are worked. */
  private readonly worked: readonly (readonly (readonly string[])[])[];
  private readonly work: readonly string[];
  private readonly cell: number;
  private readonly left: number;
  private readonly right: number;
  private readonly blockHeight: number;
  private readonly rowHeight: number;
  private readonly rowsBottom: number;

  constructor(
    private readonly roster: Roster,
    width: number | undefined,
  ) {
    const texts = [...new Set(roster.cells.flat())];
    const workIn = new Map(
      texts.map((cell) => [cell, shiftsIn(roster, cell).filter((shift) => !roster.daysOff.includes(shift))]),
    );
    this.worked = roster.cells.map((cells) => cells.map((cell) => workIn.get(cell)!));
    const used = new Set([...workIn.values()].flat());
    const work = roster.shifts.filter((shift) => used.has(shift));
    this.work = work.length <= MOST_COUNTED ? work : [];
    const { length } = roster.positions;
    const labels = [...roster.rows.map(widthOf), ...this.work.map((shift) => widthOf(shift) + SWATCH + 6)];
    this.left = Math.ceil(MARGIN + largest(labels) + 10);
    const margins = this.totalColumns().reduce((sum, column) => sum + column.width, this.left + 10 + MARGIN);
    const comfortable = Math.floor(COMFORTABLE_WIDTH / length);
    const fitting =
      width === undefined
        ? comfortable
        : Math.max(Math.floor((width - margins) / length), Math.min(comfortable, CELL.legible));
    const roomy = Math.min(CELL.most, Math.max(CELL.usual, Math.ceil(largest(work.map(widthOf))) + 8));
    // A year of days still shows its counts, but a year of hours need not.
    this.cell = Math.max(
      length <= MOST_COUNTED_POSITIONS && roster.rows.length > 1 ? CELL.counted : CELL.least,
      Math.min(roomy, fitting),
    );
    this.right = this.left + length * this.cell;
    const fullest = largest([...workIn.values()].map(({ length }) => length));
    this.blockHeight = Math.max(BLOCK_HEIGHT, Math.min(fullest, MOST_BANDS) * BAND_HEIGHT);
    this.rowHeight = this.blockHeight + ROW_GAP + (roster.charges.length > 0 ? CHARGE_HEIGHT : 0);
    this.rowsBottom = this.topOf(roster.rows.length);
  }

  document(): string {
    const totals = this.totals();
    const countsBottom = this.rowsBottom + 6 + this.work.length * COUNT_HEIGHT;
    const cost = this.roster.charges.reduce((sum, charge) => sum + charge.cost, 0);
    const note = this.roster.charges.length > 0 ? `Underlined stretches pay a price, ${cost} in all.` : "";
    const width = Math.ceil(Math.max(totals.right, this.left + widthOf(note)) + MARGIN);
    const height = countsBottom + (note ? COUNT_HEIGHT + 4 : 0) + MARGIN;
    const shapes = [
      element("rect", { width, height, fill: "#ffffff" }),
      group("weeks", this.weeks(this.showsCounts ? countsBottom : this.rowsBottom)),
      group("axis", this.axis()),
      ...this.roster.rows.map((_, row) => group("row", this.row(row))),
      group("counts", this.counts()),
      group("totals", totals.shapes),
      group("charges", this.charges()),
      note && text(note, this.left, countsBottom + COUNT_HEIGHT / 2 + 4, { fill: CHARGE_INK, ...SMALL }),
    ];
    const size = { width, height, viewBox: `0 0 ${width} ${height}` };
    const style = { "font-family": FONT, "font-size": FONT_SIZE, fill: INK };
    const body = `\n${shapes.filter(Boolean).join("\n")}\n`;
    return `${element("svg", { xmlns: "http://www.w3.org/2000/svg", ...size, ...style }, body)}\n`;
  }

  private get showsCounts(): boolean {
    return this.roster.rows.length > 1 && this.cell >= CELL.counted;
  }

  private topOf(row: number): number {
    return MARGIN + AXIS_HEIGHT + row * this.rowHeight;
  }

  private xOf(position: number): number {
    return this.left + position * this.cell;
  }

  /** As many of the positions' names as fit. Where weeks are marked, a weekday goes without its week. */
  private axis(): string[] {
    const names = this.roster.positions.map((name) => name.split(JOINT).at(-1)!);
    const needed = (largest(names.map(widthOf)) + 3) / this.cell;
    const hasWeeks = weekStarts(this.roster).length > 0;
    const steps = hasWeeks ? [1, 7, 14, 28] : [1, 2, 5, 10, 20, 50, 100];
    const step = steps.find((candidate) => candidate >= needed) ?? Math.ceil(needed);
    const style = { ...SMALL, fill: MUTED_INK };
    return names.flatMap((name, position) => {
      if (hasWeeks && step > 1) {
        return position % step === 0 ? text(name, this.xOf(position) + 4, MARGIN + 9, style) : [];
      }
      const isNamed = (position + 1) % step === 0;
      return isNamed ? text(name, this.xOf(position + 0.5), MARGIN + 9, { ...CENTRED, ...style }) : [];
    });
  }

  private row(row: number): string[] {
    const { rows, positions } = this.roster;
    const [top, cells] = [this.topOf(row), this.roster.cells[row]];
    const gap = this.cell >= 6 ? 1 : 0;
    const shapes = [text(rows[row], this.left - 10, top + this.blockHeight / 2, { "text-anchor": "end" })];
    for (let first = 0, end = 1; first < cells.length; first = end++) {
      while (cells[end] === cells[first]) end++;
      const [x, width] = [this.xOf(first) + gap, (end - first) * this.cell - 2 * gap];
      const title = element("title", {}, escaped(`${cells[first]}: ${end - first} from position ${positions[first]}`));
      const worked = this.worked[row][first];
      const bands = worked.length > 0 ? worked : [cells[first]];
      const height = this.blockHeight / bands.length;
      bands.forEach((shift, band) => {
        const { fill, ink } = colourOfShift(this.roster, shift);
        const y = top + band * height;
        shapes.push(element("rect", { x, y, width, height, rx: 4 * gap, fill }, title));
        const label = worked.length > 0 && height >= BAND_HEIGHT && this.label(shift, end - first, width - 4);
        if (label) shapes.push(text(label, x + width / 2, y + height / 2, { ...CENTRED, fill: ink }));
      });
    }
    return shapes;
  }

  /** The name and span, the name, or the letters that tell it from the other shifts: the first that fits. */
  private label(shift: string, span: number, width: number): string | undefined {
    const letters = Number.isNaN(Number(shift)) ? [...shift] : [];
    const starts = letters.map((_, count) => letters.slice(0, count + 1).join(""));
    const own = starts.find((start) => !this.work.some((other) => other !== shift && other.startsWith(start)));
    const labels = [...(span > 1 ? [`${shift} ×${span}`] : []), shift, own ?? shift];
    return labels.find((label) => widthOf(label) <= width);
  }

  /** A line for each shift, which is also the key to its colour. */
  private counts(): string[] {
    return this.work.flatMap((shift, line) => {
      const y = this.rowsBottom + 6 + (line + 0.5) * COUNT_HEIGHT;
      const { fill } = colourOfShift(this.roster, shift);
      const swatch = { x: this.left - 10 - SWATCH, y: y - SWATCH / 2, width: SWATCH, height: SWATCH, rx: 3, fill };
      const counts = (this.showsCounts ? this.roster.positions : []).map((_, position) => {
        const count = this.worked.filter((cells) => cells[position].includes(shift)).length;
        return text(String(count), this.xOf(position + 0.5), y, { ...CENTRED, ...SMALL, fill: inkOf(count) });
      });
      return [
        text(shift, swatch.x - 6, y, { "text-anchor": "end", fill: MUTED_INK }),
        element("rect", swatch),
        ...counts,
      ];
    });
  }

  /** A column for each shift, and one for all work. */
  private totalColumns(): { title: string; width: number; counts: (shift: string) => boolean }[] {
    const { daysOff, positions } = this.roster;
    const columns = this.work.map((shift) => ({ title: shift, counts: (other: string) => other === shift }));
    if (this.work.length !== 1 && daysOff.length > 0) {
      columns.push({ title: "Total", counts: () => true });
    }
    return columns.map((column) => ({
      ...column,
      width: Math.max(widthOf(column.title), widthOf(String(positions.length))) + 10,
    }));
  }

  private totals(): { shapes: string[]; right: number } {
    let right = this.right + 10;
    const shapes = this.totalColumns().flatMap(({ title, width, counts }) => {
      const x = (right += width) - width / 2;
      const totals = this.worked.map((cells, row) => {
        const count = cells.flat().filter(counts).length;
        return text(String(count), x, this.topOf(row) + this.blockHeight / 2, { ...CENTRED, fill: inkOf(count) });
      });
      return [text(title, x, MARGIN + 9, { ...CENTRED, fill: MUTED_INK }), ...totals];
    });
    return { shapes, right };
  }

  private weeks(bottom: number): string[] {
    return weekStarts(this.roster).map((position) =>
      element("path", { d: `M${this.xOf(position)} ${MARGIN}V${bottom}`, stroke: INK, "stroke-width": 1.5 }),
    );
  }

  /** Charges on the very same stretch are drawn as one. */
  private charges(): string[] {
    const merged = new Map<string, Roster["charges"][number]>();
    for (const charge of this.roster.charges) {
      const key = [charge.row, charge.position, charge.span].join();
      merged.set(key, { ...charge, cost: charge.cost + (merged.get(key)?.cost ?? 0) });
    }
    return [...merged.values()].flatMap(({ row, position, span, cost }) => {
      const [x, y, width] = [
        // A stretch that ended just before the first position has no span here, and is marked in front of the row.
        this.xOf(position) + (span > 0 ? 2 : -STUB),
        this.topOf(row) + this.blockHeight + 2,
        span > 0 ? Math.max(1, span * this.cell - 4) : STUB,
      ];
      const title = element("title", {}, cost === 0 ? "Part of a stretch that pays" : `This stretch pays ${cost}`);
      const line = element("rect", { x, y, width, height: 2.5, fill: CHARGE_INK }, title);
      const fits = cost !== 0 && 0.8 * widthOf(String(cost)) <= width + 4;
      return fits
        ? [line, text(String(cost), x + width / 2, y + 7, { ...CENTRED, ...HALO, "font-size": 10, fill: CHARGE_INK })]
        : [line];
    });
  }
}

function group(name: string, shapes: readonly string[]): string {
  return shapes.length > 0 ? element("g", { class: name }, `\n${shapes.join("\n")}\n`) : "";
}

function inkOf(count: number): string | undefined {
  return count === 0 ? "#b3b3b3" : undefined;
}

function largest(numbers: readonly number[]): number {
  return numbers.reduce((most, number) => Math.max(most, number), 0);
}
