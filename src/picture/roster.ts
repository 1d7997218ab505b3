// Draws a roster: a block for each stretch, the staffing under each day, and the totals beside each row.
import type { Roster } from "../driver/roster.js";
import { colourOfShift, FONT, INK, MUTED_INK } from "./palette.js";
import { element, escaped, FONT_SIZE, text, widthOf } from "./svg.js";

const MARGIN = 16;
const AXIS_HEIGHT = 24;
const BLOCK_HEIGHT = 26;
const ROW_GAP = 4;
/** Under each row of a roster with priced stretches. */
const CHARGE_HEIGHT = 13;
const COUNT_HEIGHT = 19;
const STUB = 12;
const SWATCH = 12;
/** Cells shrink from their usual width to keep the rows within `COMFORTABLE_WIDTH`, down to the least. */
const CELL = { least: 1, counted: 14, legible: 19, usual: 44 };
const MOST_COUNTED_POSITIONS = 400;
const COMFORTABLE_WIDTH = 1000;
/** Past this many kinds of work, their counts would dwarf the roster. */
const MOST_COUNTED = 40;
const CHARGE_INK = "#b3001b";
const SMALL = { "font-size": 11 };
const CENTRED = { "text-anchor": "middle" };

/** An SVG document, in which the user's names are only ever text. It keeps to `width` if the roster can. */
export function drawRoster(roster: Roster, { width }: { readonly width?: number } = {}): string {
  return new Drawing(roster, width).document();
}

/** The positions, from 0 and without it, at which a week starts. None if the positions do not look like days. */
export function weekStarts({ positions, positionTitle }: Roster): number[] {
  const isDays =
    /day|date/i.test(positionTitle) ||
    (positions.length % 7 === 0 && !/hour|period|time|slot|minute/i.test(positionTitle));
  const mondays = positions.flatMap((name, position) => (/^mon/i.test(name) ? position : []));
  const first = Math.max(0, positions.indexOf("1")) % 7;
  const starts =
    mondays.length > 0
      ? mondays
      : positions.flatMap((_, position) => (isDays && position % 7 === first ? position : []));
  return starts.filter((position) => position > 0);
}

class Drawing {
  private readonly work: readonly string[];
  private readonly cell: number;
  private readonly left: number;
  private readonly right: number;
  private readonly rowHeight: number;
  private readonly rowsBottom: number;

  constructor(
    private readonly roster: Roster,
    width: number | undefined,
  ) {
    const used = new Set(roster.cells.flat());
    const work = roster.shifts.filter((shift) => used.has(shift) && !roster.daysOff.includes(shift));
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
    // A year of days still shows its counts, but a year of hours need not.
    this.cell = Math.max(
      length <= MOST_COUNTED_POSITIONS && roster.rows.length > 1 ? CELL.counted : CELL.least,
      Math.min(CELL.usual, fitting),
    );
    this.right = this.left + length * this.cell;
    this.rowHeight = BLOCK_HEIGHT + ROW_GAP + (roster.charges.length > 0 ? CHARGE_HEIGHT : 0);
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
      group("weeks", this.weeks(countsBottom)),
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

  private topOf(row: number): number {
    return MARGIN + AXIS_HEIGHT + row * this.rowHeight;
  }

  private xOf(position: number): number {
    return this.left + position * this.cell;
  }

  /** As many of the positions' names as fit. */
  private axis(): string[] {
    const { positions } = this.roster;
    const needed = (largest(positions.map(widthOf)) + 3) / this.cell;
    const steps = weekStarts(this.roster).length > 0 ? [1, 7, 14, 28] : [1, 2, 5, 10, 20, 50, 100];
    const step = steps.find((candidate) => candidate >= needed) ?? Math.ceil(needed);
    return positions.flatMap((name, position) =>
      (position + (step % 7 === 0 ? 0 : 1)) % step === 0
        ? text(name, this.xOf(position + 0.5), MARGIN + 9, { ...CENTRED, fill: MUTED_INK })
        : [],
    );
  }

  private row(row: number): string[] {
    const { rows, cells, positions, daysOff } = this.roster;
    const [top, shifts] = [this.topOf(row), cells[row]];
    const middle = top + BLOCK_HEIGHT / 2;
    const gap = this.cell >= 6 ? 1 : 0;
    const shapes = [text(rows[row], this.left - 10, middle, { "text-anchor": "end" })];
    for (let first = 0, end = 1; first < shifts.length; first = end++) {
      const shift = shifts[first];
      while (shifts[end] === shift) end++;
      const { fill, ink } = colourOfShift(this.roster, shift);
      const [x, width] = [this.xOf(first) + gap, (end - first) * this.cell - 2 * gap];
      const title = element("title", {}, escaped(`${shift}: ${end - first} from position ${positions[first]}`));
      shapes.push(element("rect", { x, y: top, width, height: BLOCK_HEIGHT, rx: 4 * gap, fill }, title));
      const label = daysOff.includes(shift) ? undefined : fittedLabel(shift, end - first, width - 4);
      if (label) shapes.push(text(label, x + width / 2, middle, { ...CENTRED, fill: ink }));
    }
    return shapes;
  }

  /** A line for each shift, which is also the key to its colour. */
  private counts(): string[] {
    const { positions, cells, rows } = this.roster;
    const showsCounts = rows.length > 1 && this.cell >= CELL.counted;
    return this.work.flatMap((shift, line) => {
      const y = this.rowsBottom + 6 + (line + 0.5) * COUNT_HEIGHT;
      const { fill } = colourOfShift(this.roster, shift);
      const swatch = { x: this.left - 10 - SWATCH, y: y - SWATCH / 2, width: SWATCH, height: SWATCH, rx: 3, fill };
      const counts = (showsCounts ? positions : []).map((_, position) => {
        const count = cells.filter((shifts) => shifts[position] === shift).length;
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
      columns.push({ title: "Total", counts: (shift) => !daysOff.includes(shift) });
    }
    return columns.map((column) => ({
      ...column,
      width: Math.max(widthOf(column.title), widthOf(String(positions.length))) + 8,
    }));
  }

  private totals(): { shapes: string[]; right: number } {
    const { cells } = this.roster;
    let right = this.right + 10;
    const shapes = this.totalColumns().flatMap(({ title, width, counts }) => {
      const x = (right += width) - width / 2;
      const totals = cells.map((shifts, row) => {
        const count = shifts.filter(counts).length;
        return text(String(count), x, this.topOf(row) + BLOCK_HEIGHT / 2, { ...CENTRED, fill: inkOf(count) });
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
        this.topOf(row) + BLOCK_HEIGHT + 2,
        span > 0 ? Math.max(1, span * this.cell - 4) : STUB,
      ];
      const title = element("title", {}, cost === 0 ? "Part of a stretch that pays" : `This stretch pays ${cost}`);
      const line = element("rect", { x, y, width, height: 2.5, fill: CHARGE_INK }, title);
      const fits = cost !== 0 && 0.8 * widthOf(String(cost)) <= width + 4;
      return fits
        ? [line, text(String(cost), x + width / 2, y + 7, { ...CENTRED, "font-size": 10, fill: CHARGE_INK })]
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

/** The name and span, the name, the start of a name that is not a number, or nothing: the first that fits. */
function fittedLabel(name: string, span: number, width: number): string | undefined {
  const letters = Number.isNaN(Number(name)) ? [...name] : [];
  const shortened = letters.map((_, count) => letters.slice(0, count + 1).join("")).reverse();
  return [...(span > 1 ? [`${name} ×${span}`] : []), name, ...shortened].find((label) => widthOf(label) <= width);
}

function largest(numbers: readonly number[]): number {
  return numbers.reduce((most, number) => Math.max(most, number), 0);
}
