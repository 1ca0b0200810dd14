// Quick tests for node:assert's comparisons. They pass only what every version of it passes, on npm too, and run no
// code of the user's. Whatever they do not pass, the original decides.

/** For `strictEqual`. */
export const same = (a: unknown, b: unknown): boolean => a === b && Object.is(a, b);

/** For `notStrictEqual`. */
export const differ = (a: unknown, b: unknown): boolean => a !== b && a === a;

const isObject = (value: unknown): boolean => typeof value === "object" || typeof value === "function";

/* oxlint-disable eqeqeq -- the loose comparisons are what the rest of this file is about */

/** Whether `==` would turn an object into a primitive. */
const converts = (a: unknown, b: unknown): boolean => a != null && b != null && isObject(a) !== isObject(b);

/** For `equal`. */
export const sameLoosely = (a: unknown, b: unknown): boolean => a === b || (!converts(a, b) && a == b);

/** For `notEqual`. */
export const differLoosely = (a: unknown, b: unknown): boolean => !converts(a, b) && a != b && a === a;
