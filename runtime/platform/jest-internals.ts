// This leans on a part of Jest that is no API: jest-circus's list of event handlers. Where that is not as expected,
// nothing is changed, and Jest prints a report with some lines of its own above it.
type Thrown = (Error & { failure?: unknown; operator?: unknown }) | undefined;
type Handler = (event: { name: string; test: { errors: unknown[] } }) => void;

function plain(entry: unknown): unknown {
  const error = (Array.isArray(entry) ? entry[0] : entry) as Thrown;
  const isOurs = error?.failure && error.name === "AssertionError" && !error.operator;
  return isOurs ? Object.assign(new Error(error.message), { stack: error.stack }) : entry;
}

const plainAssertsiteErrors: Handler = ({ name, test }) => {
  if (name === "test_done") test.errors = test.errors.map(plain);
};

/**
 * Jest takes every error with our name or our code for Node's, and would print "Expected value undefined" above the
 * report. So once a test is over, it is handed plain errors in their place. Its handlers are in reach from Jest 30 on.
 */
export function keepJestFromWrapping(): void {
  const handlers = (globalThis as Record<symbol, Handler[] | undefined>)[Symbol.for("EVENT_HANDLERS")];
  if (!Array.isArray(handlers)) return;
  const names = handlers.map((handler) => handler?.name);
  const wrapper = names.indexOf("formatNodeAssertErrors");
  if (wrapper >= 0 && !names.includes(plainAssertsiteErrors.name)) handlers.splice(wrapper, 0, plainAssertsiteErrors);
}
