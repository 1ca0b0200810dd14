// What the failure of a check says about one part of its condition. In `assert(!(a || b))`, the part `a || b` makes the
// check fail by being truthy, and it certainly was. So is `a`, but it is not certain that `a` was the one.

export interface Blame {
  /** Whether the part makes the check fail by being truthy. Otherwise it does so by being falsy. */
  failsIfTruthy: boolean;
  /** Whether a failure proves that the part had such a value. A comparison's result then need not be stored. */
  isCertain: boolean;
}

/** The blame for the whole condition of an ordinary assert. */
export const MUST_BE_TRUTHY: Blame = { failsIfTruthy: false, isCertain: true };
