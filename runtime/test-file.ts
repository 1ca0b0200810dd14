// Decides from its path whether a file is a test. The release build and the test guards must agree on the answer, and
// the runtime is the only folder that both may import.

/**
 * Whether `file`, a `site.file` such as `src/cart.test.ts` or `test/cart.js`, is a test file. An adopted call in such
 * a file, such as `assert.equal(total, 3)`, is the test's own expectation and not an assertion of the program.
 */
export const isTestFile = (file: string): boolean => /\.(test|spec)\.[^/]+$|(^|\/)(tests?|__tests__)\//.test(file);
