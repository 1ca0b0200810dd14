// Finds the checks that a file uses without importing them: `console.assert`, and the adopted helpers that the file
// itself defines.
import type { Node } from "@babel/types";
import type { AssertModule } from "../settings/assert-module.ts";
import { contains, findNodes, isFunction, isMember, keyName, withWrappers, type Path } from "../syntax/tree.ts";
import type { FileContext } from "./file-context.ts";
import type { FoundCheck } from "./call-sites.ts";
import type { ExportDefinition } from "./exports.ts";
import { findUses, inSourceOrder, type ModuleValue, type UnfollowedUse } from "./module-uses.ts";

function readsOfGlobal(name: string, { file, scopes }: FileContext): Path[] {
  const hasName = (node: Node): boolean => node.type === "Identifier" && node.name === name;
  const first = findNodes(file.root, file.offsetsOf(name), hasName).find((path) => !scopes.scopeOf(path, name));
  return first ? scopes.variableOf(first).reads : [];
}

/** Each place that takes a property from the global `console`. Code that passes on all of `console` wants it for logging. */
export function consoleValues(module: AssertModule, context: FileContext): ModuleValue[] {
  const takesProperty = ({ parent, key }: Path): boolean =>
    key === "object" || (parent!.node.type === "VariableDeclarator" && parent!.node.id.type === "ObjectPattern");
  return readsOfGlobal("console", context)
    .filter((read) => takesProperty(withWrappers(read)))
    .map((path) => ({ path, member: { module, name: "" } }));
}

/** Each `exports` and `module.exports`. Compiled code calls its own exports through them. */
function readsOfCommonJsExports(context: FileContext): Path[] {
  const isExportsProperty = ({ node }: Path): boolean =>
    isMember(node) && keyName(node.property, node.computed) === "exports";
  const moduleProperties = readsOfGlobal("module", context).map(({ parent }) => parent!);
  return [...readsOfGlobal("exports", context), ...moduleProperties.filter(isExportsProperty)];
}

/** The definitions that are adopted helpers. `module` is the assert module that their file is. */
export const helpersAmong = (definitions: ExportDefinition[], module: AssertModule): ExportDefinition[] =>
  definitions.filter(({ name, value }) => {
    const check = module.find(name);
    return typeof check === "object" && check.family !== "built-in" && value.node.type !== "TSModuleDeclaration";
  });

/**
 * Adds an adopted file's calls of its own helpers to the checks that it imports. A call inside a helper is left out,
 * because it is part of how that helper does its checking.
 */
export function withOwnHelperCalls(
  importedChecks: FoundCheck[],
  module: AssertModule,
  allDefinitions: ExportDefinition[],
  context: FileContext,
): FoundCheck[] {
  const definitions = allDefinitions.filter(({ name }) => module.containsCheck(name));
  // An `adopt` entry is correct if its file has the exports that it names, even if nothing calls them yet.
  if (module.exportsBuiltIns) module.recordUse("DEBUG");
  for (const { name } of definitions) module.recordUse(name);

  const values: ModuleValue[] = [
    ...definitions.flatMap(({ name, local }) => {
      const reads = local ? context.scopes.variableOf(local).reads : [];
      return reads.map((path) => ({ path, member: { module, name } }));
    }),
    ...readsOfCommonJsExports(context).map((path) => ({ path, member: { module, name: "" } })),
  ];
  const helpers = helpersAmong(definitions, module);
  const ownCalls = findUses([], context, values).calls.filter(
    ({ check, path }) => check.family !== "built-in" && !helpers.some(({ value }) => contains(value.node, path.node)),
  );
  // If a call is found in both ways, the imported check describes it.
  const checksByNode = new Map([...ownCalls, ...importedChecks].map((found) => [found.path.node, found]));
  return inSourceOrder([...checksByNode.values()]);
}

/** The functions that a file which re-exports assertsite defines itself, and exports under the name of a built-in check. */
export function shadowedBuiltIns(module: AssertModule, definitions: ExportDefinition[]): UnfollowedUse[] {
  return definitions.flatMap(({ name, value }) => {
    const check = module.find(name);
    const hasBuiltInName = typeof check === "object" && check.family === "built-in";
    return hasBuiltInName && isFunction(value.node) ? { path: value, reason: "shadowed", name } : [];
  });
}
