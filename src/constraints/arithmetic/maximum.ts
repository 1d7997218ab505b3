import { negated, type View } from "../../engine/bound-literals.js";
import type { DifferenceRule } from "../../engine/differences.js";
import type { Engine } from "../../engine/engine.js";
import { Propagator } from "../../engine/propagator.js";
import { Reason } from "../../engine/reason.js";
import { InputError } from "../../support/input-error.js";
import { type Range, setOfRanges } from "../../support/integer-set.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";

/** A minimum is the maximum of the negated views. */
export type Extremum = "maximum" | "minimum";

export function postExtremum(
  builder: Builder,
  extremum: Extremum,
  operands: readonly IntegerVariable[],
  result: IntegerVariable,
): void {
  if (operands.length === 0) throw new InputError(`an empty array has no ${extremum}`);
  const sign = extremum === "maximum" ? 1 : -1;
  const viewOf = (variable: IntegerVariable): View => (sign > 0 ? variable.view() : negated(variable.view()));
  const floor = operands.reduce(
    (floor, { minimum, maximum }) => Math.max(floor, sign > 0 ? minimum : 0 - maximum),
    -Infinity,
  );
  const contenders = new Set(operands.filter(({ minimum, maximum }) => (sign > 0 ? maximum : -minimum) > floor));
  postMaximum(builder.engine, floor, Array.from(contenders, viewOf), viewOf(result));
}

export function postAbsolute(builder: Builder, operand: IntegerVariable, result: IntegerVariable): void {
  const mirrored = operand.domain.map(([low, high]): Range => [0 - high, 0 - low]);
  result.restrict(setOfRanges([...operand.domain, ...mirrored]));
  const view = operand.view();
  postMaximum(builder.engine, 0, [view, negated(view)], result.view());
}

/** Posts `result = max(floor, operands…)`. */
function postMaximum(engine: Engine, floor: number, operands: readonly View[], result: View): void {
  engine.bounds.setLower(result, floor, Reason.None, 0);
  if (operands.length === 1) new Clamp(engine, floor, operands[0], result);
  else new Maximum(engine, floor, new Int32Array(operands), result);
}

/** Infers `to >= bound` from `from >= bound`, which holds. A conflict is blamed on the weakest bound that causes it. */
function carry({ bounds }: Engine, from: View, to: View, bound: number): boolean {
  if (bound <= bounds.lower(to)) return true;
  const needed = Math.min(bound, bounds.upper(to) + 1);
  return bounds.setLower(to, needed, Reason.Literal, bounds.literalImplying(from, needed));
}

/** Gives the rule of `result = max(floor, operands…)` that accounts for the current bound of `view`. */
function explainMaximumAsDifference(
  { bounds }: Engine,
  [floor, operands, result]: [number, readonly View[], View],
  view: View,
  rule: DifferenceRule,
): void {
  const reaches = (source: View): boolean => source !== view && bounds.lower(source) >= bounds.lower(view);
  const leader = view === result ? operands.find(reaches) : undefined;
  if (leader !== undefined) return rule.atLeast(leader, 0);
  if (operands.includes(negated(view)) && reaches(negated(result))) return rule.atLeast(negated(result), 0);
  if (view === negated(result)) {
    rule.atLeastConstant(0 - floor);
    for (const operand of operands) rule.atLeast(negated(operand), 0);
  } else if (operands.includes(view)) {
    const others = operands.filter((operand) => operand !== view);
    const rival = others.reduce((greatest, other) => Math.max(greatest, bounds.upper(other)), floor);
    if (bounds.lower(result) <= rival) return;
    rule.atLeast(result, 0);
    rule.because(bounds.literalImplying(result, rival + 1));
    for (const other of others) rule.because(bounds.literalImplying(negated(other), 0 - rival));
  }
}

/**
 * `result = max(floor, operand)`, the usual form of a penalty. Above the floor the two have the same bounds, so every
 * reason is one literal. The result is at least the floor from the start.
 */
class Clamp extends Propagator {
  constructor(
    engine: Engine,
    private readonly floor: number,
    private readonly operand: View,
    private readonly result: View,
  ) {
    super(engine);
    for (const view of [operand, negated(operand), result, negated(result)]) engine.bounds.subscribe(view, this);
  }

  override onBound(): void {
    const { floor, operand, result } = this;
    const { bounds } = this.engine;
    const settled =
      bounds.lower(result) === Math.max(floor, bounds.lower(operand)) &&
      bounds.upper(result) === Math.max(floor, bounds.upper(operand));
    if (!settled) this.engine.schedule(this.id);
  }

  propagate(): boolean {
    const { engine, floor, operand, result } = this;
    const { bounds } = engine;
    return (
      carry(engine, operand, result, bounds.lower(operand)) &&
      carry(engine, negated(result), negated(operand), 0 - bounds.upper(result)) &&
      carry(engine, negated(operand), negated(result), 0 - Math.max(floor, bounds.upper(operand))) &&
      (bounds.lower(result) === floor || carry(engine, result, operand, bounds.lower(result)))
    );
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    explainMaximumAsDifference(this.engine, [this.floor, [this.operand], this.result], view, rule);
  }
}

/** `result = max(floor, operands…)`, bounds consistent. The result is at least the floor from the start. */
class Maximum extends Propagator {
  constructor(
    engine: Engine,
    private readonly floor: number,
    private readonly operands: Int32Array,
    private readonly result: View,
  ) {
    super(engine);
    for (const view of [...operands, result]) {
      engine.bounds.subscribe(view, this);
      engine.bounds.subscribe(negated(view), this);
    }
  }

  propagate(): boolean {
    const { engine, operands, result } = this;
    const { bounds } = engine;
    let greatestLower = this.floor;
    let leader = -1;
    let greatestUpper = this.floor;
    for (let index = 0; index < operands.length; index++) {
      const operand = operands[index];
      if (!carry(engine, negated(result), negated(operand), 0 - bounds.upper(result))) return false;
      greatestUpper = Math.max(greatestUpper, bounds.upper(operand));
      if (bounds.lower(operand) <= greatestLower) continue;
      greatestLower = bounds.lower(operand);
      leader = operand;
    }
    if (leader >= 0 && !carry(engine, leader, result, greatestLower)) return false;
    if (greatestUpper < bounds.upper(result)) {
      const bound = Math.max(greatestUpper, bounds.lower(result) - 1);
      this.becauseAtMost(bound, -1);
      if (!bounds.setUpper(result, bound, Reason.Listed, engine.listed())) return false;
    }
    return bounds.lower(result) <= greatestLower || this.raiseOnlySupport();
  }

  override explainDifference(view: View, rule: DifferenceRule): void {
    explainMaximumAsDifference(this.engine, [this.floor, Array.from(this.operands), this.result], view, rule);
  }

  /** If only one operand can reach the result, it must. */
  private raiseOnlySupport(): boolean {
    const { engine, operands, result } = this;
    const { bounds } = engine;
    const least = bounds.lower(result);
    let support = -1;
    for (let index = 0; index < operands.length; index++) {
      if (bounds.upper(operands[index]) < least) continue;
      if (support >= 0) return true;
      support = index;
    }
    // With none, a bound has moved during this run, and the next one fails.
    if (support < 0) return true;
    this.becauseAtMost(least - 1, support);
    engine.because(bounds.lowerLiteral(result));
    return bounds.setLower(operands[support], least, Reason.Listed, engine.listed());
  }

  private becauseAtMost(bound: number, except: number): void {
    const { engine, operands } = this;
    for (let index = 0; index < operands.length; index++) {
      if (index !== except) engine.because(engine.bounds.literalImplying(negated(operands[index]), 0 - bound));
    }
  }
}
