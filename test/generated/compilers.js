// Compiles a program of `combinations.js` to CommonJS through each integration, without touching the disk.
//
// Each function takes the source, the file's path and assertsite's options, and returns `{ code, warnings }`.
// With `options` null, it compiles without assertsite.
import esbuild from "esbuild";
import { asText, covered, withBabel, withTypeScript } from "../support/integrations.js";

/** Lowers decorators and ES modules, which Node cannot evaluate from a string. */
async function lower({ code, warnings }, loader) {
  const lowered = await esbuild.transform(code, { loader, format: "cjs", target: "es2022", logLevel: "silent" });
  return { code: lowered.code, warnings };
}

/** The bundler plugins and Node's hooks all edit the text, and leave the types to a later compiler. */
function compileAsText(source, file, options) {
  return lower(options ? asText(source, file, options) : { code: source, warnings: [] }, "ts");
}

export const COMPILERS = {
  text: compileAsText,
  "text under a coverage tool": covered(compileAsText),
  Babel: (...args) => lower(withBabel(...args, { parserOpts: { plugins: ["decorators"] } }), "js"),
  TypeScript: (...args) => withTypeScript(...args, { module: "commonjs" }),
  "TypeScript with experimentalDecorators": (...args) =>
    withTypeScript(...args, { module: "commonjs", experimentalDecorators: true }),
};

/** The compilers that random programs take in turn. The fast ones appear more often, to keep a long run short. */
export const COMPILER_ROTATION = [
  "text",
  "Babel",
  "text",
  "TypeScript",
  "text",
  "Babel",
  "text under a coverage tool",
  "TypeScript with experimentalDecorators",
  "text",
  "Babel",
];
