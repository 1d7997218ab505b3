import { type Stretch, stretchesOf } from "../stretch/definition.js";
import { Legend } from "./legend.js";
import { FONT, INK, MUTED_INK } from "./palette.js";
import type { Row } from "./rows.js";
import { element, escaped, FONT_SIZE, text, widthOf } from "./svg.js";

const MARGIN = 16;
const BLOCK_HEIGHT = 28;
const BRACKET_HEIGHT = 20;
const ROW_GAP = 6;
const PADDING = 8;
/** Cells shrink from their usual width to keep the rows within `COMFORTABLE_WIDTH`, down to the least. */
const CELL = { least: 6, usual: 48 };
const COMFORTABLE_WIDTH = 1500;

/** Where position 0 begins, and the width of one position. */
interface Scale {
  readonly left: number;
  readonly cell: number;
}

/** An SVG document with one row for each sequence and one labelled block for each stretch. */
export function drawRoster(rows: readonly Row[]): string {
  const legend = new Legend(rows);
  const labels = rows.map(({ label }, index) => label ?? `sequence ${index + 1}`);
  const length = largest(rows.map(({ names }) => names.length));
  const cell = Math.max(CELL.least, Math.min(CELL.usual, Math.floor(COMFORTABLE_WIDTH / length)));
  const scale = { left: MARGIN + largest(labels.map(widthOf)) + 12, cell };
  const width = Math.max(length * cell, largest(rows.map(({ names }) => largest(names.map(widthOf)))) + 24);

  const groups = [drawAxis(rows, length, scale)];
  let top = MARGIN + 22;
  for (const [index, row] of rows.entries()) {
    const style = { "text-anchor": "end", fill: row.label === undefined ? MUTED_INK : undefined };
    groups.push([text(labels[index], scale.left - 10, top + BLOCK_HEIGHT / 2, style)]);
    groups.push(drawBlocks(row, legend, scale, top));
    top += BLOCK_HEIGHT;
    for (const parts of row.partitions) {
      groups.push(drawBrackets(parts, row.isCyclic, scale, top));
      top += BRACKET_HEIGHT;
    }
    top += ROW_GAP;
  }
  const { shapes, bottom } = legend.draw(scale.left, top + 10, width);
  return documentOf([...groups, shapes].flat(), Math.ceil(scale.left + width + MARGIN), bottom + MARGIN);
}

function documentOf(shapes: readonly string[], width: number, height: number): string {
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const style = { "font-family": FONT, "font-size": FONT_SIZE, fill: INK };
  const body = ["", element("rect", { width, height, fill: "#ffffff" }), ...shapes, ""].join("\n");
  return `${element("svg", { xmlns: "http://www.w3.org/2000/svg", ...size, ...style }, body)}\n`;
}

/** The model's own indices where the rows agree on them, and as many as fit. */
function drawAxis(rows: readonly Row[], length: number, { left, cell }: Scale): string[] {
  const [first, ...others] = rows.flatMap(({ positions }) => (positions ? [positions] : []));
  const agree = first?.length === length && others.every((positions) => positions.join() === first.join());
  const names = agree ? first : Array.from({ length }, (_, position) => String(position + 1));
  const needed = (largest(names.map(widthOf)) + 6) / cell;
  const step = [1, 2, 5, 10, 20, 50].find((candidate) => candidate >= needed) ?? Math.ceil(needed);
  const style = { "text-anchor": "middle", fill: MUTED_INK };
  return names.flatMap((name, position) =>
    (position + 1) % step === 0 ? text(name, left + (position + 0.5) * cell, MARGIN + 8, style) : [],
  );
}

function drawBlocks(row: Row, legend: Legend, scale: Scale, top: number): string[] {
  return piecesOf(row.values, row.isCyclic, scale).flatMap(({ stretch, x, width, isCutLeft, isCutRight }) => {
    const name = row.names[stretch.position];
    const { fill, ink } = legend.colourOf(name);
    const title = element("title", {}, escaped(`${name}: ${stretch.span} from position ${stretch.position + 1}`));
    // A stretch that wraps round comes to a point where it leaves the row, and is notched where it comes back.
    const tip = Math.min(6, width / 2);
    const [right, middle, bottom] = [x + width, top + BLOCK_HEIGHT / 2, top + BLOCK_HEIGHT];
    const outline = [
      `M${x} ${top}H${right}`,
      isCutRight ? `L${right + tip} ${middle}` : "",
      `L${right} ${bottom}H${x}`,
      isCutLeft ? `L${x + tip} ${middle}` : "",
    ];
    const block =
      isCutLeft || isCutRight
        ? element("path", { d: `${outline.join("")}Z`, fill }, title)
        : element("rect", { x, y: top, width, height: BLOCK_HEIGHT, rx: 4, fill }, title);
    const label = fittedLabel(name, stretch.span, width - PADDING);
    return label ? [block, text(label, x + width / 2, middle, { "text-anchor": "middle", fill: ink })] : [block];
  });
}

/** Under each stretch of a part, a bracket with its span. */
function drawBrackets(parts: readonly number[], isCyclic: boolean, scale: Scale, top: number): string[] {
  return piecesOf(parts, isCyclic, scale).flatMap(({ stretch, x, width, isCutLeft, isCutRight }) => {
    if (stretch.value === 0) return [];
    const y = top + 6;
    const d = `M${x} ${isCutLeft ? y : y - 4}V${y}h${width}${isCutRight ? "" : "v-4"}`;
    const bracket = element("path", { d, fill: "none", stroke: MUTED_INK });
    const span = String(stretch.span);
    if (widthOf(span) > width) return [bracket];
    return [bracket, text(span, x + width / 2, y + 8, { "text-anchor": "middle", fill: MUTED_INK, "font-size": 11 })];
  });
}

/** A stretch, or one of its two pieces where it wraps round. */
interface Piece {
  readonly stretch: Stretch;
  readonly x: number;
  readonly width: number;
  readonly isCutLeft: boolean;
  readonly isCutRight: boolean;
}

function piecesOf(values: readonly number[], isCyclic: boolean, { left, cell }: Scale): Piece[] {
  return stretchesOf(values, { shape: isCyclic ? "circuit" : "path", classes: [] }).flatMap((stretch) => {
    const overhang = Math.max(0, stretch.position + stretch.span - values.length);
    const piece = (position: number, span: number, isCutLeft: boolean, isCutRight: boolean): Piece => {
      return { stretch, x: Math.round(left) + position * cell + 1, width: span * cell - 2, isCutLeft, isCutRight };
    };
    if (overhang === 0) return [piece(stretch.position, stretch.span, false, false)];
    return [piece(stretch.position, stretch.span - overhang, false, true), piece(0, overhang, true, false)];
  });
}

/** The name and span, the name, the start of a name that is not a number, or nothing: the first that fits. */
function fittedLabel(name: string, span: number, width: number): string | undefined {
  const letters = Number.isNaN(Number(name)) ? [...name] : [];
  const shortened = letters.map((_, count) => `${letters.slice(0, count + 1).join("")}.`).reverse();
  return [`${name} ×${span}`, name, ...shortened].find((label) => widthOf(label) <= width);
}

function largest(numbers: readonly number[]): number {
  return numbers.reduce((most, number) => Math.max(most, number), 0);
}
