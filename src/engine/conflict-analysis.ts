import { filled, grown, IntegerList } from "../support/arrays.js";
import { ClauseDeletion } from "./clause-deletion.js";
import { Clause } from "./clauses.js";
import type { Engine } from "./engine.js";
import { type BooleanVariable, type Literal, not, positive, TRUE, variableOf } from "./literal.js";
import { Reason } from "./propagator.js";
import { Shaving } from "./shaving.js";

const enum Seen {
  No,
  /** In the conflict, or implied by the literals of the clause. */
  Yes,
  /** Known not to be implied by them. */
  Independent,
}

const NOWHERE = 2 ** 30 - 1;

/** Learns the first-UIP clause of a conflict, minimises it recursively (Sörensson and Biere, 2009) and backjumps. */
export class ConflictAnalysis {
  conflicts = 0;
  backjumps = 0;
  /** The last clause learnt, and the number of levels that it spans. */
  readonly learnt = new IntegerList<Literal>();
  glue = 0;
  readonly deletion: ClauseDeletion;
  readonly shaving: Shaving;
  private seen = new Uint8Array(0);
  private readonly touched = new IntegerList<BooleanVariable>();
  /** How many of the touched variables took part in the resolution; minimisation touched the rest. */
  private resolvedCount = 0;
  /** A stack of explanations. */
  private readonly antecedents = new IntegerList<Literal>();
  /** For each level, the last `stamp` at which it was counted. */
  private levelStamps = new Int32Array(64);
  private stamp = 0;
  /** While minimising: for each level, the first trail position among the literals of the clause, or `NOWHERE`. */
  private earliest = filled<number>(64, NOWHERE);

  constructor(private readonly engine: Engine) {
    this.deletion = new ClauseDeletion(engine.clauses, engine.trail, engine.tuning);
    this.shaving = new Shaving(engine);
  }

  /** Whether the last clause learnt holds everywhere. */
  get isGlobal(): boolean {
    return this.engine.trail.factLevel === 0;
  }

  /** The deepest level among the literals of the current conflict. */
  conflictLevel(): number {
    const { conflict, trail } = this.engine;
    let level = 0;
    for (let index = 0; index < conflict.length; index++) level = Math.max(level, trail.levelOf(conflict.items[index]));
    return level;
  }

  /**
   * Resolves the current conflict and asserts what it learnt, on level `floor` at the lowest. The conflict's level
   * must lie above `floor`.
   */
  learn(floor: number = 0): void {
    const { engine, learnt } = this;
    const { trail } = engine;
    this.conflicts++;
    engine.backtrack(this.conflictLevel());
    if (this.seen.length < engine.variableCount) this.seen = grown(this.seen, engine.variableCount);
    if (this.levelStamps.length <= trail.level) {
      this.levelStamps = grown(this.levelStamps, trail.level + 1);
      this.earliest = filled<number>(this.levelStamps.length, NOWHERE);
    }

    this.resolve();
    this.minimise();
    this.glue = this.countLevels(learnt.items, 0, learnt.length, learnt.length);
    for (let index = 0; index < learnt.length; index++) engine.bounds.keep(learnt.items[index]);
    const level = Math.max(floor, this.watchDeepest());
    if (this.shaving.onLearnt(learnt.items[0], level)) this.keepResolved();
    this.bumpAndClear();

    if (level < trail.level - 1) this.backjumps++;
    engine.backtrack(level);
    if (this.isGlobal) this.deletion.onConflict();
    this.addLearnt();
  }

  /** Replaces literals of the current level by their explanations, latest first, until one is left. */
  private resolve(): void {
    const { engine, learnt, antecedents, seen } = this;
    const { trail } = engine;
    learnt.length = 0;
    // The first place is for the literal that the clause will assert.
    learnt.push(TRUE);
    let pending = this.absorb(engine.conflict);
    for (let position = trail.length - 1; ; position--) {
      const literal = trail.literals[position];
      if (seen[literal >> 1] === Seen.No) continue;
      if (--pending === 0) {
        learnt.items[0] = not(literal);
        return;
      }
      if (trail.reasonOf(literal) === Reason.Clause) this.refresh(trail.detailOf(literal));
      antecedents.length = 0;
      engine.explain(literal, antecedents);
      pending += this.absorb(antecedents);
    }
  }

  /** Marks true literals, and puts those of earlier levels in the clause. Gives the number of the others. */
  private absorb(literals: IntegerList<Literal>): number {
    const { seen } = this;
    const { trail } = this.engine;
    let current = 0;
    for (let index = 0; index < literals.length; index++) {
      const literal = literals.items[index];
      if (seen[literal >> 1] !== Seen.No) continue;
      const level = trail.levelOf(literal);
      if (level <= trail.factLevel) continue;
      seen[literal >> 1] = Seen.Yes;
      this.touched.push(variableOf(literal));
      if (level === trail.level) current++;
      else this.learnt.push(not(literal));
    }
    return current;
  }

  /** Notes the use of a learnt clause, and lowers its glue if it now spans fewer levels. */
  private refresh(clause: number): void {
    const { arena } = this.engine.clauses;
    const glue = arena[clause + Clause.Glue];
    if (glue <= this.engine.tuning.coreGlue) return;
    arena[clause + Clause.LastUse] = this.deletion.clock;
    arena[clause + Clause.Glue] = this.countLevels(
      arena,
      clause + Clause.Literals,
      arena[clause + Clause.Length],
      glue,
    );
  }

  /** The number of levels among some literals, or `most` if that is less. */
  private countLevels(literals: Int32Array, first: number, length: number, most: number): number {
    const { levelStamps } = this;
    const { trail } = this.engine;
    const stamp = (this.stamp = (this.stamp + 1) | 0);
    let levels = 0;
    for (let slot = first; slot < first + length && levels < most; slot++) {
      const level = trail.levelOf(literals[slot] as Literal);
      if (levelStamps[level] !== stamp) levels++;
      levelStamps[level] = stamp;
    }
    return levels;
  }

  /** Drops each literal that the others imply. */
  private minimise(): void {
    const { learnt, earliest } = this;
    const { items, length } = learnt;
    const { trail, tuning } = this.engine;
    this.resolvedCount = this.touched.length;
    this.antecedents.length = 0;
    for (let index = 1; index < length; index++) {
      const level = trail.levelOf(items[index]);
      earliest[level] = Math.min(earliest[level], trail.positionOf(items[index]));
    }
    let kept = 1;
    for (let index = 1; index < length; index++) {
      if (!this.isImplied(not(items[index]), tuning.minimisationDepth)) items[kept++] = items[index];
    }
    learnt.length = kept;
    // The earliest literal of each level is always kept.
    for (let index = 1; index < kept; index++) earliest[trail.levelOf(items[index])] = NOWHERE;
  }

  /** Whether the other literals of the clause imply this true literal, through at most `depth` reasons in a row. */
  private isImplied(literal: Literal, depth: number): boolean {
    const { engine, antecedents } = this;
    const { trail } = engine;
    // Its reasons lead back to the decision of its level, unless a literal of the clause stands in between.
    if (depth === 0 || trail.positionOf(literal) <= this.earliest[trail.levelOf(literal)]) return false;
    const reason = trail.reasonOf(literal);
    if (reason === Reason.None) return false;
    if (reason === Reason.Literal) return this.isCovered(trail.detailOf(literal) as Literal, depth);
    const first = antecedents.length;
    engine.explain(literal, antecedents);
    const stop = antecedents.length;
    let slot = first;
    while (slot < stop && this.isCovered(antecedents.items[slot], depth)) slot++;
    antecedents.length = first;
    return slot === stop;
  }

  /** Whether an antecedent is a fact, in the clause, or implied by it. */
  private isCovered(antecedent: Literal, depth: number): boolean {
    const { seen } = this;
    const variable = (antecedent >> 1) as BooleanVariable;
    if (seen[variable] !== Seen.No) return seen[variable] === Seen.Yes;
    const { trail } = this.engine;
    const level = trail.levelOf(antecedent);
    if (level <= trail.factLevel) return true;
    const follows = this.isImplied(antecedent, depth - 1);
    seen[variable] = follows ? Seen.Yes : Seen.Independent;
    this.touched.push(variable);
    return follows;
  }

  /** Lets shaving decide on the bounds that took part in the conflict. */
  private keepResolved(): void {
    for (let index = 0; index < this.resolvedCount; index++)
      this.engine.bounds.keep(positive(this.touched.items[index]));
  }

  private bumpAndClear(): void {
    const { touched, seen } = this;
    const { activity } = this.engine;
    const { transient } = this.engine.bounds.literals;
    for (let index = 0; index < touched.length; index++) {
      const variable = touched.items[index];
      seen[variable] = Seen.No;
      if (index < this.resolvedCount && transient[variable] === 0) activity.bump(variable);
    }
    touched.length = 0;
    activity.decay();
  }

  /** Moves the deepest literal after the first into second place, and gives its level. */
  private watchDeepest(): number {
    const { items, length } = this.learnt;
    const { trail } = this.engine;
    if (length === 1) return 0;
    let deepest = 1;
    for (let index = 2; index < length; index++) {
      if (trail.levelOf(items[index]) > trail.levelOf(items[deepest])) deepest = index;
    }
    const literal = items[deepest];
    items[deepest] = items[1];
    items[1] = literal;
    return trail.levelOf(literal);
  }

  /** Stores the clause, and asserts its first literal. */
  private addLearnt(): void {
    const { clauses, trail } = this.engine;
    const { items, length } = this.learnt;
    if (length === 1) {
      trail.assign(items[0], Reason.Listed, -1);
    } else if (length === 2 && this.isGlobal) {
      clauses.addBinary(items[0], items[1]);
      trail.assign(items[0], Reason.Literal, not(items[1]));
    } else {
      trail.assign(items[0], Reason.Clause, clauses.add(items, length, this.glue, this.deletion.clock));
    }
  }
}
