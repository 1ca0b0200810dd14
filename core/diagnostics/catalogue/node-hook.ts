// The warnings and errors of `assertsite/register` and `assertsite/transform`.
import { defineDiagnostic } from "../define.ts";

export const compiledByAnotherHook = defineDiagnostic(
  {
    code: "compiled-by-another-hook",
    severity: "warning",
    summary: "Another Node hook compiles a file before `assertsite/register` can read its source.",
    fixes: [
      "Call `assertsite/transform` from the other hook, before it compiles the file.",
      "Build the project first, and run the output.",
    ],
  },
  {
    inMode: (mode: "debug" | "release") =>
      "Another hook compiles this file before assertsite can read it, so " +
      `${mode === "release" ? "its asserts are not removed" : "its asserts do not report their call sites"}. ` +
      "Call assertsite/transform from that hook, or build the project first.",
  },
);

export const requiredEsModule = defineDiagnostic(
  {
    code: "required-es-module",
    severity: "warning",
    summary: "This version of Node does not let a hook see all that an ES module loads when the module is required.",
    example: 'const cart = require("./cart.mjs");',
    fixes: ["Load the module with `import`.", "Use a later version of Node."],
  },
  {
    importsAreHidden: () =>
      "This ES module was loaded with require(). On Node 20, the files that it imports are then not transformed. " +
      "Load it with import, or use Node 22 or later.",
    nodeBug: (version: string, fixedIn: string) =>
      `On Node ${version}, an ES module that is loaded with require() fails under a hook, or is not transformed. ` +
      `Load it with import, or use Node ${fixedIn} or later.`,
  },
);

export const invalidTransformArgument = defineDiagnostic(
  {
    code: "invalid-transform-argument",
    severity: "error",
    summary: "The `transform` function of `assertsite/transform` was called with a wrong argument.",
    example: 'transform(readFileSync("src/cart.ts"), { filename: "src/cart.ts" });',
    fixes: ["Pass the text of the file as a string, and its path as the `filename` option."],
  },
  {
    notAString: (shownValue: string) =>
      `The first argument of transform must be the file's text as a string, not ${shownValue}. Read the file as "utf8".`,
    missingFilename: () => 'transform needs the path of the file, as in transform(code, { filename: "src/cart.ts" }).',
  },
);
