// Functions of a few cells, as reduced decision diagrams with values at their leaves. A node names the cells below it
// by their distance, so a rule that slides along the rows is one node, and each operation on it is computed once.
import { contains, type IntegerSet } from "../support/integer-set.js";
import { type ReadingBudget, UNREADABLE } from "./budget.js";
import { TupleTable } from "../support/tuple-table.js";

/** The cell of a constant, which is after every other. */
export const NOWHERE = 2 ** 30 - 1;
/** The most cells on one path, which bounds the depth of recursion. */
const DEEPEST = 400;

export interface Node {
  readonly id: number;
  /** For each letter, the rest of the function, whose `cell` counts from this node's. A leaf has none. */
  readonly arcs: readonly Local[];
  readonly lower: number;
  readonly upper: number;
  /** The distance to the last cell that it reads. */
  readonly reach: number;
  readonly depth: number;
}

/** A constant, or a function of `cell` and some later cells. Cells are numbered row by row. */
export class Local {
  constructor(
    readonly cell: number,
    readonly node: Node,
  ) {}

  get lower(): number {
    return this.node.lower;
  }

  get upper(): number {
    return this.node.upper;
  }

  /** The same function of the cells `distance` later. */
  moved(distance: number): Local {
    return this.cell === NOWHERE || distance === 0 ? this : new Local(this.cell + distance, this.node);
  }

  /** What is left of it once `cell`, which is not after its first, has this letter. */
  given(cell: number, letter: number): Local {
    return this.cell === cell ? this.node.arcs[letter].moved(cell) : this;
  }
}

/** Two operations with the same `id` give the same values. */
export interface Operation {
  readonly id: number;
  value(left: number, right: number): number;
}

export const PLUS: Operation = { id: -1, value: (left, right) => left + right };
export const TIMES: Operation = { id: -2, value: (left, right) => left * right };
export const MINIMUM: Operation = { id: -3, value: Math.min };
export const MAXIMUM: Operation = { id: -4, value: Math.max };
export const EQUALS: Operation = { id: -5, value: (left, right) => Number(left === right) };
export const FLOOR_QUOTIENT: Operation = { id: -6, value: (left, right) => Math.floor(left / right) };
export const AT_LEAST: Operation = { id: -7, value: (left, right) => Number(left >= right) };

export class Diagrams {
  readonly zero: Local;
  private nodeCount = 0;
  private readonly constants = new Map<number, Local>();
  private readonly nodeIds = new TupleTable();
  private readonly nodes: Node[] = [];
  private readonly sizes = new Map<Node, number>();
  private readonly applications = new TupleTable();
  private readonly results: (Local | undefined)[] = [];
  private readonly operations = new Map<string, Operation>();
  private readonly memberships = new Map<IntegerSet, Operation>();

  constructor(readonly budget: ReadingBudget) {
    this.zero = this.constant(0);
  }

  constant(value: number): Local {
    let constant = this.constants.get(value);
    if (!constant) {
      const leaf = { id: this.nodeCount++, arcs: [], lower: value + 0, upper: value + 0, reach: 0, depth: 0 };
      this.constants.set(value, (constant = new Local(NOWHERE, leaf)));
    }
    return constant;
  }

  /** The function of one cell that has these values, letter by letter. */
  table(cell: number, values: readonly number[]): Local {
    const arcs = values.map((value) => this.constant(value));
    return this.branch(arcs).moved(cell);
  }

  /** The number of a diagram's nodes, its leaves among them. */
  sizeOf(root: Node): number {
    let size = this.sizes.get(root);
    if (size === undefined) {
      this.sizes.set(root, (size = nodesOf(root).size));
      this.budget.spend(size);
    }
    return size;
  }

  /** The one operation of this name. */
  operation(name: string, value: Operation["value"]): Operation {
    let operation = this.operations.get(name);
    if (!operation) this.operations.set(name, (operation = { id: this.operations.size, value }));
    return operation;
  }

  /** 1 if the left operand is in the set, and 0 if not. */
  membership(set: IntegerSet): Operation {
    let operation = this.memberships.get(set);
    if (!operation) {
      operation = this.operation(`in ${set.join()}`, (value) => Number(contains(set, value)));
      this.memberships.set(set, operation);
    }
    return operation;
  }

  /** Bryant's "apply": the function `operation(left, right)`. */
  apply(operation: Operation, left: Local, right: Local = this.zero): Local {
    const cell = Math.min(left.cell, right.cell);
    if (cell === NOWHERE) return this.constant(operation.value(left.lower, right.lower));
    const distance = left.cell === NOWHERE || right.cell === NOWHERE ? 0 : left.cell - right.cell;
    const id = this.applications.push(operation.id).push(left.node.id).push(right.node.id).push(distance).intern();
    if (id === this.results.length) this.results.push(undefined);
    return (this.results[id] ??= this.expand(operation, left.moved(-cell), right.moved(-cell))).moved(cell);
  }

  /** Folds an associative and commutative operation from the last cell back, so that each step adds a layer on top. */
  fold(operation: Operation, operands: Local[]): Local {
    if (operands.length > 2) operands.sort((left, right) => right.cell - left.cell);
    let result = operands[0];
    for (let index = 1; index < operands.length; index++) result = this.apply(operation, operands[index], result);
    return result;
  }

  private expand(operation: Operation, left: Local, right: Local): Local {
    const letterCount = (left.cell === 0 ? left : right).node.arcs.length;
    this.budget.spend(letterCount);
    const arcs: Local[] = [];
    for (let letter = 0; letter < letterCount; letter++) {
      arcs.push(this.apply(operation, left.given(0, letter), right.given(0, letter)));
    }
    return this.branch(arcs);
  }

  /** The function that reads cell 0 and goes on by the arc of its letter. */
  private branch(arcs: readonly Local[]): Local {
    const first = arcs[0];
    if (arcs.every(({ cell, node }) => cell === first.cell && node === first.node)) return first;
    let [lower, upper, reach, depth] = [Infinity, -Infinity, 0, 0];
    for (const { cell, node } of arcs) {
      lower = Math.min(lower, node.lower);
      upper = Math.max(upper, node.upper);
      depth = Math.max(depth, node.depth + 1);
      if (cell !== NOWHERE) reach = Math.max(reach, cell + node.reach);
    }
    if (depth > DEEPEST) throw UNREADABLE;
    for (const { cell, node } of arcs) this.nodeIds.push(cell).push(node.id);
    const index = this.nodeIds.intern();
    return new Local(0, (this.nodes[index] ??= { id: this.nodeCount++, arcs, lower, upper, reach, depth }));
  }
}

/** The nodes of a diagram, its leaves among them. */
export function nodesOf(root: Node): Set<Node> {
  const nodes = new Set([root]);
  for (const { arcs } of nodes) for (const { node } of arcs) nodes.add(node);
  return nodes;
}
