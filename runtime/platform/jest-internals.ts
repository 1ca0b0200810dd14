// Stops Jest from printing "Expected value undefined" above a report.
//
// Jest 30 assumes that every error named `AssertionError`, or with the code `ERR_ASSERTION`, comes from node:assert,
// and formats it as a comparison. So when a test is over, we replace our errors with plain ones before Jest does that.
//
// This uses the list of event handlers of jest-circus, which is not a public API and is reachable from Jest 30 on. If
// the list is not as expected, we change nothing, and Jest prints its extra lines.

type ErrorThrownInTest = (Error & { failure?: unknown; operator?: unknown }) | undefined;
type TestDoneHandler = (event: { name: string; test: { errors: unknown[] } }) => void;

/** An entry of `test.errors` is either an error, or a pair whose first element is the error. */
function replaceWithPlainError(entry: unknown): unknown {
  const error = (Array.isArray(entry) ? entry[0] : entry) as ErrorThrownInTest;
  // An adopted node:assert call also has a `failure`. Its error has an `operator`, and Jest may format it.
  const isFromBuiltInCheck = error?.failure && error.name === "AssertionError" && !error.operator;
  return isFromBuiltInCheck ? Object.assign(new Error(error.message), { stack: error.stack }) : entry;
}

/** Other copies of the runtime look for this function's name in the list, so that only one handler is added. */
const plainAssertsiteErrors: TestDoneHandler = ({ name, test }) => {
  if (name === "test_done") test.errors = test.errors.map(replaceWithPlainError);
};

export function keepJestFromWrappingErrors(): void {
  const handlers = (globalThis as Record<symbol, TestDoneHandler[] | undefined>)[Symbol.for("EVENT_HANDLERS")];
  if (!Array.isArray(handlers)) return;
  const names = handlers.map((handler) => handler?.name);
  const formatterIndex = names.indexOf("formatNodeAssertErrors");
  if (formatterIndex >= 0 && !names.includes(plainAssertsiteErrors.name)) {
    handlers.splice(formatterIndex, 0, plainAssertsiteErrors);
  }
}
