import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { instanceLabel } from "../results/record.js";
import { column, type Comparison, type Row } from "../scoring/comparison.js";
import { chargedTime, isAnswered, isSolved, type JudgedRun } from "../scoring/outcome.js";
import { Markup } from "./markup.js";
import { seconds } from "./wording.js";

// Okabe and Ito's colours, which colour-blind readers can tell apart, with a darker yellow for thin lines.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333", "#998f00"];
const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star", "wye"] as const;

interface Point {
  readonly time: number;
  readonly value: number;
  readonly title: string;
}

/** A step line that runs on to `end`, for the entrant with this index. */
interface Curve {
  readonly entrant: number;
  readonly points: readonly Point[];
  readonly end: number;
}

/** The line and symbol of an entrant, for a legend. */
export function swatch(entrant: number): Markup {
  const { colour, symbol, className } = styleOf(entrant);
  return draw({
    width: 26,
    height: 12,
    margin: 0,
    marks: [
      Plot.frame({ anchor: "top", dy: 6, stroke: colour, strokeWidth: 2, className }),
      Plot.dot([0], { frameAnchor: "middle", fill: colour, symbol, r: 4, className }),
    ],
  });
}

/** How many instances each entrant solves within a given time. */
export function cactusPlot({ entrants, rows, runs }: Comparison): Markup {
  const { timeLimit } = runs[0].settings;
  const curves = entrants.map((entrant, index) => {
    const solved = column(rows, entrant).filter(isSolved);
    solved.sort((first, second) => chargedTime(first) - chargedTime(second));
    const points = solved.map((run, rank) => ({
      time: chargedTime(run),
      value: rank + 1,
      title: `${entrant.name}\n${instanceLabel(run.instance)}: ${seconds(chargedTime(run))}`,
    }));
    return { entrant: index, points, end: timeLimit };
  });
  const middle = (entrants.length - 1) / 2;
  const nudge = Math.min(2, 100 / (rows.length * entrants.length));
  return draw({
    width: 1040,
    height: 380,
    ...FRAME,
    ariaLabel: "Instances solved within a given time",
    x: timeAxis(curves, timeLimit),
    y: { label: "instances solved", domain: [0, rows.length], interval: 1, ticks: 8, tickFormat: "d", grid: true },
    // Counts often tie, so each curve is nudged by a pixel or two to keep them all in sight.
    marks: curves.flatMap((curve) => curveMarks(curve, curve.points, nudge * (curve.entrant - middle))),
  });
}

/** Each entrant's objective over time on one instance, or nothing where no run has one. */
export function objectivePlot({ entrants }: Comparison, { instance, cells }: Row): Markup | undefined {
  const runs = entrants.map(({ name }) => cells.get(name));
  const curves = runs.flatMap((run, index) => (run?.objectives.length && isAnswered(run) ? curveOf(run, index) : []));
  if (curves.length === 0) return undefined;
  const reference = instance.reference === undefined ? [] : [instance.reference];
  const values = [...reference, ...curves.flatMap(({ points }) => points.map(({ value }) => value))];
  const [least, greatest] = extent(values);
  const isWide = least > 0 && greatest > 10 * least;
  return draw({
    width: 510,
    height: 270,
    ...FRAME,
    ariaLabel: `Objective over time on ${instanceLabel(instance)}`,
    x: timeAxis(curves, [...cells.values()][0].settings.timeLimit),
    y: { label: "objective", type: isWide ? "log" : "linear", ticks: 5, inset: 8, grid: true },
    marks: [
      Plot.ruleY(reference, { stroke: "#666", strokeDasharray: "4 4" }),
      ...curves.flatMap((curve) => curveMarks(curve, curve.points.slice(-1))),
    ],
  });
}

const FRAME: Plot.PlotOptions = {
  marginTop: 30,
  marginLeft: 56,
  marginBottom: 42,
};

function curveOf(run: JudgedRun, entrant: number): Curve {
  const points = run.objectives.map(([time, value]) => ({
    time: Math.min(time, run.settings.timeLimit),
    value,
    title: `${run.entrant.name}\n${value} at ${seconds(time)}`,
  }));
  return { entrant, points, end: chargedTime(run) };
}

function curveMarks({ entrant, points, end }: Curve, marked: readonly Point[], dy = 0): Plot.Markish[] {
  const last = points.at(-1);
  if (!last) return [];
  const { colour, symbol, className } = styleOf(entrant);
  const place = { x: (point: Point) => point.time / 1000, y: "value", dy, className };
  return [
    Plot.line([...points, { ...last, time: end }], { ...place, curve: "step-after", stroke: colour, strokeWidth: 2 }),
    Plot.dot(marked, { ...place, fill: colour, symbol, r: 4, title: "title" }),
  ];
}

function timeAxis(curves: readonly Curve[], timeLimit: number): Plot.ScaleOptions {
  const earliest = Math.max(1, Math.min(timeLimit / 10, ...curves.flatMap(({ points }) => points.at(0)?.time ?? [])));
  const domain = [(0.8 * earliest) / 1000, timeLimit / 1000];
  const decades = Array.from({ length: 10 }, (_, index) => index - 3);
  const ticks = decades.flatMap((decade) => [1, 2, 5].map((digit) => Number(`${digit}e${decade}`)));
  return {
    label: "seconds, compiling included",
    type: "log",
    domain,
    ticks: ticks.filter((tick) => domain[0] <= tick && tick <= domain[1]),
    tickFormat: String,
    grid: true,
  };
}

function extent(values: readonly number[]): [number, number] {
  const sorted = values.toSorted((first, second) => first - second);
  return [sorted[0], sorted[sorted.length - 1]];
}

export function styleOf(entrant: number): { colour: string; symbol: Plot.SymbolName; className: string } {
  return {
    colour: COLOURS[entrant % COLOURS.length],
    symbol: SYMBOLS[entrant % SYMBOLS.length],
    className: `entrant-${entrant}`,
  };
}

/** Plots are drawn here, not in the reader's browser, so that the page needs no script. */
function draw(options: Plot.PlotOptions): Markup {
  const { document } = parseHTML("<html></html>");
  return new Markup(Plot.plot({ ...options, document }).outerHTML);
}
