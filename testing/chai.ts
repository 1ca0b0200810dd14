// The entry point `assertsite/chai`: a Chai plugin that adds `expect(fn).to.failAssertion(match?)`.
/// <reference types="chai" preserve="true" />
import { report } from "../runtime/report/report.ts";
import { show } from "../runtime/report/show.ts";
import { captureFirstFailure, RELEASE_BUILD_HINT } from "./capture-failure.ts";
import { compileMatch, type FailureMatch } from "./match.ts";

declare global {
  namespace Chai {
    interface Assertion {
      /** Runs the function and expects an assertion in it to fail. For an async function, await the result. */
      failAssertion(match?: FailureMatch): Assertion & PromiseLike<void>;
    }
  }
}

/** Pass this function to `chai.use`. */
export default function assertsite(chai: Chai.ChaiStatic, utils: Chai.ChaiUtils): void {
  chai.Assertion.addMethod("failAssertion", function (this: Chai.AssertionStatic, match?: FailureMatch) {
    const matches = compileMatch(match ?? {});
    const expected = match === undefined ? "an assertion" : `an assertion that matches ${show(match)}`;
    return captureFirstFailure(utils.flag(this, "object") as () => unknown, (failure) => {
      const actual = failure ? `this assertion failed:\n${report(failure)}` : `none did. ${RELEASE_BUILD_HINT}`;
      this.assert(
        failure !== undefined && matches(failure),
        `expected ${expected} to fail, but ${actual}`,
        `did not expect ${expected} to fail, but ${actual}`,
        undefined,
      );
    });
  });
}
