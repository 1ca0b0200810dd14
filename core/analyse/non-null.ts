// Decides which of TypeScript's non-null assertions become checks. `user!.name` claims that `user` is there, and is
// checked. `flags! | 1` and `undefined!` only silence the type checker, and are left alone.
import type { Node } from "@babel/types";
import { NON_NULL, NON_NULL_CHECK } from "../settings/checks.ts";
import { isResultUsed, isVoid, parentWithSameValue } from "../syntax/position.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import {
  child,
  children,
  contains,
  findNodes,
  isCall,
  isListedStatement,
  siblings,
  isMember,
  isOptionalChain,
  isWrapper,
  keyName,
  unwrap,
  withWrappers,
  type Path,
} from "../syntax/tree.ts";
import type { FoundCheck } from "./call-sites.ts";
import type { FileContext } from "./file-context.ts";
import { isWrittenTo, type ModuleUses } from "./module-uses.ts";

const CASTS = new Set(["TSAsExpression", "TSTypeAssertion"]);

const LOGICAL_OPERATORS = new Set(["&&", "||", "??", "&&=", "||=", "??="]);
const BITWISE_OPERATORS = ["~", "&", "|", "^", "<<", ">>", ">>>", "&=", "|=", "^=", "<<=", ">>=", ">>>="];
const TESTING_OPERATORS = ["!", "==", "!=", "===", "!==", "typeof", "void", "delete"];

/** The operators for which `undefined` is a reasonable operand. */
const NULLISH_TOLERANT_OPERATORS = new Set([...LOGICAL_OPERATORS, ...BITWISE_OPERATORS, ...TESTING_OPERATORS]);

/** The runes of Svelte 5 and the macros of Vue 3. Their compilers do not recognise them inside another call. */
const COMPILER_MACRO = /^(\$(state|derived|props|bindable|effect|host)\b|define[A-Z]|withDefaults\b)/;

/** Whether the source already shows if the value is nullish, as for `null`, `void 0`, `"a"` or a function. */
function hasObviousValue({ node }: Path): boolean {
  return (
    node.type.endsWith("Literal") ||
    /^(ArrowFunction|Function|Class)Expression$/.test(node.type) ||
    keyName(node) === "undefined" ||
    (node as { operator?: string }).operator === "void"
  );
}

/** The parentheses and type casts around an expression, innermost first. */
function wrappersOf({ parent }: Path): Node[] {
  return parent && isWrapper(parent.node) ? [parent.node, ...wrappersOf(parent)] : [];
}

/**
 * Whether the code that receives the value accepts a nullish one, because it casts it, tests it or uses it as bits.
 * The value may get there through a conditional, as in `(a ? b! : c) === d`. `conditions` are those of the other checks.
 */
function toleratesNullish(expression: Path, conditions: Set<Node>): boolean {
  const path = withWrappers(expression);
  const { parent, key } = path;
  if (wrappersOf(expression).some(({ type }) => CASTS.has(type)) || conditions.has(path.node)) return true;
  const outer = parentWithSameValue(path);
  if (outer) return toleratesNullish(outer, conditions);
  const { operator = "", optional = false } = parent!.node as { operator?: string; optional?: boolean };
  // A logical operator tests only its left side.
  if (key === "right" && LOGICAL_OPERATORS.has(operator)) return false;
  if (operator === "instanceof") return key === "left";
  if (key === "test" || key === "discriminant") return true;
  return NULLISH_TOLERANT_OPERATORS.has(operator) || (optional && (key === "object" || key === "callee"));
}

/** Whether the code asks if this value is missing: `!x`, `x ?? y`, `x?.y`, `x === undefined`, or `x` as a condition. */
function isTestedForPresence(expression: Path, conditions: Set<Node>): boolean {
  const path = withWrappers(expression);
  const { parent, key } = path;
  const { node } = parent!;
  if (key === "test" || conditions.has(path.node)) return true;
  const outer = parentWithSameValue(path);
  if (outer) return isTestedForPresence(outer, conditions);
  if (node.type === "BinaryExpression") {
    const isNullish = (side: Path): boolean => isNullishLiteral(unwrap(side).node);
    return /^[!=]==?$/.test(node.operator) && children(parent!).some(isNullish);
  }
  const { operator = "", optional = false } = node as { operator?: string; optional?: boolean };
  if (LOGICAL_OPERATORS.has(operator)) return key === "left";
  return operator === "!" || operator === "typeof" || (optional && (key === "object" || key === "callee"));
}

const isNullishLiteral = (node: Node): boolean =>
  node.type === "NullLiteral" || isVoid(node) || keyName(node) === "undefined";

/**
 * Whether the value is stored in a variable that the very next statement tests. The `!` then only gives the variable
 * its type: `let cell = cells.get(key)!; if (!cell) cell = create(key);`
 */
function isTestedNext(assertion: Path, conditions: Set<Node>, { scopes }: FileContext): boolean {
  const { parent: store, key } = withWrappers(assertion);
  const isDeclared = key === "init" && store!.node.type === "VariableDeclarator";
  const isAssigned = key === "right" && store!.node.type === "AssignmentExpression" && store!.node.operator === "=";
  if (!isDeclared && !isAssigned) return false;
  const variable = child(store!, isDeclared ? "id" : "left");
  const statement = withWrappers(store!).parent!;
  const next = isListedStatement(statement) ? siblings(statement)[statement.index! + 1] : undefined;
  if (variable.node.type !== "Identifier" || !next) return false;

  // `cell ??= create(key)` counts as a write, and tests the variable too.
  const { reads, writes } = scopes.variableOf(variable);
  const uses = [...reads, ...writes].filter(({ node }) => contains(next, node));
  const [firstUse] = uses.sort((a, b) => a.node.start! - b.node.start!);
  return firstUse !== undefined && isTestedForPresence(firstUse, conditions);
}

/**
 * As in the statement `(ready && assert(x))!`. The code for the check at its end produces no value, so the `!` must not
 * be checked.
 */
const isUnusedConditional = (assertion: Path, operand: Path): boolean =>
  /^(Logical|Conditional|Sequence)Expression$/.test(operand.node.type) && !isResultUsed(assertion);

function isInEnumMember({ parent }: Path): boolean {
  for (let current = parent; current; current = current.parent) if (current.node.type === "TSEnumMember") return true;
  return false;
}

/**
 * Whether wrapping the operand in a call would change what the code means. It would break an optional chain
 * (`a?.b!.c`), lose `this` (a method as a template's tag), make `eval` indirect, or hide a constant or a macro.
 */
function cannotBeWrapped(assertion: Path, operand: Path, file: SourceFile): boolean {
  const { parent, key } = withWrappers(assertion);
  if (isOptionalChain(parent!.node) && (key === "object" || key === "callee")) return true;
  if (key === "tag") return isMember(operand.node);
  if (key === "callee") return operand.node.type === "OptionalMemberExpression" || keyName(operand.node) === "eval";
  if (isInEnumMember(assertion)) return true;
  return isCall(operand.node) && /\.(vue|svelte)\b/.test(file.name) && COMPILER_MACRO.test(file.textOf(operand));
}

/** The method call (`job.run!()`) or the update (`count! += 1`) that needs the operand as a reference, if there is one. */
function userOfReference(assertion: Path): Path | undefined {
  const { parent, key } = withWrappers(assertion);
  const { node } = parent!;
  if (node.type === "CallExpression") return key === "callee" && isMember(unwrap(assertion).node) ? parent : undefined;
  const isUpdate = node.type === "UpdateExpression" || (node.type === "AssignmentExpression" && node.operator !== "=");
  return isUpdate && key !== "right" ? parent : undefined;
}

/** A checked update of a property stores its object in a temporary. */
function canCheckUpdateOf({ node }: Path, file: SourceFile): boolean {
  // `super` cannot be stored, and Svelte 5 recognises a change of state by how its target is written.
  return !isMember(node) || (node.object.type !== "Super" && !file.name.endsWith(".svelte"));
}

/** The non-null assertions that are checked, given the file's other checks. */
export function findNonNullChecks({ calls, debugFlags }: ModuleUses, context: FileContext): FoundCheck[] {
  const { file, ignoreComments } = context;
  const alreadyRewritten = new Set([...calls.map(({ path }) => path.node), ...debugFlags.map(({ node }) => node)]);
  const conditions = new Set<Node>();
  for (const { path, check } of calls) {
    const condition = isCall(path.node) && path.node.arguments[check.firstChecked];
    if (condition && check.hasKnownShape) conditions.add(condition);
  }

  /** As in `lib!.assert(ready)`. */
  function isInCalleeOfCheck(path: Path): boolean {
    const { parent, key } = withWrappers(path);
    return key === "object" ? isInCalleeOfCheck(parent!) : key === "callee" && alreadyRewritten.has(parent!.node);
  }

  function isChecked(assertion: Path): boolean {
    const operand = unwrap(assertion);
    // In `x!!`, only the outer assertion is checked.
    if (wrappersOf(assertion).some(({ type }) => type === "TSNonNullExpression")) return false;
    if (hasObviousValue(operand) || toleratesNullish(assertion, conditions)) return false;
    if (ignoreComments.ignores(NON_NULL, assertion.node) || isTestedNext(assertion, conditions, context)) return false;
    if (alreadyRewritten.has(operand.node) || isInCalleeOfCheck(assertion)) return false;
    if (isUnusedConditional(assertion, operand) || cannotBeWrapped(assertion, operand, file)) return false;
    const user = userOfReference(assertion);
    const isUpdate = user !== undefined && !isCall(user.node);
    return isUpdate ? canCheckUpdateOf(operand, file) : !isWrittenTo(withWrappers(assertion));
  }

  return findNodes(file.root, file.offsetsOf("!"), ({ type }) => type === "TSNonNullExpression")
    .filter(isChecked)
    .map((assertion) => ({
      path: userOfReference(assertion) ?? assertion,
      check: NON_NULL_CHECK,
      operand: child(assertion, "expression"),
    }));
}
