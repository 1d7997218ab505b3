// What a model means as a roster: plain data, which knows nothing of the engine. docs/structure.md defines the words.
import type { Term } from "../model/term-store.js";
import type { StretchRules } from "../stretch/rules.js";
import type { SequenceAutomaton } from "../stretch/sequence-automaton.js";

/** The target of an arc that a hard rule forbids. */
export const FORBIDDEN = -1;

/**
 * The cost of a roster is `constant` plus the costs of its rows and links, all of them integers. A cost is the
 * objective, negated under `maximize`, and 0 without one.
 *
 * It is a relaxation of the model: each solution's letters make a roster that is allowed here and costs at most as
 * much. Without residue it is exact too: each allowed roster has a solution of the same cost, unless the objective's
 * own domain excludes that cost.
 */
export interface Structure {
  readonly rows: readonly Row[];
  /** The length of the longest row. */
  readonly positionCount: number;
  readonly links: readonly Link[];
  readonly constant: number;
  /** The constraints, by their index in the model, that only the engine knows. */
  readonly residue: readonly number[];
  /** The array that the grid lies on, if there is one. */
  readonly array?: RosterArray;
  /** The decisions that are no terms of the model, but Booleans that say whether a set variable has a member. */
  readonly memberships?: ReadonlyMap<Term, Membership>;
}

export interface Membership {
  readonly set: Term;
  readonly member: number;
}

/** Axes count from 0. The others, if any, run over the decisions of one cell. */
export interface RosterArray {
  /** The output array. Absent if the FlatZinc declares none with this shape, as where MiniZinc has flattened it. */
  readonly name?: string;
  /** The length of each axis. */
  readonly shape: readonly number[];
  /** Absent if there is one row. */
  readonly rowAxis?: number;
  readonly positionAxis: number;
}

export interface Row {
  /** One for each position, from 0. */
  readonly cells: readonly Cell[];
  /** The row pays the value of each. */
  readonly terms: readonly LocalTerm[];
  readonly automata: readonly RowAutomaton[];
  readonly counters: readonly Counter[];
}

/** A cell's letters, numbered from 0, are the joint values of its decisions that the rules within the cell allow. */
export interface Cell {
  /** Giving these their values gives the cell its letter. No variable is in two cells; a fixed cell may have none. */
  readonly decisions: readonly Term[];
  readonly letterCount: number;
  /** At `letter * decisions.length + decision`. Shared between cells that are alike. */
  readonly values: readonly number[];
}

/** `weight` times a function of some cells of one row. A forbidden path is forbidden whatever the weight. */
export interface LocalTerm {
  /** Ascending, one for each layer of the diagram. They need not be adjacent. */
  readonly positions: readonly number[];
  readonly diagram: Diagram;
  readonly weight: number;
}

/**
 * A decision diagram with values on its arcs. A path starts at node 0 of the first layer, and its value is the sum of
 * its arcs'. Diagrams are shared: two with the same content are the same object.
 */
export interface Diagram {
  /** Dense from 0, among the diagrams of one structure. */
  readonly id: number;
  readonly layers: readonly DiagramLayer[];
}

/** Both lists go by `node * letterCount + letter`, with the letters of the cell that the layer reads. */
export interface DiagramLayer {
  /** A node of the next layer, 0 after the last, or `FORBIDDEN`. */
  readonly targets: readonly number[];
  readonly values: readonly number[];
}

/** A rule along a row. The row pays `weight` times the automaton's cost. */
export interface RowAutomaton {
  readonly automaton: SequenceAutomaton;
  readonly weight: number;
  /** The positions that it reads, ascending. They need not be all, nor adjacent. */
  readonly positions: readonly number[];
  /** For each of those, the symbol of each letter, or `FORBIDDEN`. Shared between cells that are alike. */
  readonly symbols: readonly (readonly number[])[];
  /** The stretch call that it stands for, by its index in the model, with its rules. Absent for `regular`. */
  readonly stretch?: { readonly constraint: number; readonly rules: StretchRules };
  /** For a call with prices, the position of each item of its sequence, or -1 for a constant beyond the row's ends. */
  readonly priced?: { readonly constraint: number; readonly places: readonly number[] };
}

/** A sum of local terms in one row, none of which forbids anything, with a cost or limits on its value. */
export interface Counter {
  readonly terms: readonly LocalTerm[];
  readonly tariff: Tariff;
}

/** A sum of local terms in several rows, none of which forbids anything. Its value is called its load. */
export interface Link {
  readonly terms: readonly LinkTerm[];
  readonly tariff: Tariff;
}

export interface LinkTerm extends LocalTerm {
  readonly row: number;
}

/**
 * What each value of a sum costs: disjoint, ascending, finite pieces. A value in none of them is forbidden. It need
 * not be convex.
 */
export type Tariff = readonly TariffPiece[];

/** The values `first..last` cost `cost + slope * (value - first)`. */
export interface TariffPiece {
  readonly first: number;
  readonly last: number;
  readonly cost: number;
  readonly slope: number;
}
