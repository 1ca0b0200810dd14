// Combinations that a release of assertsite got wrong. A short random run may miss them, so they are always tested.
// Each names entries of `dimensions.js`, and a dimension that is left out takes its first entry.
import { DIMENSIONS } from "./dimensions.js";

const SIMPLEST_CASE = Object.fromEntries(
  Object.entries(DIMENSIONS).map(([name, table]) => [name, Object.keys(table)[0]]),
);

const passing = (names) => ({ cases: [{ ...SIMPLEST_CASE, ...names }], lastFails: false });
const failing = (names) => ({ ...passing(names), lastFails: true });

export const KNOWN_FAULTS = {
  "a decorated, exported class": passing({
    check: "x!",
    operand: "member",
    position: "method decorator in a decorated export",
  }),
  "a side effect in a redacted substitution": passing({
    check: "trace",
    message: "call with a secret's name and a side effect",
  }),
  "a secret that is a lookup key": failing({ check: "invariant", message: "secret in a lookup key" }),
  "an optional callee": passing({
    check: "node:assert equal",
    spelling: "optional member",
    operand: "mutating method",
  }),
  "a computed callee": passing({ check: "helper", spelling: "computed member", operand: "mutating method" }),
  "a callee from an inline require": passing({
    check: "node:assert equal",
    spelling: "inline require",
    operand: "mutating method",
  }),
  "an async predicate that rejects": passing({ operand: "imported async predicate" }),
  "an async helper that rejects": passing({ check: "async helper" }),
  "a call of a loop variable": passing({ operand: "loop variable" }),
  "a call of a parameter property": passing({ operand: "parameter property" }),
  "a call of a decorated method": passing({ operand: "decorated method" }),
  "a side effect in a helper's callback": passing({ check: "helper with a callback", operand: "mutating method" }),
  "an x! in a parameter default of a React hook": failing({
    check: "x!",
    position: "parameter default of a React hook",
  }),
  "node:assert from getBuiltinModule": failing({ check: "node:assert ok", spelling: "getBuiltinModule" }),
  "an instance of assert.Assert": failing({ check: "node:assert ok", spelling: "Assert instance" }),
  "a pure function from createRequire": passing({ operand: "pure function of Node" }),
  "a namespace that holds only a check": passing({ position: "only statement of a namespace" }),
  "the name of a function under x!": passing({ check: "x!", operand: "anonymous arrow", position: "initializer" }),
};
