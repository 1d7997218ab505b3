/**
 * Why a literal holds: a reason and one word of detail. A reason is one of these, or the id of a propagator that
 * explains on demand and gives the detail its own meaning.
 */
export const enum Reason {
  /** A decision, or a fact of the root level. */
  None = -1,
  /** The detail is the one true literal that implies it. */
  Literal = -2,
  /** The detail is a clause in the arena. */
  Clause = -3,
  /** The detail is a list that `Engine.because` built. */
  Listed = -4,
}
