// An explanation as plain data, which docs/explain.md describes.

/** Both are absent in a generated source. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** A member of an enum is its name. Sets and the like are as MiniZinc shows them. */
export type LoopValue = number | boolean | string;

/** A constraint, a declared domain or a variable's definition, with those of its instances that are meant. */
export interface Rule extends Place {
  readonly kind: "constraint" | "domain" | "definition";
  readonly name?: string;
  readonly text: string;
  /** For a rule inside a predicate, the calls that lead to it, innermost first. */
  readonly calledFrom?: readonly Place[];
  readonly instances: readonly RuleInstance[];
}

export interface RuleInstance {
  /** The loop variables and predicate arguments round a constraint, or the indices of an array's element. */
  readonly values: Readonly<Record<string, LoopValue>>;
  /** What a conflict needs of a stretch rule. */
  readonly limits?: readonly StretchLimit[];
}

export type StretchLimit = {
  /** The values whose stretches it limits: one, or those of a part. */
  readonly of: readonly LoopValue[];
  /** In the rule's sequence, from 1. */
  readonly positions: readonly number[];
  /** The sequence's own indices there, unless those count from 1 too. */
  readonly indices?: readonly LoopValue[];
} & (
  | { readonly kind: "minimum" | "maximum"; readonly span: number }
  | { readonly kind: "next"; readonly allowed: readonly LoopValue[] }
);

export interface ConflictExplanation {
  readonly kind: "conflict";
  /** They cannot hold together. None, if the declarations alone have no solution. */
  readonly rules: readonly Rule[];
  /** Whether it was shown that, without any one instance, the others can hold. */
  readonly minimal: boolean;
  /** Without these the whole model has a solution. Absent if none was found in time. */
  readonly wayOut?: readonly Rule[];
}

export interface CostPart extends Place {
  /** If the part is a variable, or a multiple of one. */
  readonly name?: string;
  readonly text: string;
  readonly cost: number;
  /** Their costs add up to this one's. */
  readonly parts?: readonly CostPart[];
}

export interface CostExplanation {
  readonly kind: "cost";
  readonly direction: "minimize" | "maximize";
  /** The objective's value: the sum of the parts, and also of the rows and `shared`. */
  readonly cost: number;
  readonly parts: readonly CostPart[];
  /** What depends on one row alone. Empty if the model has no rows. */
  readonly rows: readonly { readonly row: LoopValue; readonly cost: number }[];
  /** What depends on several rows, as cover does, or on none. */
  readonly shared: number;
}

export type Explanation = ConflictExplanation | CostExplanation;
