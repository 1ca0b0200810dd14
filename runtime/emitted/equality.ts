// Fast inline tests for the shallow comparisons of node:assert. A debug build calls node:assert only if one fails.
//
// Each test passes only operands that every version of node:assert, and of the npm package `assert`, would pass. None
// runs the user's code. A test may fail for operands that node:assert accepts, since node:assert then decides.

/**
 * The inline test for `assert.strictEqual(x, y)`. Some versions use `===` and others `Object.is`, so both must hold.
 *
 *     if (!same(x, y)) trippedAdopted(SITE, x, y, assert.strictEqual);
 */
export const same = (a: unknown, b: unknown): boolean => a === b && Object.is(a, b);

/**
 * The inline test for `assert.notStrictEqual(x, y)`. `a === a` leaves `NaN` for node:assert to decide.
 *
 *     if (!differ(x, y)) trippedAdopted(SITE, x, y, assert.notStrictEqual);
 */
export const differ = (a: unknown, b: unknown): boolean => a !== b && a === a;

const isObject = (value: unknown): boolean => typeof value === "object" || typeof value === "function";

/* oxlint-disable eqeqeq -- the rest of this file implements the loose comparisons */

/** Whether `a == b` would convert an object to a primitive, which calls the user's `valueOf` or `toString`. */
const wouldConvertObject = (a: unknown, b: unknown): boolean => a != null && b != null && isObject(a) !== isObject(b);

/**
 * The inline test for `assert.equal(x, y)`.
 *
 *     if (!sameLoosely(x, y)) trippedAdopted(SITE, x, y, assert.equal);
 */
export const sameLoosely = (a: unknown, b: unknown): boolean => a === b || (!wouldConvertObject(a, b) && a == b);

/**
 * The inline test for `assert.notEqual(x, y)`.
 *
 *     if (!differLoosely(x, y)) trippedAdopted(SITE, x, y, assert.notEqual);
 */
export const differLoosely = (a: unknown, b: unknown): boolean => !wouldConvertObject(a, b) && a != b && a === a;
