// Compiles and runs a few statements in debug mode, for tests of the error that a failed check throws.
import { execute } from "./execute.js";
import { withBabel } from "./integrations.js";
import { Project } from "./project.js";

const project = new Project();
const IMPORTS =
  'import { assert, defined, fail, invariant, trace, unreachable, verify } from "assertsite"; import nodeAssert from "node:assert";';

/** Returns what `code` throws. The code starts on line 2 of a.js. If `options` is null, the code is not transformed. */
export async function errorOf(code, options = {}) {
  const file = project.path("a.js");
  const source = `${IMPORTS} globalThis.lastThrown = thrownBy(() => {\n${code}\n});`;
  await execute(withBabel(source, file, options && { root: project.root, mode: "debug", ...options }), file);
  return globalThis.lastThrown;
}

export const reportOf = async (code, options) => (await errorOf(code, options)).message;

/** Returns how a report prints a value. `value` is the source text of an expression. */
export const shown = async (value, options) =>
  (await reportOf(`const v = ${value}; assert(!v);`, options)).match(/^ +v = (.*)/m)[1];

/** The source text of the property key of a custom `util.inspect` method. */
export const HOOK = '[Symbol.for("nodejs.util.inspect.custom")]';
