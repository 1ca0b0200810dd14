// Home-made asserts, as `assertsite init` recognises them. A build never guesses: it adopts what it is told to.
import type { Node } from "@babel/types";
import { findDefinitions, type ExportDefinition } from "../../core/analyse/exports.ts";
import { parse } from "../../core/syntax/parse.ts";
import { Scopes } from "../../core/syntax/scopes.ts";
import { SourceFile } from "../../core/syntax/source-file.ts";
import { isFunction, keyName, siblings } from "../../core/syntax/tree.ts";
import { conditionOf, onlyThrows } from "./condition.ts";

export interface Helper {
  name: string;
  /** As the option of that name. */
  condition?: number;
  isExported: boolean;
}

/** Whether a function, a type annotation or a function type ends in `asserts …`. */
function hasAsserts(node: Node | null | undefined): boolean {
  if (node?.type === "TSTypePredicate") return node.asserts === true;
  const { returnType, typeAnnotation } = (node ?? {}) as { returnType?: Node; typeAnnotation?: Node };
  return !!(returnType ?? typeAnnotation) && hasAsserts(returnType ?? typeAnnotation);
}

function isTypedAsserts({ value, local }: ExportDefinition): boolean {
  if (hasAsserts(value.node) || hasAsserts(local?.node)) return true;
  if (value.node.type !== "FunctionDeclaration" || !local) return false;
  const statement = value.index === undefined ? value.parent! : value;
  const overloads = siblings(statement).map((node) => (node as { declaration?: Node }).declaration ?? node);
  return overloads.some(
    (node) => node.type === "TSDeclareFunction" && node.id?.name === keyName(local.node) && hasAsserts(node),
  );
}

/** Whether importers may get another function under the name of a private one. */
const mayBeExported = (name: string, { root }: SourceFile, scopes: Scopes): boolean =>
  root.node.body.some(({ type }) => type === "ExportAllDeclaration") ||
  scopes.occurrences.of(name).some(({ key }) => key === "exported" || key === "property" || key === "key");

/** The values that one name may have, without the variables and assignments that are known to lead to them. */
function valuesAmong(definitions: ExportDefinition[]): Node[] {
  const followed = new Set(definitions.map(({ local }) => local && keyName(local.node)));
  const isStep = (node: Node): boolean =>
    node.type === "Identifier"
      ? followed.has(node.name)
      : /^(AssignmentExpression|TSModuleDeclaration)$/.test(node.type);
  return definitions.map(({ value }) => value.node).filter((node) => !isStep(node));
}

/**
 * A file's functions that are asserts by their type, by their body, or by one of the `names` that the project calls
 * as it would an assert. A file that does not parse has none.
 */
export function findHelpers(path: string, text: string, names: Set<string>): Helper[] {
  if (!/\bthrow\b|assert|invariant/i.test(text)) return [];
  const tree = parse(text, path);
  if (!("program" in tree)) return [];
  const file = new SourceFile(path, text, tree);
  const scopes = new Scopes(file);
  const exports = findDefinitions(file, scopes);
  const exported = new Set(exports.map(({ value }) => value.node));
  const exportNames = new Set(exports.map(({ name }) => name));
  // A name that is not exported counts only when it is spelt out whole, so the members of a private object do not.
  const definitions = findDefinitions(file, scopes, () => true).filter(
    ({ name, value }) => exportNames.has(name) || !(exported.has(value.node) || name.includes(".")),
  );

  function isHelper(definition: ExportDefinition): boolean {
    const { name, value, local } = definition;
    if (isTypedAsserts(definition)) return true;
    if (!isFunction(value.node) || value.node.async || value.node.generator) return false;
    const spellings = [name.split(".").at(-1), local && keyName(local.node)];
    return spellings.some((spelt) => spelt && names.has(spelt)) || onlyThrows(value.node, file);
  }

  return [...new Set(definitions.filter(isHelper).map(({ name }) => name))].map((name) => {
    const isExported = exportNames.has(name);
    const values = valuesAmong(definitions.filter((one) => one.name === name));
    const conditions = new Set(values.map(conditionOf));
    const isCertain = conditions.size === 1 && (isExported || !mayBeExported(name, file, scopes));
    return { name, isExported, condition: isCertain ? [...conditions][0] : undefined };
  });
}
