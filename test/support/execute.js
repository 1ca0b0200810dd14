// Runs compiled code in the test's own process, and collects what the code prints. test/compat copies this file into
// other projects, so it must import only Node's built-in modules.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";

let printed = [];
let count = 0;

const format = (value) => (typeof value === "string" ? value : inspect(value, { breakLength: Infinity }));

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

function describeFailure(describe) {
  return (action) => {
    const error = thrownBy(action);
    if (error === undefined) return "passed";
    return error.failure ? describe(error.failure) : `threw ${error.name}`;
  };
}

// The globals through which a fixture reports what happened. See fixtures/README.md.
Object.assign(globalThis, {
  print: (...parts) => void printed.push(parts.map(format).join(" ")),
  thrownBy,
  siteOf: describeFailure(({ id, site }) => {
    return site ? `${id} ${site.line}:${site.column} in ${site.function ?? "-"}: ${site.expression}` : `${id} no site`;
  }),
  valuesOf: describeFailure(({ values }) =>
    values.map(({ expression, value }) => `${expression} = ${format(value)}`).join("; "),
  ),
});

/** Runs compiled code as a module beside `file`, and returns the lines that it printed. */
export async function execute({ code, isCommonJs }, file) {
  const output = `${file}.${++count}.${isCommonJs || file.endsWith(".cjs") ? "cjs" : "mjs"}`;
  fs.writeFileSync(output, code);
  printed = [];
  const module = await import(pathToFileURL(output));
  await (module.done ?? module.default?.done);
  return printed;
}
