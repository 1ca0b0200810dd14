// Quick tests for node:assert's comparisons. They pass only what every version of it passes, on npm too, and run no
// code of the user's. Whatever they do not pass, the original decides.

/** For `equal` and `strictEqual`. */
export const same = (a: unknown, b: unknown): boolean => a === b && Object.is(a, b);

/** For `notStrictEqual`. */
export const differ = (a: unknown, b: unknown): boolean => a !== b && a === a;

/** For `notEqual`, where values of two types may be equal. */
export const differLoosely = (a: unknown, b: unknown): boolean =>
  a === null || b === null ? a != b : typeof a == typeof b && differ(a, b);
