import { REJECT } from "../constraints/regular/automaton.js";
import { type IntegerSet, intersection } from "../support/integer-set.js";
import { alphabetOf } from "./automaton.js";
import { pastStretchOf, UNLISTED } from "./definition.js";
import {
  cutPriceOf,
  FREE,
  limitsPrice,
  type Price,
  priceOf,
  priceUpTo,
  type Shape,
  type StretchRules,
} from "./rules.js";

/**
 * A deterministic automaton with costs, which reads one sequence of a known length once, from its first value to its
 * last. Its states are safe integers from 0 that need not be dense, and it computes each transition when asked, so
 * its size does not depend on the limits.
 */
export interface SequenceAutomaton {
  /** Disjoint sets of values that it does not tell apart. It rejects every other value. */
  readonly symbols: readonly IntegerSet[];
  readonly start: number;
  /** Equal for two automata only if they do the same. */
  readonly key: string;
  /** The state after a symbol, or `REJECT`. */
  next(state: number, symbol: number): number;
  /** What a transition costs that is not rejected. */
  cost(state: number, symbol: number): number;
  /** What it costs to end in a state; `Infinity` if the sequence may not end there. */
  finalCost(state: number): number;
}

/** Accepts the sequences of `length` values that keep the rules' limits, at the cost of their prices. */
export function sequenceAutomaton(rules: StretchRules, length: number): SequenceAutomaton {
  return new StretchReader(rules, length);
}

/** The start of the first piece from which a price never falls, so that a whole stretch pays what a cut one does. */
function settledSpanOf(price: Price): number {
  const falls = (index: number): boolean =>
    price[index].slope < 0 || priceOf(price, price[index + 1].from - 1) > price[index + 1].cost;
  let index = price.length - 1;
  while (index > 0 && !falls(index - 1)) index--;
  return price[index].from;
}

/** What a state remembers of the first stretch. On a circuit, that stretch's last state comes after these. */
const enum Memory {
  Nothing,
  /** The current stretch is the first, and its start is not closed. */
  IsFirst,
  Kinds,
}

/**
 * Limits count as infinite prices. A stretch pays its cut price as it grows, and the rest when it ends. Its span is
 * counted only up to the last piece of its price, from where each further position costs the same.
 *
 * A state is the number with the digits (seam, memory, class, span). Only a circuit has a seam: its first symbol, as
 * far as `next` cares.
 */
class StretchReader implements SequenceAutomaton {
  readonly symbols: readonly IntegerSet[];
  readonly start: number;
  readonly key: string;
  /** Here class 0 is the unlisted values, and the listed classes count from 1. */
  private readonly symbolClasses: readonly number[];
  private readonly prices: readonly Price[];
  /** For each class: the longest span that is counted, and the span from which ending costs no more than being cut. */
  private readonly counted: readonly number[];
  private readonly settled: readonly number[];
  private readonly mayFollow: readonly (readonly boolean[])[];
  /** For each symbol, the first one that may follow the same classes. */
  private readonly seams: readonly number[];
  private readonly shape: Shape;
  /** The weights of the digits. */
  private readonly classUnit: number;
  private readonly memoryUnit: number;
  private readonly seamUnit: number;

  constructor(rules: StretchRules, length: number) {
    const inherited = pastStretchOf(rules);
    const longest = Math.max(1, length + (inherited?.span ?? 0));
    const { symbols, symbolClasses } = alphabetOf(rules.classes);
    this.shape = rules.shape;
    this.symbols = symbols;
    this.symbolClasses = symbolClasses.map((classIndex) => classIndex - UNLISTED);
    this.prices = [FREE, ...rules.classes.map((limits) => priceUpTo(limits.price ?? limitsPrice(limits), longest))];
    this.counted = this.prices.map((price) => Math.min(longest, price[price.length - 1].from));
    this.settled = this.prices.map(settledSpanOf);
    this.mayFollow = [undefined, ...rules.classes.map(({ next }) => next)].map((next) =>
      symbols.map((values) => !next || intersection(values, next).length > 0),
    );
    this.seams = symbols.map((_, symbol) =>
      symbols.findIndex((_, other) => this.mayFollow.every((allowed) => allowed[symbol] === allowed[other])),
    );
    this.classUnit = this.counted.reduce((most, span) => Math.max(most, span)) + 1;
    this.memoryUnit = this.classUnit * this.prices.length;
    this.seamUnit = this.memoryUnit * (this.memoryUnit + Memory.Kinds);

    if (inherited && inherited.classIndex !== UNLISTED && length > 0) {
      const own = inherited.classIndex - UNLISTED;
      this.start = own * this.classUnit + Math.min(inherited.span, this.counted[own]);
    } else {
      this.start = rules.shape === "open" || rules.shape === "circuit" ? Memory.IsFirst * this.memoryUnit : 0;
    }
    const parts = [this.shape, this.start, this.prices, this.counted, symbols, this.symbolClasses, this.mayFollow];
    this.key = JSON.stringify(parts);
  }

  next(state: number, symbol: number): number {
    if (this.cost(state, symbol) === Infinity) return REJECT;
    const target = this.symbolClasses[symbol];
    const span = this.spanOf(state);
    const current = state % this.memoryUnit;
    const continues = span === 0 || target === this.classOf(state);
    const reached = continues ? Math.min(span + 1, this.counted[target]) : 1;
    let memory = this.memoryOf(state);
    if (memory === Memory.IsFirst && this.shape === "circuit") {
      if (!continues) memory = Memory.Kinds + current;
    } else if (memory === Memory.IsFirst && (!continues || reached >= this.settled[target])) {
      memory = Memory.Nothing;
    }
    const seam = span === 0 && this.shape === "circuit" ? this.seams[symbol] : Math.floor(state / this.seamUnit);
    // Off a circuit, an unlisted value leaves no trace: the state is that of a closed start.
    const position = target === 0 && this.shape !== "circuit" ? 0 : target * this.classUnit + reached;
    return seam * this.seamUnit + memory * this.memoryUnit + position;
  }

  cost(state: number, symbol: number): number {
    const [own, target, span] = [this.classOf(state), this.symbolClasses[symbol], this.spanOf(state)];
    const price = this.prices[target];
    if (span === 0) return cutPriceOf(price, 1);
    if (target === own) {
      const longer = cutPriceOf(price, span + 1);
      return longer === Infinity ? longer : longer - cutPriceOf(price, span);
    }
    if (!this.mayFollow[own][symbol]) return Infinity;
    return (this.memoryOf(state) === Memory.IsFirst ? 0 : this.endingCost(state)) + cutPriceOf(price, 1);
  }

  finalCost(state: number): number {
    if (this.shape === "open" || this.shape === "after") return 0;
    const first = this.memoryOf(state) - Memory.Kinds;
    if (first < 0) return this.endingCost(state);
    const own = this.classOf(state);
    if (own !== this.classOf(first)) {
      const mayJoin = this.mayFollow[own][Math.floor(state / this.seamUnit)];
      return mayJoin ? this.endingCost(first) + this.endingCost(state) : Infinity;
    }
    const [price, head, tail] = [this.prices[own], this.spanOf(first), this.spanOf(state)];
    return priceOf(price, head + tail) - cutPriceOf(price, head) - cutPriceOf(price, tail);
  }

  /** What the current stretch has left to pay if it ends here. One that the past made too long just has to end. */
  private endingCost(state: number): number {
    const [price, span] = [this.prices[this.classOf(state)], this.spanOf(state)];
    const paid = span === 0 ? Infinity : cutPriceOf(price, span);
    return paid === Infinity ? 0 : priceOf(price, span) - paid;
  }

  private spanOf(state: number): number {
    return state % this.classUnit;
  }

  private classOf(state: number): number {
    return Math.floor((state % this.memoryUnit) / this.classUnit);
  }

  private memoryOf(state: number): number {
    return Math.floor((state % this.seamUnit) / this.memoryUnit);
  }
}
