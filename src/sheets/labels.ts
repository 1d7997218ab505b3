// The labels of a table's rows and columns, as indices of an array.
import { JOINT } from "../driver/roster.js";
import type { Declaration } from "../instance/outline.js";
import { nameLiteral } from "../instance/values.js";
import { contains, difference, setOf } from "../support/integer-set.js";
import { integerOf, requireMember } from "./cell-values.js";
import { describeDomain, type Domain, folded, listed, matching } from "./domains.js";
import type { Grid } from "./shapes.js";
import { Cell } from "./table.js";

export interface Axis {
  /** In the order of the index set. */
  readonly indices: readonly { readonly literal: string; readonly label: Cell }[];
  /** The index set of an array that needs a value at every index. Throws if a label is missing. */
  wholeSet(array: string): string;
}

const INTEGER = /^[-−+]?\d+(?:[.,]0+)?$/;
const SUMMARY = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt):?$/i;

export function axisOf(domain: Domain, labels: readonly Cell[], corner: Cell): Axis {
  const { title, members } = domain;
  // Where the model takes any indices, labels such as dates just count from 1.
  const isCounted = title === "int" && !labels.some(({ text }) => INTEGER.test(text));
  const indices = labels.map((label, order) => {
    if (!members) {
      const rank = isCounted ? order + 1 : integerOf(label, label.text, domain);
      return { literal: String(rank), label, rank };
    }
    const member = requireMember(label, label.text, domain);
    return { literal: member.literal, label, rank: members.indexOf(member) };
  });
  refuseRepeats(
    labels,
    indices.map(({ literal }) => literal),
  );
  const ranks = indices.sort((first, second) => first.rank - second.rank).map(({ rank }) => rank);
  const [first, last] = [ranks[0] ?? 1, ranks.at(-1) ?? 0];
  return {
    indices,
    wholeSet(array) {
      const missing =
        members?.filter((_, rank) => !ranks.includes(rank)).map(({ name }) => name) ??
        difference(domain.integers ?? (first <= last ? [[first, last]] : []), setOf(ranks)).map(([low, high]) =>
          low === high ? `${low}` : `${low}..${high}`,
        );
      if (missing.length > 0) {
        throw corner.error(
          `${array} needs a value for all of ${describeDomain(domain)}, but the table lacks ${listed(missing)}`,
        );
      }
      return members ? title : `${first}..${last}`;
    },
  };
}

/** The members that labels give to an open enum or set of integers. */
export function domainOfLabels(
  { name: title, isEnum }: Declaration,
  labels: readonly Cell[],
  isTaken: (name: string) => boolean,
): { domain: Domain; literal: string } {
  if (!isEnum) {
    const values = labels.map((label) => integerOf(label, label.text, { title }));
    return { domain: { title, integers: setOf(values) }, literal: `{${values.join(", ")}}` };
  }
  const members = labels.map((label) => {
    const name = label.text.replace(/^(\d+)[.,]0{1,2}$/, "$1");
    if (isTaken(name))
      throw label.error(`"${name}" cannot be a member of ${title}, as the model has this name already`);
    if (SUMMARY.test(name))
      throw label.error(`"${name}" looks like a sum, not a member of ${title}; delete it, or rename it`);
    return { name, literal: nameLiteral(name) };
  });
  refuseRepeats(
    labels,
    members.map(({ name }) => name.toLowerCase()),
  );
  return { domain: { title, members }, literal: `{${members.map(({ literal }) => literal).join(", ")}}` };
}

export function refuseRepeats(labels: readonly Cell[], keys: readonly string[]): void {
  const seen = new Map<string, Cell>();
  labels.forEach((label, index) => {
    const earlier = seen.get(keys[index]);
    if (earlier) throw label.error(`"${label.text}" is in cell ${earlier.address} already`);
    seen.set(keys[index], label);
  });
}

/** The two indices in a label such as `2 / Mon`. Nothing if it is not of that form. */
export function partsOf(label: Cell): Cell[] | undefined {
  const parts = label.text.split(label.text.includes(JOINT) ? JOINT : "/");
  return parts.length === 2
    ? parts.map((part) => new Cell(label.table, label.row, label.column, part.trim()))
    : undefined;
}

/** A lone row, labelled with the array's name, has no axis. */
export interface Orientation {
  readonly rowAxis?: number;
  readonly columnAxis: number;
}

/** The declared order of the axes, unless the labels or the corner show another. */
export function orient({ array, corner, rowLabels, columnLabels }: Grid, domains: readonly Domain[]): Orientation {
  const axes = domains.map((_, axis) => axis);
  const isLoneRow = rowLabels.length === 1 && matching([array], rowLabels[0].text).length > 0;
  if (axes.length === 1 && rowLabels.length > 1) {
    throw corner.error(`${array.name} needs one row of values, or a list with the heading ${domains[0].title}`);
  }
  const candidates: Orientation[] =
    axes.length === 1 || (isLoneRow && axes.length === 2 && array.isVariable)
      ? axes.map((columnAxis) => ({ columnAxis }))
      : axes.flatMap((rowAxis) =>
          axes.flatMap((columnAxis) => (columnAxis === rowAxis ? [] : { rowAxis, columnAxis })),
        );

  const misfits = (labels: readonly Cell[], { members, integers }: Domain): number =>
    labels.filter(({ text }) => {
      if (members) return matching(members, text).length === 0;
      return integers && !(INTEGER.test(text) && contains(integers, parseInt(text.replace("−", "-"))));
    }).length;
  const penaltyOf = ({ rowAxis, columnAxis }: Orientation): number => {
    const columnMisfits = misfits(columnLabels, domains[columnAxis]);
    if (rowAxis === undefined) return columnMisfits;
    const isNamed = folded(corner.text) === folded(domains[rowAxis].title);
    // Numbers alone are too weak a reason to turn a table on its side.
    const fitsByName = [[rowLabels, domains[rowAxis]] as const, [columnLabels, domains[columnAxis]] as const].some(
      ([labels, domain]) => domain.members && misfits(labels, domain) < labels.length,
    );
    if (rowAxis > 0 && !isNamed && !fitsByName) return Infinity;
    return misfits(rowLabels, domains[rowAxis]) + columnMisfits + (isNamed ? 0 : 0.5);
  };
  const penalties = candidates.map(penaltyOf);
  return candidates[penalties.indexOf(Math.min(...penalties))];
}
