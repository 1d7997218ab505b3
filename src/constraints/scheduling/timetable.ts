import { type Literal, negated, type View } from "../../engine/literal.js";
import { type ExplanationContext, type PostingContext, Propagator } from "../../engine/propagator.js";
import { grown, type Packed } from "../../support/arrays.js";
import { END_OF_TIME, Profile } from "./profile.js";

/** The bound that an inference moves. */
const enum Moved {
  EarliestStart,
  LatestStart,
  Duration,
  Demand,
  Capacity,
}

/** The numbers that are kept of an inference. */
const enum Inference {
  Moved,
  Task,
  /** The first and the last moment of the period that it rests on. */
  First,
  Last,
  Size,
}

const NO_TASK = -1;

/** A task is pushed over a segment point by point if that takes at most this many steps, and else in one. */
const MOST_STEPS = 4;

/**
 * Time-tabling for `cumulative`, with pointwise explanations (Schutt, Feydy, Stuckey and Wallace, 2011). Every
 * inference rests on one fact: a task cannot run at any moment of a period throughout which the compulsory parts of
 * the others leave too little. The work depends on the number of tasks, never on the length of the horizon.
 */
export class Timetable extends Propagator {
  private readonly profile: Profile;
  private inferences = new Float64Array(16 * Inference.Size);
  /** The trailed word that holds how much of `inferences` is in use. */
  private readonly used: number;

  /** Durations, demands and the capacity must not be negative. */
  constructor(
    context: PostingContext,
    private readonly starts: Packed<View>,
    private readonly durations: Packed<View>,
    private readonly demands: Packed<View>,
    private readonly capacity: View,
  ) {
    super(context);
    this.profile = new Profile(starts.length);
    this.used = context.words.allocate(1);
    for (const view of [...starts, ...starts.map(negated), ...durations, ...demands, negated(capacity)])
      context.bounds.subscribe(view, this);
  }

  override onBound(): void {
    this.context.defer(this.id);
  }

  propagate(): boolean {
    const { profile, starts, durations, demands, id } = this;
    const { bounds } = this.context;
    const capacity = bounds.upper(this.capacity);
    for (let task = 0; task < starts.length; task++) {
      profile.latestStarts[task] = bounds.upper(starts[task]);
      profile.earliestEnds[task] = Math.min(END_OF_TIME, bounds.lower(starts[task]) + bounds.lower(durations[task]));
      profile.demands[task] = bounds.lower(demands[task]);
    }
    const least = profile.build(capacity) ? profile.peak : capacity + 1;
    if (least > bounds.lower(this.capacity)) {
      const inference = this.record(Moved.Capacity, NO_TASK, profile.peakTime, profile.peakTime);
      if (!bounds.setLower(this.capacity, least, id, inference)) return false;
    }
    for (let task = 0; task < starts.length; task++) {
      if (bounds.upper(demands[task]) <= capacity - profile.peak) continue;
      const room = capacity - profile.demands[task];
      if (room < profile.peak) {
        const duration = bounds.lower(durations[task]);
        const canMove = duration > 0 && !bounds.isFixed(starts[task]);
        if (canMove && !(this.pushLater(task, duration, room) && this.pushEarlier(task, duration, room))) return false;
        if (!bounds.isFixed(durations[task]) && !this.limitDuration(task, room)) return false;
      }
      if (!bounds.isFixed(demands[task]) && !this.limitDemand(task, capacity)) return false;
    }
    return true;
  }

  /** `room` is the most that the others may use while the task runs. */
  private pushLater(task: number, duration: number, room: number): boolean {
    const { profile } = this;
    const { times } = profile;
    const { bounds } = this.context;
    let start = bounds.lower(this.starts[task]);
    for (let segment = profile.segmentAfter(start); segment < profile.segmentCount; segment++) {
      if (times[segment] >= start + duration) break;
      if (profile.heightWithout(segment, task) <= room) continue;
      const end = times[segment + 1];
      while (start < end) {
        const first = Math.min(end, start + duration) - 1;
        const last = end - start > MOST_STEPS * duration ? end - 1 : first;
        start = last + 1;
        const inference = this.record(Moved.EarliestStart, task, first, last);
        if (!bounds.setLower(this.starts[task], start, this.id, inference)) return false;
      }
    }
    return true;
  }

  private pushEarlier(task: number, duration: number, room: number): boolean {
    const { profile } = this;
    const { times } = profile;
    const { bounds } = this.context;
    let start = bounds.upper(this.starts[task]);
    const lastSegment = Math.min(profile.segmentCount - 1, profile.segmentAfter(start + (duration - 1)));
    for (let segment = lastSegment; segment >= 0 && times[segment + 1] > start; segment--) {
      if (profile.heightWithout(segment, task) <= room) continue;
      const begin = times[segment];
      while (start + duration > begin) {
        const last = Math.max(begin, start);
        const first = last - begin > MOST_STEPS * duration ? begin : last;
        start = first - duration;
        const inference = this.record(Moved.LatestStart, task, first, last);
        if (!bounds.setUpper(this.starts[task], start, this.id, inference)) return false;
      }
    }
    return true;
  }

  /** The task ends before the first moment, from its latest start on, that has no room for it. */
  private limitDuration(task: number, room: number): boolean {
    const { profile } = this;
    const { bounds } = this.context;
    const latest = bounds.upper(this.starts[task]);
    const earliest = bounds.lower(this.starts[task]);
    for (let segment = profile.segmentAfter(latest); segment < profile.segmentCount; segment++) {
      const time = Math.max(latest, profile.times[segment]);
      if (time - earliest >= bounds.upper(this.durations[task])) break;
      if (profile.heightWithout(segment, task) <= room) continue;
      const inference = this.record(Moved.Duration, task, time, time);
      return bounds.setUpper(this.durations[task], time - earliest, this.id, inference);
    }
    return true;
  }

  /** The task uses no more than the others leave during its compulsory part. */
  private limitDemand(task: number, capacity: number): boolean {
    const { profile } = this;
    const { bounds } = this.context;
    const latest = profile.latestStarts[task];
    for (let segment = profile.segmentAfter(latest); segment < profile.segmentCount; segment++) {
      const time = Math.max(latest, profile.times[segment]);
      if (time >= profile.earliestEnds[task]) break;
      const left = capacity - profile.heightWithout(segment, task);
      if (left >= bounds.upper(this.demands[task])) continue;
      if (!bounds.setUpper(this.demands[task], left, this.id, this.record(Moved.Demand, task, time, time)))
        return false;
    }
    return true;
  }

  /** Gives the detail from which `explain` finds the inference again. */
  private record(moved: Moved, task: number, first: number, last: number): number {
    const { words } = this.context;
    const place = words.values[this.used];
    if (place === this.inferences.length) this.inferences = grown(this.inferences, 2 * place);
    this.inferences[place + Inference.Moved] = moved;
    this.inferences[place + Inference.Task] = task;
    this.inferences[place + Inference.First] = first;
    this.inferences[place + Inference.Last] = last;
    if (!this.context.isAtRoot()) words.set(this.used, place + Inference.Size);
    return place;
  }

  override explain(_literal: Literal, place: number, explanation: ExplanationContext): void {
    const moved: Moved = this.inferences[place + Inference.Moved];
    const task = this.inferences[place + Inference.Task];
    const first = this.inferences[place + Inference.First];
    const last = this.inferences[place + Inference.Last];
    if (moved === Moved.Capacity) {
      this.explainUse(explanation, NO_TASK, first, last, explanation.inferredBound(this.capacity) - 1);
      return;
    }
    const start = this.starts[task];
    const duration =
      moved === Moved.Duration
        ? 1 - explanation.inferredBound(negated(this.durations[task]))
        : explanation.lowerThen(this.durations[task]);
    const demand =
      moved === Moved.Demand
        ? 1 - explanation.inferredBound(negated(this.demands[task]))
        : explanation.lowerThen(this.demands[task]);
    if (moved !== Moved.LatestStart) this.cite(explanation, start, first + 1 - duration);
    if (moved !== Moved.EarliestStart) this.cite(explanation, negated(start), 0 - last);
    if (moved !== Moved.Duration) this.cite(explanation, this.durations[task], duration);
    if (moved !== Moved.Demand) this.cite(explanation, this.demands[task], demand);
    const capacity = 0 - explanation.lowerThen(negated(this.capacity));
    this.cite(explanation, negated(this.capacity), 0 - capacity);
    this.explainUse(explanation, task, first, last, capacity - demand);
  }

  /** Says why the tasks but one use more than `room` throughout a period. */
  private explainUse(explanation: ExplanationContext, except: number, first: number, last: number, room: number): void {
    const { starts, durations, demands } = this;
    const { bounds } = this.context;
    for (let task = 0; task < starts.length && room >= 0; task++) {
      const start = starts[task];
      // The bounds of now are quicker to read than those of then, and rule most tasks out.
      if (task === except || bounds.upper(start) > first) continue;
      if (bounds.lower(start) + bounds.lower(durations[task]) <= last) continue;
      const duration = explanation.lowerThen(durations[task]);
      const demand = Math.min(room + 1, explanation.lowerThen(demands[task]));
      if (demand === 0 || explanation.lowerThen(start) + duration <= last) continue;
      if (explanation.lowerThen(negated(start)) < 0 - first) continue;
      this.cite(explanation, negated(start), 0 - first);
      this.cite(explanation, start, last + 1 - duration);
      this.cite(explanation, durations[task], duration);
      this.cite(explanation, demands[task], demand);
      room -= demand;
    }
  }

  private cite(explanation: ExplanationContext, view: View, bound: number): void {
    const { bounds } = this.context;
    if (bound > bounds.rootLower(view)) explanation.because(bounds.literalImplying(view, bound));
  }
}
