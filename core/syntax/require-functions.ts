// The functions that load a module when they are called with its specifier, as `require("node:assert")` does.
//
// Two layers must agree on these. The resolver recognises their calls in the syntax tree. But a file is parsed only if
// a search of its text finds a possible import first. Both follow this table, so a new function needs only an entry.

/** Each function under its global name. The resolver follows local aliases such as `const load = require`. */
export const REQUIRE_FUNCTIONS: readonly string[] = ["require", "module.require"];

/** The source of a regular expression that matches the last part of each name, which comes directly before the `(`. */
export const REQUIRE_NAME: string = [...new Set(REQUIRE_FUNCTIONS.map((name) => name.split(".").at(-1)))].join("|");
