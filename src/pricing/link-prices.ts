import type { RosterProblem } from "./roster-problem.js";

/**
 * The links' side of the augmented Lagrangian. A link's price is `centre + penalty * (load - target)`, held to the
 * slopes of its cost, where the target is the load at which that price is a slope of the cost.
 */
export class LinkPrices {
  readonly loads: Float64Array;
  readonly centres: Float64Array;
  readonly prices: Float64Array;
  readonly penalties: Float64Array;
  /** For each link a range of corners, each with the slopes on its left and on its right. */
  private readonly firstCorner: Int32Array;
  private readonly corners: Float64Array;
  private readonly leftSlopes: Float64Array;
  private readonly rightSlopes: Float64Array;

  constructor(private readonly problem: RosterProblem) {
    const { links } = problem;
    [this.loads, this.centres, this.prices, this.penalties] = [0, 1, 2, 3].map(() => new Float64Array(links.length));
    this.firstCorner = new Int32Array(links.length + 1);
    links.forEach(
      ({ envelope }, link) => (this.firstCorner[link + 1] = this.firstCorner[link] + envelope.corners.length),
    );
    this.corners = new Float64Array(links.flatMap(({ envelope }) => envelope.corners));
    this.leftSlopes = new Float64Array(links.flatMap(({ envelope, steepness }) => [-steepness, ...envelope.slopes]));
    this.rightSlopes = new Float64Array(links.flatMap(({ envelope, steepness }) => [...envelope.slopes, steepness]));
  }

  /** As a share of the typical cost. Prices follow at their next `refresh`. */
  setPenalty(share: number): void {
    const { links, typicalCost } = this.problem;
    for (let link = 0; link < links.length; link++)
      this.penalties[link] = (share * typicalCost) / links[link].amount ** 2;
  }

  /** Brings a link's price up to date with its load and centre. */
  refresh(link: number): void {
    const last = this.firstCorner[link + 1] - 1;
    for (let corner = this.firstCorner[link]; ; corner++) {
      const price = this.centres[link] + this.penalties[link] * (this.loads[link] - this.corners[corner]);
      if (price > this.rightSlopes[corner] && corner < last) continue;
      this.prices[link] = Math.max(this.leftSlopes[corner], Math.min(this.rightSlopes[corner], price));
      return;
    }
  }
}
