import type { Random } from "../../support/random.js";

/** The first neighbourhoods free about this many cells. */
const FIRST_SIZE = 28;
const GROWTH = 1.03;
/** The chance of a shape being picked whatever it has gained, and how much of its record each round keeps. */
const EXPLORATION = 0.3;
const MEMORY = 0.9;

/** A kind of neighbourhood: a window of positions in some of the rows. */
export class Shape {
  private gain = 1;
  private effort = 1;

  /** `rows` adapts within `fewestRows..mostRows`, and a fraction of it stands for a chance. */
  constructor(
    readonly window: number,
    public rows: number,
    private readonly fewestRows: number,
    private readonly mostRows: number,
  ) {}

  get yield(): number {
    return this.gain / this.effort;
  }

  /** Keeps the size at which half the neighbourhoods are searched to the end. */
  resize(wasExhausted: boolean): void {
    this.rows = Math.max(
      this.fewestRows,
      Math.min(this.mostRows, wasExhausted ? this.rows * GROWTH : this.rows / GROWTH),
    );
  }

  /** The root damps the large early gains. */
  reward(gain: number, effort: number): void {
    this.gain = MEMORY * this.gain + Math.sqrt(gain) + 0.1;
    this.effort = MEMORY * this.effort + effort;
  }
}

/** Whole rows, then windows of half the width, a quarter, and so on. */
export function adaptiveShapes(rows: number, width: number): Shape[] {
  const windows = [width];
  while (windows[windows.length - 1] > 4) windows.push(Math.ceil(windows[windows.length - 1] / 2));
  return windows.map((window) => new Shape(window, Math.max(1, Math.min(rows, FIRST_SIZE / window)), 1, rows));
}

/** Picks a shape with a chance that follows its recent gain per effort. */
export function pickShape(shapes: readonly Shape[], random: Random): Shape {
  if (random.fraction() < EXPLORATION) return shapes[random.below(shapes.length)];
  let remaining = random.fraction() * shapes.reduce((total, shape) => total + shape.yield, 0);
  return shapes.find((shape) => (remaining -= shape.yield) <= 0) ?? shapes[0];
}
