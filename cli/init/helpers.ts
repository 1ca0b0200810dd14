// Recognises a project's own assert functions, called helpers. Only `init` guesses like this: a build adopts exactly
// what the `adopt` option lists.
import type { Node } from "@babel/types";
import { findDefinitions, type ExportDefinition } from "../../core/analyse/exports.ts";
import { findPassingSideEffect, type PassingSideEffect } from "../../core/queries/passing-side-effect.ts";
import { parse } from "../../core/syntax/parse.ts";
import { Scopes } from "../../core/syntax/scopes.ts";
import { SourceFile } from "../../core/syntax/source-file.ts";
import { isFunction, keyName, siblings } from "../../core/syntax/tree.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import { conditionIndexOf, onlyThrowsOnFalsyArgument } from "./condition.ts";

export interface FoundHelper {
  /** A dotted name, such as `Debug.assert`. It is empty for the default export. */
  name: string;
  isExported: boolean;
  /** The value for the option `condition`, if it is certain. */
  condition?: number;
  /** If the function has one, it must not be adopted: removing a call would remove the side effect too. */
  sideEffect?: PassingSideEffect;
}

/**
 * The functions of a file that have an `asserts` signature, that only throw on a falsy argument, or that have one of
 * the `assertLikeNames` that the project calls. A file that cannot be parsed has none.
 */
export function findHelpers(path: string, text: string, assertLikeNames: Set<string>): FoundHelper[] {
  const file = /\bthrow\b|assert|invariant/i.test(text) ? parseFile(path, text) : undefined;
  if (!file) return [];
  const scopes = new Scopes(file);
  const exports = findDefinitions(file, scopes);
  const exportedValues = new Set(exports.map(({ value }) => value.node));
  const exportNames = new Set(exports.map(({ name }) => name));
  // A build can adopt a private top-level function, but not a member of a private object.
  const isPrivateFunction = ({ name, value }: ExportDefinition): boolean =>
    !exportedValues.has(value.node) && !name.includes(".");
  const definitions = findDefinitions(file, scopes, () => true).filter(
    (definition) => exportNames.has(definition.name) || isPrivateFunction(definition),
  );

  const helpers = definitions.filter((definition) => isHelper(definition, file, assertLikeNames));
  return [...new Set(helpers.map(({ name }) => name))].map((name) => {
    const isExported = exportNames.has(name);
    const values = possibleValues(definitions.filter((definition) => definition.name === name));
    const conditions = new Set(values.map(({ value }) => conditionIndexOf(value.node)));
    const isCertain = conditions.size === 1 && (isExported || !mayExportSameName(name, file, scopes));
    const condition = isCertain ? [...conditions][0] : undefined;
    return { name, isExported, condition, sideEffect: sideEffectAmong(values, file) };
  });
}

/** For an export that looks like an assert only under the name that an importer gives it. */
export function sideEffectOfExport(path: string, text: string, name: string): PassingSideEffect | undefined {
  const file = parseFile(path, text);
  if (!file) return undefined;
  const definitions = findDefinitions(file, new Scopes(file)).filter((definition) => definition.name === name);
  return sideEffectAmong(definitions, file);
}

/** The parser throws only if the code is nested too deeply, which the build reports. */
function parseFile(path: string, text: string): SourceFile | undefined {
  const tree = attempt(() => parse(text, path));
  return tree && "program" in tree ? new SourceFile(path, text, tree) : undefined;
}

function sideEffectAmong(definitions: ExportDefinition[], file: SourceFile): PassingSideEffect | undefined {
  // A function with a condition does nothing at all unless its check fails.
  const functions = definitions
    .map(({ value }) => value)
    .filter(({ node }) => isFunction(node) && conditionIndexOf(node) === undefined);
  return functions.length > 0 ? findPassingSideEffect(functions, file) : undefined;
}

function isHelper(definition: ExportDefinition, file: SourceFile, assertLikeNames: Set<string>): boolean {
  if (hasAssertsSignature(definition)) return true;
  const { name, value, local } = definition;
  if (!isFunction(value.node) || value.node.async || value.node.generator) return false;
  const names = [name.split(".").at(-1), local && keyName(local.node)];
  const isCalledLikeAssert = names.some((candidate) => candidate && assertLikeNames.has(candidate));
  return isCalledLikeAssert || onlyThrowsOnFalsyArgument(value.node, file);
}

/** The signature may be on the function, on the variable that holds it, or on one of its overloads. */
function hasAssertsSignature({ value, local }: ExportDefinition): boolean {
  if (returnsAsserts(value.node) || returnsAsserts(local?.node)) return true;
  if (value.node.type !== "FunctionDeclaration" || !local) return false;
  const isInExportStatement = value.index === undefined;
  const statements = siblings(isInExportStatement ? value.parent! : value);
  const declarations = statements.map((node) => (node as { declaration?: Node }).declaration ?? node);
  return declarations.some(
    (node) => node.type === "TSDeclareFunction" && node.id?.name === keyName(local.node) && returnsAsserts(node),
  );
}

/** Whether a function, a type annotation or a function type ends in `asserts …`. */
function returnsAsserts(node: Node | null | undefined): boolean {
  if (!node) return false;
  if (node.type === "TSTypePredicate") return node.asserts === true;
  const { returnType, typeAnnotation } = node as { returnType?: Node; typeAnnotation?: Node };
  return returnsAsserts(returnType ?? typeAnnotation);
}

/** Whether the file may export some other function under the name of a private one. One `adopt` entry covers both. */
function mayExportSameName(name: string, file: SourceFile, scopes: Scopes): boolean {
  if (file.root.node.body.some(({ type }) => type === "ExportAllDeclaration")) return true;
  return scopes.occurrences.of(name).some(({ key }) => key === "exported" || key === "property" || key === "key");
}

/**
 * Leaves out the definitions that are only an alias of another one. `function check() {} exports.ok = check;` defines
 * `ok` both as the variable `check` and as the function, and only the function is a value.
 */
function possibleValues(definitions: ExportDefinition[]): ExportDefinition[] {
  const followedVariables = new Set(definitions.map(({ local }) => local && keyName(local.node)));
  return definitions.filter(({ value: { node } }) => {
    if (node.type === "Identifier") return !followedVariables.has(node.name);
    return node.type !== "AssignmentExpression" && node.type !== "TSModuleDeclaration";
  });
}
