/** No task starts this late, so later ends need not be told apart, and every time stays exact. */
export const END_OF_TIME = 2 ** 53;

/**
 * What the tasks use of a resource wherever they start. A task's *compulsory part* runs from its latest start to its
 * earliest end. The profile is a list of segments, in each of which the same parts lie.
 */
export class Profile {
  /** Set these for each task, then call `build`. */
  readonly latestStarts: Float64Array;
  readonly earliestEnds: Float64Array;
  readonly demands: Float64Array;

  segmentCount = 0;
  /** Segment `k` runs from `times[k]` up to `times[k + 1]`. */
  readonly times: Float64Array;
  readonly heights: Float64Array;
  /** The height of the highest segment, and when that begins. */
  peak = 0;
  peakTime = 0;

  private readonly byStart: Int32Array;
  private readonly byEnd: Int32Array;

  constructor(taskCount: number) {
    this.latestStarts = new Float64Array(taskCount);
    this.earliestEnds = new Float64Array(taskCount);
    this.demands = new Float64Array(taskCount);
    this.times = new Float64Array(2 * taskCount);
    this.heights = new Float64Array(2 * taskCount);
    this.byStart = Int32Array.from(this.demands, (_, task) => task);
    this.byEnd = this.byStart.slice();
  }

  /** Stops at the first peak above the capacity, and gives false. */
  build(capacity: number): boolean {
    const { latestStarts, earliestEnds, demands, byStart, byEnd, times, heights } = this;
    sortAgain(byStart, latestStarts);
    sortAgain(byEnd, earliestEnds);
    let count = 0;
    let height = 0;
    this.peak = 0;
    for (let started = 0, ended = 0; ended < byEnd.length;) {
      const isStart = started < byStart.length && latestStarts[byStart[started]] < earliestEnds[byEnd[ended]];
      const task = isStart ? byStart[started++] : byEnd[ended++];
      if (latestStarts[task] >= earliestEnds[task] || demands[task] === 0) continue;
      const time = isStart ? latestStarts[task] : earliestEnds[task];
      height += isStart ? demands[task] : -demands[task];
      if (count === 0 || times[count - 1] < time) times[count++] = time;
      heights[count - 1] = height;
      if (height <= this.peak) continue;
      this.peak = height;
      this.peakTime = time;
      if (height > capacity) return false;
    }
    this.segmentCount = Math.max(0, count - 1);
    return true;
  }

  /** The first segment that ends after `time`, or `segmentCount`. */
  segmentAfter(time: number): number {
    let low = 0;
    let high = this.segmentCount;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle + 1] <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The height of a segment without the task's own part. */
  heightWithout(segment: number, task: number): number {
    const time = this.times[segment];
    const isOwn = this.latestStarts[task] <= time && time < this.earliestEnds[task];
    return isOwn ? this.heights[segment] - this.demands[task] : this.heights[segment];
  }
}

/** Insertion sort, as few keys have changed since the last time. */
function sortAgain(order: Int32Array, keys: Float64Array): void {
  for (let rank = 1; rank < order.length; rank++) {
    const task = order[rank];
    let slot = rank;
    for (; slot > 0 && keys[order[slot - 1]] > keys[task]; slot--) order[slot] = order[slot - 1];
    order[slot] = task;
  }
}
