import { grown } from "../support/grow.js";
import { IntegerList } from "../support/integer-list.js";
import { Clause } from "./clauses.js";
import type { Engine } from "./engine.js";
import { type Literal, positive } from "./literal.js";
import { Reason } from "./reason.js";
import { Reduction } from "./reduction.js";
import { Shaving } from "./shaving.js";

const enum Seen {
  No,
  /** In the conflict, or implied by the literals of the clause. */
  Yes,
  /** Known not to be implied by them. */
  Independent,
}

const enum Limit {
  MinimisationDepth = 24,
}

/** Learns the first-UIP clause of a conflict, minimises it recursively (Sörensson and Biere, 2009) and backjumps. */
export class Analysis {
  conflicts = 0;
  backjumps = 0;
  /** The last clause learnt, and the number of levels that it spans. */
  readonly learnt = new IntegerList();
  glue = 0;
  readonly reduction: Reduction;
  readonly shaving: Shaving;
  private seen = new Uint8Array(0);
  private readonly touched = new IntegerList();
  /** How many of the touched variables took part in the resolution; minimisation touched the rest. */
  private resolvedCount = 0;
  /** A stack of explanations. */
  private readonly antecedents = new IntegerList();
  /** For each level, the last `stamp` at which it was counted. */
  private levelStamps = new Int32Array(64);
  private stamp = 0;

  constructor(private readonly engine: Engine) {
    this.reduction = new Reduction(engine.clauses, engine.trail, engine.tuning);
    this.shaving = new Shaving(engine);
  }

  /** Whether the last clause learnt holds everywhere. */
  get isGlobal(): boolean {
    return this.engine.factLevel === 0;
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
    if (this.levelStamps.length <= trail.level) this.levelStamps = grown(this.levelStamps, trail.level + 1);

    this.resolve();
    this.countLevels(learnt.items, 0, learnt.length);
    this.minimise();
    this.glue = this.countLevels(learnt.items, 0, learnt.length);
    for (let index = 0; index < learnt.length; index++) engine.bounds.keep(learnt.items[index]);
    const level = Math.max(floor, this.watchDeepest());
    if (this.shaving.onLearnt(learnt.items[0], level)) this.keepResolved();
    this.bumpAndForget();

    if (level < trail.level - 1) this.backjumps++;
    engine.backtrack(level);
    if (this.isGlobal) this.reduction.onConflict();
    this.assert();
  }

  private resolve(): void {
    const { engine, learnt, antecedents, seen } = this;
    const { trail } = engine;
    learnt.length = 0;
    learnt.push(0);
    let pending = this.absorb(engine.conflict);
    for (let position = trail.length - 1; ; position--) {
      const literal = trail.literals[position];
      if (seen[literal >> 1] === Seen.No) continue;
      if (--pending === 0) {
        learnt.items[0] = literal ^ 1;
        return;
      }
      if (trail.reasonOf(literal) === Reason.Clause) this.refresh(trail.detailOf(literal));
      antecedents.length = 0;
      engine.explain(literal, antecedents);
      pending += this.absorb(antecedents);
    }
  }

  /** Marks true literals, and puts those of earlier levels in the clause. Gives the number of the others. */
  private absorb(literals: IntegerList): number {
    const { seen } = this;
    const { trail } = this.engine;
    let current = 0;
    for (let index = 0; index < literals.length; index++) {
      const literal = literals.items[index];
      if (seen[literal >> 1] !== Seen.No) continue;
      const level = trail.levelOf(literal);
      if (level <= this.engine.factLevel) continue;
      seen[literal >> 1] = Seen.Yes;
      this.touched.push(literal >> 1);
      if (level === trail.level) current++;
      else this.learnt.push(literal ^ 1);
    }
    return current;
  }

  /** Notes the use of a learnt clause, and lowers its glue if it now spans fewer levels. */
  private refresh(clause: number): void {
    const { arena } = this.engine.clauses;
    const glue = arena[clause + Clause.Glue];
    if (glue <= this.engine.tuning.coreGlue) return;
    arena[clause + Clause.LastUse] = this.reduction.clock;
    const levels = this.countLevels(arena, clause + Clause.Literals, arena[clause + Clause.Length]);
    if (levels < glue) arena[clause + Clause.Glue] = levels;
  }

  /** Also stamps those levels. */
  private countLevels(literals: Int32Array, first: number, length: number): number {
    const { levelStamps } = this;
    const { trail } = this.engine;
    const stamp = (this.stamp = (this.stamp + 1) | 0);
    let levels = 0;
    for (let slot = first; slot < first + length; slot++) {
      const level = trail.levelOf(literals[slot]);
      if (levelStamps[level] !== stamp) levels++;
      levelStamps[level] = stamp;
    }
    return levels;
  }

  private minimise(): void {
    const { learnt } = this;
    this.resolvedCount = this.touched.length;
    this.antecedents.length = 0;
    let kept = 1;
    for (let index = 1; index < learnt.length; index++) {
      const literal = learnt.items[index];
      if (!this.isImplied(literal ^ 1, 0)) learnt.items[kept++] = literal;
    }
    learnt.length = kept;
  }

  /** Whether the other literals of the clause imply this true literal. */
  private isImplied(literal: Literal, depth: number): boolean {
    const { engine, antecedents, seen } = this;
    const { trail } = engine;
    if (depth > Limit.MinimisationDepth || trail.reasonOf(literal) === Reason.None) return false;
    const first = antecedents.length;
    engine.explain(literal, antecedents);
    const stop = antecedents.length;
    let implied = true;
    for (let slot = first; slot < stop && implied; slot++) {
      const antecedent = antecedents.items[slot];
      const variable = antecedent >> 1;
      if (seen[variable] === Seen.No) {
        const level = trail.levelOf(antecedent);
        if (level <= this.engine.factLevel) continue;
        const follows = this.levelStamps[level] === this.stamp && this.isImplied(antecedent, depth + 1);
        seen[variable] = follows ? Seen.Yes : Seen.Independent;
        this.touched.push(variable);
      }
      implied = seen[variable] === Seen.Yes;
    }
    antecedents.length = first;
    return implied;
  }

  /** Lets shaving decide on the bounds that took part in the conflict. */
  private keepResolved(): void {
    for (let index = 0; index < this.resolvedCount; index++)
      this.engine.bounds.keep(positive(this.touched.items[index]));
  }

  private bumpAndForget(): void {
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

  private assert(): void {
    const { clauses, trail } = this.engine;
    const { items, length } = this.learnt;
    if (length === 1) {
      trail.assign(items[0], Reason.Listed, -1);
    } else if (length === 2 && this.isGlobal) {
      clauses.addBinary(items[0], items[1]);
      trail.assign(items[0], Reason.Literal, items[1] ^ 1);
    } else {
      trail.assign(items[0], Reason.Clause, clauses.add(items, length, this.glue, this.reduction.clock));
    }
  }
}
