import { FALSE, type Literal, not } from "../../engine/literal.js";
import { type PostingContext, Reason } from "../../engine/propagator.js";
import { filled, type Packed } from "../../support/arrays.js";
import type { Builder } from "../../variables/builder.js";

/** The literals of one class on one sequence, position by position. */
export interface Boundaries {
  readonly cyclic: boolean;
  /** The position holds a value of the class. */
  readonly members: Packed<Literal>;
  /** It is a member and the one before is not. A cycle of members throughout has no start and no end. */
  readonly starts: Packed<Literal>;
  /** It is a member and the one after is not. */
  readonly ends: Packed<Literal>;
}

/** The literal at `position`, which may be one step outside the sequence; `FALSE` off the end of a path. */
export function literalAt(literals: Packed<Literal>, position: number, cyclic: boolean): Literal {
  if (position >= 0 && position < literals.length) return literals[position];
  return cyclic ? literals[position < 0 ? literals.length - 1 : 0] : FALSE;
}

/**
 * Makes the literals for starts and ends, which a `Lane` must then define. If every stretch has at least `minimum`
 * members, a boundary with less room than that before the next hole needs no literal.
 */
export function newBoundaries(
  context: PostingContext,
  members: Packed<Literal>,
  cyclic: boolean,
  minimum: number,
): Boundaries {
  const { length } = members;
  const starts = filled(length, FALSE);
  const ends = filled(length, FALSE);
  for (let first = 0, stop = 0; first < length; first = ++stop) {
    while (stop < length && !context.isFalse(members[stop])) stop++;
    // An end of the array is no hole: a stretch may wrap round there, or be cut short.
    const lastStart = stop < length ? stop - minimum : Infinity;
    const firstEnd = first > 0 ? first + minimum - 1 : 0;
    const tooShort = first > 0 && lastStart < first;
    for (let position = first; position < stop; position++) {
      const member = members[position];
      if (tooShort) context.imply(not(member), Reason.None, 0);
      if (position <= lastStart || position === 0)
        starts[position] = edge(context, member, literalAt(members, position - 1, cyclic));
      if (position >= firstEnd || position === length - 1)
        ends[position] = edge(context, member, literalAt(members, position + 1, cyclic));
    }
  }
  return { cyclic, members, starts, ends };
}

/** The boundaries of the complementary class, whose stretches start where these end. No literal is new. */
export function complementOf({ cyclic, members, starts, ends }: Boundaries): Boundaries {
  const others = members.map(not);
  const last = members.length - 1;
  return {
    cyclic,
    members: others,
    starts: others.map((member, position) => (position > 0 ? ends[position - 1] : cyclic ? ends[last] : member)),
    ends: others.map((member, position) => (position < last ? starts[position + 1] : cyclic ? starts[0] : member)),
  };
}

/** Each literal together with a condition. Where that fails the class is absent, which breaks no limit. */
export function conditionalOn(builder: Builder, { cyclic, ...literals }: Boundaries, condition: Literal): Boundaries {
  const [members, starts, ends] = [literals.members, literals.starts, literals.ends].map((own) =>
    own.map((literal) => builder.allOf([literal, condition])),
  );
  return { cyclic, members, starts, ends };
}

/** The boundaries of a path with `span` more positions in front, which are members if `member` holds. */
export function continuing(builder: Builder, path: Boundaries, span: number, member: Literal): Boundaries {
  const [members, starts, ends] = [path.members, path.starts, path.ends].map((own) => {
    const longer = filled(span + own.length, FALSE);
    longer.set(own, span);
    return longer;
  });
  members.fill(member, 0, span);
  starts[0] = member;
  starts[span] = FALSE;
  ends[span - 1] = builder.allOf([member, not(members[span])]);
  return { cyclic: false, members, starts, ends };
}

/** A literal to stand for `inside and not outside`. */
function edge(context: PostingContext, inside: Literal, outside: Literal): Literal {
  if (context.isFalse(inside) || context.isTrue(outside) || inside === outside) return FALSE;
  if (context.isFalse(outside) || inside === not(outside)) return inside;
  return context.isTrue(inside) ? not(outside) : context.newLiteral();
}
