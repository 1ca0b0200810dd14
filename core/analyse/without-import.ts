// Checks that a file reaches with no import: `console.assert`, and the adopted helpers that it defines itself.
import type { Node } from "@babel/types";
import type { AssertModule } from "../settings/assert-module.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { contains, isFunction, isMember, keyName, findNodes, withWrappers, type Path } from "../syntax/tree.ts";
import { findUses, type ModuleUses, type Value } from "./module-uses.ts";
import type { ExportDefinition } from "./exports.ts";

function globalReads(name: string, file: SourceFile, scopes: Scopes): Path[] {
  const isNamed = (node: Node): boolean => node.type === "Identifier" && node.name === name;
  const any = findNodes(file.root, file.offsetsOf(name), isNamed).find((path) => !scopes.scopeOf(path, name));
  return any ? scopes.variableOf(any).reads : [];
}

/** Where the global `console` is asked for a property. Passed on whole, it is wanted for logging. */
export function consoleValues(module: AssertModule, file: SourceFile, scopes: Scopes): Value[] {
  const isTakenApart = ({ parent, key }: Path): boolean =>
    key === "object" || (parent!.node.type === "VariableDeclarator" && parent!.node.id.type === "ObjectPattern");
  return globalReads("console", file, scopes)
    .filter((read) => isTakenApart(withWrappers(read)))
    .map((path) => ({ path, part: { module, name: "" } }));
}

/** `exports` and `module.exports`, through which compiled code calls its own exports. */
function commonJsExports(file: SourceFile, scopes: Scopes): Path[] {
  const members = globalReads("module", file, scopes).map(({ parent }) => parent!);
  const isExports = ({ node }: Path): boolean => isMember(node) && keyName(node.property, node.computed) === "exports";
  return [...globalReads("exports", file, scopes), ...members.filter(isExports)];
}

/** Those of a file's definitions that are adopted helpers. */
export const helpersAmong = (definitions: ExportDefinition[], module: AssertModule): ExportDefinition[] =>
  definitions.filter(({ name, value }) => {
    const check = module.find(name);
    return typeof check === "object" && check.family !== "built-in" && value.node.type !== "TSModuleDeclaration";
  });

/**
 * Adds the calls that an adopted file makes of its own helpers to those that it makes through imports.
 * A helper's body is what does the checking, so it gets no sites of the former kind.
 */
export function withOwnCalls(
  imported: ModuleUses["calls"],
  module: AssertModule,
  all: ExportDefinition[],
  file: SourceFile,
  scopes: Scopes,
): ModuleUses["calls"] {
  const definitions = all.filter(({ name }) => module.leadsToCheck(name));
  // An entry for a file that has what it names is no mistake, even if nothing calls that yet.
  for (const name of [...(module.exportsBuiltIns ? ["DEBUG"] : []), ...definitions.map((one) => one.name)])
    module.recordUse(name);
  const values = [
    ...definitions.flatMap(({ name, local }) =>
      (local ? scopes.variableOf(local).reads : []).map((path) => ({ path, part: { module, name } })),
    ),
    ...commonJsExports(file, scopes).map((path) => ({ path, part: { module, name: "" } })),
  ];
  const helpers = helpersAmong(definitions, module);
  const own = findUses([], file, scopes, values).calls.filter(
    ({ check, path }) => check.family !== "built-in" && !helpers.some(({ value }) => contains(value.node, path.node)),
  );
  const byNode = new Map([...own, ...imported].map((call) => [call.path.node, call]));
  return [...byNode.values()].sort((a, b) => a.path.node.start! - b.path.node.start!);
}

/** The functions that a listed barrel makes itself and exports under a name of ours. */
export function foreignExports(barrel: AssertModule, definitions: ExportDefinition[]): ModuleUses["unfollowed"] {
  return definitions.flatMap(({ name, value }) => {
    const check = barrel.find(name);
    const isTakenForOurs = typeof check === "object" && check.family === "built-in" && isFunction(value.node);
    return isTakenForOurs ? { path: value, reason: "foreign", name } : [];
  });
}
