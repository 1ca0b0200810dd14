// Runs a few statements through the transform, and gives what they threw.
import { execute } from "./execute.js";
import { withBabel } from "./integrations.js";
import { Project } from "./project.js";

const project = new Project();
const IMPORTS =
  'import { assert, defined, fail, invariant, trace, unreachable, verify } from "assertsite"; import nodeAssert from "node:assert";';

/** `code` starts on line 2 of a.js. With `options` null it is not transformed. */
export async function errorOf(code, options = {}) {
  const file = project.path("a.js");
  const source = `${IMPORTS} globalThis.lastThrown = thrownBy(() => {\n${code}\n});`;
  await execute(withBabel(source, file, options && { root: project.root, mode: "debug", ...options }), file);
  return globalThis.lastThrown;
}

export const reportOf = async (code, options) => (await errorOf(code, options)).message;

/** The text of one value, given as source. */
export const shown = async (value, options) =>
  (await reportOf(`const v = ${value}; assert(!v);`, options)).match(/^ +v = (.*)/m)[1];

/** Source for the key of a custom inspection. */
export const HOOK = '[Symbol.for("nodejs.util.inspect.custom")]';
