import { FALSE, type Literal, not } from "../../engine/literal.js";
import { packed } from "../../support/arrays.js";
import { InputError } from "../../support/input-error.js";
import type { Builder } from "../../variables/builder.js";
import type { IntegerVariable } from "../../variables/integer-variable.js";
import { constraint, type Definitions } from "../definition.js";
import { postAtMostZero, reifyAtMostZero } from "../linear/post.js";
import { type Sum, SumBuilder } from "../linear/sum.js";
import { Timetable } from "./timetable.js";

/** Up to this many tasks that cannot overlap, each pair gets a literal that orders it. */
const MOST_ORDERED = 150;

interface Task {
  readonly start: IntegerVariable;
  readonly duration: IntegerVariable;
  readonly demand: IntegerVariable;
}

export interface Resource {
  readonly tasks: readonly Task[];
  readonly capacity: IntegerVariable;
}

/** The resources of a model that no literals order, for search. All their variables have views. */
export class PostedResources {
  readonly all: Resource[] = [];
}

function tasksOf(starts: IntegerVariable[], durations: IntegerVariable[], demands: IntegerVariable[]): Task[] {
  for (const [name, { length }] of Object.entries({ durations, demands })) {
    if (length !== starts.length) throw new InputError(`there are ${length} ${name} for ${starts.length} tasks`);
  }
  for (const amount of [...durations, ...demands]) amount.restrict([[0, Infinity]]);
  return starts.map((start, index) => ({ start, duration: durations[index], demand: demands[index] }));
}

function postCumulative(builder: Builder, allTasks: readonly Task[], capacity: IntegerVariable): void {
  if (allTasks.length > 0) capacity.restrict([[0, Infinity]]);
  const tasks = allTasks.filter(({ duration, demand }) => duration.maximum > 0 && demand.maximum > 0);
  if (tasks.length === 0 || builder.context.refuted) return;
  // The timetable sees only the tasks that have a compulsory part.
  for (const { duration, demand } of tasks) {
    if (demand.maximum <= capacity.minimum) continue;
    postAtMostZero(builder, new SumBuilder(builder).add(1, demand).add(-1, capacity).build(), duration.atLeast(1));
  }
  const [starts, durations, demands] = (["start", "duration", "demand"] as const).map((part) =>
    packed(tasks.map((task) => task[part].view())),
  );
  builder.shared(PostedResources).all.push({ tasks, capacity });
  new Timetable(builder.context, starts, durations, demands, capacity.view());
}

/** A task without duration may lie inside another, unless the constraint is strict. */
function postDisjunctive(builder: Builder, allTasks: readonly Task[], isStrict: boolean): void {
  const tasks = allTasks.filter(({ duration }) => isStrict || duration.maximum > 0);
  if (builder.context.refuted) return;
  if (tasks.length > MOST_ORDERED && (!isStrict || tasks.every(({ duration }) => duration.minimum > 0)))
    return postCumulative(builder, tasks, builder.constant(1));
  const exemptions = tasks.map(({ duration }) => (isStrict ? FALSE : duration.atMost(0)));
  for (let second = 1; second < tasks.length; second++) {
    for (let first = 0; first < second; first++)
      postApart(builder, tasks[first], tasks[second], [exemptions[first], exemptions[second]]);
  }
}

/** Posts that one of two tasks ends before the other starts, or that an exemption holds. */
function postApart(builder: Builder, first: Task, second: Task, exemptions: readonly Literal[]): void {
  const overlap = (earlier: Task, later: Task): Sum =>
    new SumBuilder(builder).add(1, earlier.start).add(1, earlier.duration).add(-1, later.start).build();
  const overlaps = [overlap(first, second), overlap(second, first)];
  if (first.duration.minimum > 0 && second.duration.minimum > 0) {
    const isInOrder = builder.newLiteral();
    postAtMostZero(builder, overlaps[0], isInOrder);
    postAtMostZero(builder, overlaps[1], not(isInOrder));
  } else {
    builder.clause([...exemptions, ...overlaps.map((sum) => reifyAtMostZero(builder, sum))]);
  }
}

function disjunctive(isStrict: boolean): Definitions[string] {
  return constraint(["var int[]", "var int[]"], (builder, starts, durations) => {
    const one = builder.constant(1);
    const demands = starts.map(() => one);
    postDisjunctive(builder, tasksOf(starts, durations, demands), isStrict);
  });
}

export const schedulingConstraints: Definitions = {
  cumulative: constraint(
    ["var int[]", "var int[]", "var int[]", "var int"],
    (builder, starts, durations, demands, capacity) =>
      postCumulative(builder, tasksOf(starts, durations, demands), capacity),
  ),
  disjunctive: disjunctive(false),
  disjunctive_strict: disjunctive(true),
};
