// Runs a compiled program of `combinations.js` in this process, and records everything that a user could notice.
import nodeAssert from "node:assert";
import { createRequire } from "node:module";
import { inspect } from "node:util";
import { HELPERS } from "./dimensions.js";

const require = createRequire(import.meta.url);
const assertsite = require("assertsite");

/** `inspect` shows the names of functions and classes, so a lost or gained name is a difference. */
const describe = (value) => inspect(value, { depth: 3, getters: true, sorted: true, breakLength: Infinity });

const doNothing = () => {};

function check(condition, message) {
  if (!condition) throw new RangeError(message);
}

/** The rejected promises that the current program has been given, and has not attached a handler to. */
const unhandled = new Set();

/** Node reports an unhandled rejection only later, and to the test runner. This notices a handler at once. */
function rejectedPromise() {
  const promise = Promise.reject("rejected");
  promise.catch(doNothing);
  unhandled.add(promise);
  // Every call of `then` reads this property.
  return Object.defineProperty(promise, "constructor", { get: () => (unhandled.delete(promise), Promise) });
}

/** The modules that hold checks. A program gets these unless its checks are switched off. */
const WORKING_CHECKS = {
  assertsite,
  "node:assert": nodeAssert,
  [HELPERS]: {
    check,
    ensure: (message, condition) => check(condition, message),
    debugAssert: (callback, message) => check(callback(), message),
    assertConsistent: rejectedPromise,
    isKnown: rejectedPromise,
  },
};

/** Removable checks that never fail. With these, an untransformed program does what its release build should do. */
const DISABLED_CHECKS = {
  assertsite: { ...assertsite, assert: doNothing, verify: (value) => value, defined: (value) => value },
  "node:assert": { ok: doNothing, equal: doNothing, notDeepEqual: doNothing },
  [HELPERS]: {
    check: doNothing,
    ensure: doNothing,
    debugAssert: (callback) => void callback(),
    assertConsistent: rejectedPromise,
    isKnown: rejectedPromise,
  },
};

/** Returns a program's `require`. It also supplies `assert.Assert`, which Node 20 does not have. */
function createLoader(checks) {
  const assert = checks["node:assert"];
  const modules = {
    ...checks,
    "node:assert": {
      ...assert,
      Assert: function () {
        return assert;
      },
    },
    "node:module": { createRequire: () => load },
  };
  const load = (name) => modules[name] ?? require(name);
  return load;
}

/**
 * Runs CommonJS `code`. `verdict` is what the listener answers when a check fails. Returns:
 *
 * - `trace`: the program's side effects in order, and then its exports or the exception that ended it.
 * - `message`: the first line of that exception's message, without the report.
 * - `failedLines`: the line of each site whose failure reached the listener.
 * - `unhandledRejections`: how many rejected promises were left without a handler.
 * - `observations`: how many failures reached the observer.
 */
export function evaluate(code, { verdict = "throw", disableChecks = false, withObserver = false } = {}) {
  const result = { trace: [], message: undefined, failedLines: [], observations: 0 };
  unhandled.clear();
  const log = (...values) => void result.trace.push(`log ${values.map(describe).join(", ")}`);
  globalThis.world = {
    // `push` gives a constant, so that one missing event does not change the values after it.
    events: { push: (event) => (result.trace.push(event), 1) },
    log,
    decorate: (value) => (log(value), doNothing),
  };

  const { listeners, observe } = assertsite;
  const previousListeners = listeners.list();
  listeners.clear();
  listeners.add({
    fail({ site }) {
      result.failedLines.push(site?.line);
      return verdict;
    },
  });
  const observer = withObserver ? observe(() => void result.observations++) : undefined;

  const load = createLoader(disableChecks ? DISABLED_CHECKS : WORKING_CHECKS);
  const module = { exports: {} };
  try {
    const run = new Function("module", "exports", "require", "process", code);
    run(module, module.exports, load, { __proto__: process, getBuiltinModule: load });
    result.trace.push(`exports ${describe({ ...module.exports })}`);
  } catch (error) {
    result.trace.push(`threw ${error.name} ${describe({ code: error.code, data: error.data })}`);
    result.message = (error.failure?.message ?? error.message).split("\n")[0];
  } finally {
    observer?.dispose();
    listeners.clear();
    previousListeners.forEach(listeners.add);
    delete globalThis.world;
  }
  return { ...result, unhandledRejections: unhandled.size };
}
