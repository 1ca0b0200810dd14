/// <reference types="chai" preserve="true" />
import { report } from "../runtime/report/report.ts";
import { show } from "../runtime/report/show.ts";
import { compileMatch, type FailureMatch } from "./match.ts";
import { NO_FAILURE, trap } from "./trap.ts";

declare global {
  namespace Chai {
    interface Assertion {
      /** Runs the function and expects an assertion in it to fail. For an async function, await the result. */
      failAssertion(match?: FailureMatch): Assertion & PromiseLike<void>;
    }
  }
}

/** For `chai.use`. Adds `expect(fn).to.failAssertion(match?)`. */
export default function assertsite(chai: Chai.ChaiStatic, utils: Chai.ChaiUtils): void {
  chai.Assertion.addMethod("failAssertion", function (this: Chai.AssertionStatic, match?: FailureMatch) {
    const matches = compileMatch(match ?? {});
    const wanted = match === undefined ? "an assertion" : `an assertion that matches ${show(match)}`;
    return trap(utils.flag(this, "object") as () => unknown, (failure) => {
      const outcome = failure ? `this one did:\n${report(failure)}` : `none did. ${NO_FAILURE}`;
      const isMet = failure !== undefined && matches(failure);
      this.assert(
        isMet,
        `expected ${wanted} to fail, but ${outcome}`,
        `did not expect ${wanted} to fail, but ${outcome}`,
        undefined,
      );
    });
  });
}
