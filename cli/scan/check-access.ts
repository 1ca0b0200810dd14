// Finds out from its text whether some code can call the untransformed functions of the removable built-in checks, such
// as `assert`. A release build replaces the calls, so it usually neither imports those functions nor bundles them.

/** What a piece of code takes from the `assertsite` module. */
export type CheckAccess =
  /** A removable check, by name: `import { assert } from "assertsite"`. */
  | "named-check"
  /** The whole module, whose checks it may or may not call: `require("assertsite")`. */
  | "whole-module"
  /** Only other names, such as `observe`. A bundler that does no tree shaking then adds the checks too. */
  | "other-names";

const REMOVABLE_NAME = "(?:assert|fail|trace|verify|defined|DEBUG)";
const REMOVABLE_NAME_IN_LIST = new RegExp(String.raw`(?:^|,)\s*${REMOVABLE_NAME}(?![\w$])`);
const REMOVABLE_PROPERTY = new RegExp(String.raw`(?<![\w$.])([\w$]+)\.${REMOVABLE_NAME}(?![\w$])`, "g");

/** The quotes may be escaped, since some bundlers put each module in a string for `eval`. */
const IMPORT_OF_ASSERTSITE = /(?:\bfrom|(?:require|\bimport)\s*\()\s*\\*["'`]assertsite\\*["'`]/g;

/** How many characters before an import are searched for the names that it binds. */
const LOOK_BEHIND = 1000;

/** The end of `import { a, b }`, `export { a, b }` or `const { a, b } =`. */
const NAME_LIST = /(?<exported>export\s*)?\{(?<names>[^{}]*)\}\s*=?\s*$/;

/**
 * The end of `import * as api` or `var api = interop(`. A name of one or two characters is not matched, because a
 * minifier reuses such names for other things in other scopes.
 */
const MODULE_VARIABLE = /(?:\bas\s+([\w$]{3,})|(?<![\w$])([\w$]{3,})\s*=\s*(?:[\w$.]+\()*)\s*$/;

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

/** The removable checks in runtime/api/checks.ts contain this string, which no minifier changes. */
export const UNTRANSFORMED_MARK = /assertsite:untransformed\b/;

/** Part of the body of `unreachable`. Few programs call that, so it shows that the bundler did no tree shaking. */
const UNREACHABLE_BODY = /expression\\*"?:\s*\\*["'`]value\\*["'`]/;

/** `objectsWithChecks` are the variables from which the code reads a check, such as `api` in `api.assert`. */
function accessOfImport(textBefore: string, objectsWithChecks: Set<string>): CheckAccess {
  const { exported, names } = NAME_LIST.exec(textBefore)?.groups ?? {};
  if (names !== undefined && !names.includes("...")) {
    if (!REMOVABLE_NAME_IN_LIST.test(names.replace(COMMENT, ""))) return "other-names";
    // A re-export makes the check available, but does not show that anything calls it.
    return exported ? "whole-module" : "named-check";
  }
  const variable = MODULE_VARIABLE.exec(textBefore);
  return variable && objectsWithChecks.has(variable[1] ?? variable[2]!) ? "named-check" : "whole-module";
}

export function findCheckAccess(code: string): Set<CheckAccess> {
  const access = new Set<CheckAccess>();
  if (!code.includes("assertsite")) return access;

  let objectsWithChecks: Set<string> | undefined;
  for (const { index } of code.matchAll(IMPORT_OF_ASSERTSITE)) {
    objectsWithChecks ??= new Set(Array.from(code.matchAll(REMOVABLE_PROPERTY), ([, object]) => object!));
    access.add(accessOfImport(code.slice(Math.max(0, index - LOOK_BEHIND), index), objectsWithChecks));
  }
  if (UNTRANSFORMED_MARK.test(code)) access.add(UNREACHABLE_BODY.test(code) ? "whole-module" : "named-check");
  return access;
}

export const canCallChecks = (access: Set<CheckAccess>): boolean =>
  access.has("named-check") || access.has("whole-module");
