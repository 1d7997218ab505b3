import { Inequality } from "../../constraints/linear/inequality.js";
import type { Engine } from "../../engine/engine.js";
import { type Literal, NO_LITERAL, variableOf } from "../../engine/literal.js";
import { IntegerList } from "../../support/integer-list.js";
import { membersOf } from "../../support/integer-set.js";
import type { Random } from "../../support/random.js";
import type { Grid } from "../decisions.js";
import type { Brancher } from "./brancher.js";

/** Random scores make runs differ. They stay below this, and below what one unit of a typical quota is worth. */
const MOST_NOISE = 0.05;
/** A hint's weight against the logarithms of the quotas' shares. */
const HINT_WEIGHT = 0.5;

/** The enforced sums over literals among the engine's propagators so far. */
export function quotasOf(engine: Engine): Inequality[] {
  return engine.propagators.filter(
    (propagator): propagator is Inequality => propagator instanceof Inequality && propagator.isQuota(),
  );
}

/**
 * Goes along the sequences and gives each position the value that is most behind its quotas: the one that draws on
 * the sums with the largest share of their slack left, and spares those with the smallest. What remains to be
 * planned then stays as balanced as the whole.
 */
export class Sweep implements Brancher {
  /** Rows, their cells, the cells' value literals and the literals' links: each level holds ranges of the next. */
  private readonly firstCell = new IntegerList();
  private readonly firstLiteral = new IntegerList();
  private readonly literals = new IntegerList();
  private readonly firstLink = new IntegerList();
  /** Twice the index of a quota, plus one if it is the literal's negation that draws on it. */
  private readonly links = new IntegerList();
  private readonly rootSlacks: Float64Array;
  private readonly cursor: number;
  private readonly noise: number;
  private first = 0;
  private count = 0;
  private offset = 0;
  /** While set, this has a say in each value too: it gives a literal a score from −1 to 1. */
  hint: ((literal: Literal) => number) | undefined = undefined;

  constructor(
    private readonly engine: Engine,
    grid: Grid,
    private readonly quotas: readonly Inequality[],
    private readonly random: Random,
  ) {
    this.cursor = engine.words.allocate(1);
    this.rootSlacks = Float64Array.from(quotas, (quota) => quota.slack());
    const linksOf = new Map<number, number[]>();
    quotas.forEach((quota, index) => {
      for (const literal of quota.literals) {
        if (!linksOf.has(variableOf(literal))) linksOf.set(variableOf(literal), []);
        linksOf.get(variableOf(literal))?.push(2 * index + (literal & 1));
      }
    });
    for (const row of grid.rows) {
      this.firstCell.push(this.firstLiteral.length);
      for (const { variable } of row.filter((cell) => cell.variable.isSmall)) {
        this.firstLiteral.push(this.literals.length);
        for (const literal of membersOf(variable.domain).map((value) => variable.equals(value))) {
          this.literals.push(literal);
          this.firstLink.push(this.links.length);
          for (const link of linksOf.get(variableOf(literal)) ?? []) this.links.push(link ^ (literal & 1));
        }
      }
    }
    this.firstCell.push(this.firstLiteral.length);
    this.firstLiteral.push(this.literals.length);
    this.firstLink.push(this.links.length);
    const units = this.links.toArray().reduce((total, link) => total + 1 / (this.rootSlacks[link >> 1] + 1), 0);
    this.noise = Math.min(MOST_NOISE, units / Math.max(1, this.links.length));
  }

  get rowCount(): number {
    return this.firstCell.length - 1;
  }

  /** Whether any quota bears on the sequences. */
  get isGuided(): boolean {
    return this.links.length > 0;
  }

  /** Starts a sweep over some rows, from their first cell or from a random one and round. */
  begin(firstRow: number, rows: number, anywhere: boolean): void {
    this.first = this.firstCell.items[firstRow];
    this.count = this.firstCell.items[firstRow + rows] - this.first;
    this.offset = anywhere ? this.random.below(this.count) : 0;
    this.engine.words.set(this.cursor, 0);
  }

  next(): Literal {
    const { words } = this.engine;
    for (let step = words.values[this.cursor]; step < this.count; step++) {
      const literal = this.bestValue(this.first + ((step + this.offset) % this.count));
      if (literal === NO_LITERAL) continue;
      words.set(this.cursor, step);
      return literal;
    }
    words.set(this.cursor, this.count);
    return NO_LITERAL;
  }

  private bestValue(cell: number): Literal {
    let best = NO_LITERAL;
    let bestScore = -Infinity;
    for (let slot = this.firstLiteral.items[cell]; slot < this.firstLiteral.items[cell + 1]; slot++) {
      if (!this.engine.isOpen(this.literals.items[slot])) continue;
      const score = this.score(slot) + this.noise * this.random.fraction();
      if (score <= bestScore) continue;
      bestScore = score;
      best = this.literals.items[slot];
    }
    return best;
  }

  private score(slot: number): number {
    let score = this.hint ? HINT_WEIGHT * this.hint(this.literals.items[slot]) : 0;
    for (let index = this.firstLink.items[slot]; index < this.firstLink.items[slot + 1]; index++) {
      const link = this.links.items[index];
      const share = Math.log((this.quotas[link >> 1].slack() + 1) / (this.rootSlacks[link >> 1] + 1));
      score += (link & 1) === 0 ? share : -share;
    }
    return score;
  }
}
