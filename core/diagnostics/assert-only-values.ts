// Finds a value that a release build still computes, although only removed checks use it:
//
//     const before = structuredClone(state);
//     update(state);
//     assert(same(before, state));
//
// A minifier cannot drop the call, because it does not know that the call is pure. Only `assertsite check` and the ESLint
// plugin report this. It costs time and changes no result, so a build says nothing.
import type { Node } from "@babel/types";
import type { Analysis } from "../analyse/analyse.ts";
import { isExportedDeclaration } from "../analyse/exports.ts";
import { discardedArguments, type Decision } from "../decide/form.ts";
import type { EffectFinder } from "../effects/index.ts";
import { accessKindOf, type Variable } from "../syntax/scopes.ts";
import {
  child,
  children,
  descendantsOf,
  hasAwaitOrYield,
  isCall,
  isListedStatement,
  lastName,
  runsInside,
  siblings,
  unwrap,
  type Path,
} from "../syntax/tree.ts";
import { assertOnlyValue } from "./catalogue/source.ts";
import { excerpt, type Warning } from "./problems.ts";

export function assertOnlyValueWarnings(analysis: Analysis, decisions: Decision[], effects: EffectFinder): Warning[] {
  const { file, scopes, debugOnly } = analysis;
  // A direct `eval` may use any variable.
  if (scopes.usesGlobal("eval")) return [];
  const discardedCode = decisions.flatMap(({ call, form }) => discardedArguments(call, form)).flatMap(descendantsOf);
  const discarded = new Set(discardedCode.map(({ node }) => node));
  const checks = new Set(decisions.map(({ call }) => call.path.node));
  const isGone = (path: Path): boolean => discarded.has(path.node) || debugOnly.contains(path);

  function warningFor(variable: Variable): Warning[] {
    const declarator = privateDeclaratorOf(variable, analysis);
    if (!declarator || isGone(declarator) || !variable.reads.every(isGone)) return [];
    const value = child(declarator, "init");
    if (!takesTime(value, analysis)) return [];

    // `const removed = set.delete(x); assert(removed)` is the right way to check the result of a side effect.
    const found = effects.effectsIn(value);
    if (found.some(({ kind }) => kind === "side-effect")) return [];
    const isPure = found.length === 0;
    if (!isPure && (hasAwaitOrYield(value) || !isSnapshot(declarator, variable.reads[0]!, checks))) return [];

    const name = excerpt(file.textOf(child(declarator, "id")));
    const message = assertOnlyValue.inDeclaration(name, excerpt(`DEBUG ? ${file.textOf(value)} : undefined`), isPure);
    const declaration = declarator.parent!;
    return [{ ...file.rangeOf((children(declaration).length === 1 ? declaration : declarator).node), ...message }];
  }

  const reads = discardedCode.filter((path) => path.node.type === "Identifier" && accessKindOf(path) === "reads");
  return [...new Set(reads.map((read) => scopes.variableOf(read)))].flatMap(warningFor);
}

/** The `name = value` that is a variable's only write, unless code outside this file's scripts may use the variable. */
function privateDeclaratorOf({ scope, writes }: Variable, { file }: Analysis): Path | undefined {
  const declarator = writes.length === 1 ? writes[0]!.parent! : undefined;
  if (declarator?.node.type !== "VariableDeclarator" || !declarator.node.init) return undefined;
  const isVisibleToTemplate = file.isComponent && scope?.type === "Program";
  return isExportedDeclaration(declarator) || isVisibleToTemplate ? undefined : declarator;
}

/** Standard functions and methods that take a constant, short time. */
const CHEAP_CALLEES =
  /^(get|has|at|charAt|charCodeAt|codePointAt|isArray|isInteger|isFinite|isNaN|now|abs|min|max|floor|ceil|round)$/;

/** Whether a release build runs a call, a `new` or a spread here. Reading a property is too cheap to mention. */
function takesTime(path: Path, analysis: Analysis): boolean {
  const { node } = path;
  const { file, debugOnly, resolver } = analysis;
  if (debugOnly.contains(path) || file.isMarkedPure(node) || resolver.moduleLoadedBy(path)) return false;
  if (node.type === "NewExpression" || node.type === "SpreadElement") return true;
  if (isCall(node) && !CHEAP_CALLEES.test(lastName(unwrap(child(path, "callee")).node) ?? "")) return true;
  return children(path).some((part) => !runsInside(part) && takesTime(part, analysis));
}

/**
 * Whether the program does something else between the declaration and the first check, as it does for a postcondition.
 * Without that, code that cannot be analysed is probably run for its effect, and its result is checked at once.
 */
function isSnapshot(declarator: Path, firstRead: Path, checks: Set<Node>): boolean {
  const declaration = declarator.parent!;
  if (!isListedStatement(declaration)) return false;
  const next = siblings(declaration)[declaration.index! + 1];
  return next?.type === "ExpressionStatement" && !checks.has(next.expression) && next.end! <= firstRead.node.start!;
}
