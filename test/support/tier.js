// The files in test/unit run twice: from the sources under `npm run test:unit`, and against the built package under
// `npm test`. This module tells the two apart.

/** Whether `assertsite` resolves to the TypeScript sources, as it does after scripts/load-sources.js has loaded. */
export const isFromSources = import.meta.resolve("assertsite").endsWith(".ts");

let currentTest;

/** Mocha's root hooks, which test/unit/mocharc.cjs installs. */
export const mochaHooks = {
  beforeEach() {
    currentTest = this.currentTest;
  },
};

/**
 * Skips the current test in a run from the sources, where dist/ may be missing or out of date. The helpers that
 * depend on dist/, such as `Project.start`, call this, so a test rarely has to.
 */
export function needsBuild() {
  if (isFromSources) currentTest.skip();
}
