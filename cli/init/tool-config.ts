// Finds the config file that a package has for a tool, and rewrites the tool's set-up lines in that file's syntax.
import { readdirSync } from "node:fs";
import { extname, join } from "node:path";
import { isFile } from "../../config/folders.ts";
import { readText } from "../../config/read-text.ts";
import { SCRIPT_FILE } from "../../core/settings/file-types.ts";
import { flagValues, type ProjectPackage } from "./project-package.ts";
import type { ToolConfigNames } from "./tools.ts";

/** YAML counts as JSON, because every line of JSON that `init` prints is valid YAML too. */
export type ConfigSyntax = "es-module" | "commonjs" | "json" | "toml";

export interface FoundToolConfig {
  /** For use after "in": `vite.config.ts`, `the "jest" field of package.json`, or `a new babel.config.json`. */
  description: string;
  syntax: ConfigSyntax;
}

const DATA_FILE = /\.(json[c5]?|ya?ml|toml)$/;

export function findToolConfig(
  { stems, command, manifestField, newFile }: ToolConfigNames,
  { folder, fields, commands }: ProjectPackage,
): FoundToolConfig {
  const namedInScripts = commands
    .filter((words) => command !== undefined && words.includes(command))
    .flatMap((words) => flagValues(words, /^(-c|--config)$/))
    .filter((name) => isFile(join(folder, name)));
  const names = readdirSync(folder).filter((name) => isFile(join(folder, name)));
  const [usual] = stems.flatMap((stem) => names.filter((name) => isConfigNamed(stem, name)));

  const files = [...new Set([usual ?? [], namedInScripts].flat())];
  if (files[0])
    return { description: files.join(" and "), syntax: syntaxOf(files[0], readText(join(folder, files[0]))) };
  if (manifestField && fields[manifestField]) {
    return { description: `the "${manifestField}" field of package.json`, syntax: "json" };
  }
  return { description: `a new ${newFile}`, syntax: syntaxOf(newFile, "") };
}

/** `.babelrc` and `.babelrc.json` both have the stem `.babelrc`, but `.babelrc.bak` is no config file. */
function isConfigNamed(stem: string, name: string): boolean {
  return name === stem || (name === stem + extname(name) && (SCRIPT_FILE.test(name) || DATA_FILE.test(name)));
}

function syntaxOf(name: string, text: string): ConfigSyntax {
  if (name.endsWith(".toml")) return "toml";
  if (!SCRIPT_FILE.test(name)) return "json";
  return name.endsWith(".cjs") || /^\s*module\.exports\b/m.test(text) ? "commonjs" : "es-module";
}

/**
 * `line` is written for an ES module. For CommonJS, `import a from "b";` becomes `const a = require("b");`. For JSON,
 * `transform: {…}` becomes `"transform": {…}`.
 */
export function inSyntax(line: string, syntax: ConfigSyntax): string {
  if (syntax === "json") return line.replace(/(?<=^|[{,] )(\w+):/g, '"$1":');
  if (syntax !== "commonjs") return line;
  return line
    .replace(/^import (.+) from (".+");$/, "const $1 = require($2);")
    .replace(/^export default /, "module.exports = ");
}
