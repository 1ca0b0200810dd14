// Which of TypeScript's non-null assertions mean "it is there".
import type { Node } from "@babel/types";
import { NON_NULL_CHECK } from "../settings/checks.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import {
  child,
  unwrap,
  isCall,
  isMember,
  isOptionalChain,
  isWrapper,
  keyName,
  findNodes,
  withWrappers,
} from "../syntax/tree.ts";
import type { Path } from "../syntax/tree.ts";
import { isWrittenTo, type ModuleUses } from "./module-uses.ts";
import { isResultUsed, parentWithSameValue } from "../syntax/position.ts";

const CASTS = new Set(["TSAsExpression", "TSTypeAssertion"]);

/** Operators that test a value or take it as bits. To them, `undefined` is as good as any other. */
const TOLERANT = /^(([&|^]|<<|>>>?|&&|\|\||\?\?)=?|[!=]==?|[!~]|typeof|void|delete)$/;
const PASSES_RIGHT_ON = /^(&&|\|\||\?\?)=?$/;

/** Svelte's runes and Vue's macros, which their compilers know only as they stand. */
const MACRO = /^(\$(state|derived|props|bindable|effect|host)\b|define[A-Z]|withDefaults\b)/;

function isLiteral({ node }: Path): boolean {
  return (
    node.type.endsWith("Literal") ||
    /^(ArrowFunction|Function|Class)Expression$/.test(node.type) ||
    keyName(node) === "undefined" ||
    (node as { operator?: string }).operator === "void"
  );
}

/** The wrappers around an expression, innermost first. */
function wrappersOf({ parent }: Path): Node[] {
  return parent && isWrapper(parent.node) ? [parent.node, ...wrappersOf(parent)] : [];
}

/** Whether the value is cast, tested or taken as bits, be it at once or as the result of a choice. */
function isTolerated(expression: Path, conditions: Set<Node>): boolean {
  const path = withWrappers(expression);
  const { parent, key } = path;
  if (wrappersOf(expression).some(({ type }) => CASTS.has(type)) || conditions.has(path.node)) return true;
  const next = parentWithSameValue(path);
  if (next) return isTolerated(next, conditions);
  const { operator = "", optional } = parent!.node as { operator?: string; optional?: boolean };
  if (key === "right" && PASSES_RIGHT_ON.test(operator)) return false;
  if (operator === "instanceof") return key === "left";
  return (
    TOLERANT.test(operator) || key === "test" || key === "discriminant" || (!!optional && /object|callee/.test(key))
  );
}

/** A check at the end of such a choice gives no value, since it sees that none is used. */
const isUnusedChoice = (bang: Path, { node }: Path): boolean =>
  /^(Logical|Conditional|Sequence)Expression$/.test(node.type) && !isResultUsed(bang);

/** Whether the place needs a reference, a constant or a link of an optional chain, in a way that no check can give. */
function mustStayAsItIs(bang: Path, operand: Path, file: SourceFile): boolean {
  const { parent, key } = withWrappers(bang);
  if (isOptionalChain(parent!.node) && /object|callee/.test(key)) return true;
  if (key === "tag") return isMember(operand.node);
  if (key === "callee") return operand.node.type === "OptionalMemberExpression" || keyName(operand.node) === "eval";
  for (let at = parent; at; at = at.parent) if (at.node.type === "TSEnumMember") return true;
  return isCall(operand.node) && /\.(vue|svelte)\b/.test(file.name) && MACRO.test(file.textOf(operand));
}

/** The method call or the update, such as `x! += 1`, that needs the operand as a reference and not just its value. */
export function userOfReference(bang: Path): Path | undefined {
  const { parent, key } = withWrappers(bang);
  const { node } = parent!;
  if (node.type === "CallExpression") return key === "callee" && isMember(unwrap(bang).node) ? parent : undefined;
  const isUpdate = node.type === "UpdateExpression" || (node.type === "AssignmentExpression" && node.operator !== "=");
  return isUpdate && key !== "right" ? parent : undefined;
}

function canUpdate(operand: Path, file: SourceFile): boolean {
  // Svelte tells a change of state by how its target is spelt.
  return !isMember(operand.node) || (operand.node.object.type !== "Super" && !file.name.endsWith(".svelte"));
}

/** Each `x!` that is checked. `uses` are the file's other checks. */
export function findNonNulls({ calls, debugFlags }: ModuleUses, file: SourceFile): ModuleUses["calls"] {
  const taken = new Set([...calls.map(({ path }) => path.node), ...debugFlags.map(({ node }) => node)]);
  const conditions = new Set<Node>();
  for (const { path, check } of calls) {
    const first = isCall(path.node) && path.node.arguments[check.firstChecked];
    if (first && check.hasKnownShape) conditions.add(first);
  }

  function isInCallee(path: Path): boolean {
    const { parent, key } = withWrappers(path);
    return key === "object" ? isInCallee(parent!) : key === "callee" && taken.has(parent!.node);
  }

  function isChecked(bang: Path): boolean {
    const operand = unwrap(bang);
    const isRepeated = wrappersOf(bang).some(({ type }) => type === "TSNonNullExpression");
    if (isRepeated || isLiteral(operand) || taken.has(operand.node) || isInCallee(bang)) return false;
    if (isTolerated(bang, conditions) || isUnusedChoice(bang, operand) || mustStayAsItIs(bang, operand, file))
      return false;
    const user = userOfReference(bang);
    return user && !isCall(user.node) ? canUpdate(operand, file) : !isWrittenTo(withWrappers(bang));
  }

  return findNodes(file.root, file.offsetsOf("!"), ({ type }) => type === "TSNonNullExpression")
    .filter(isChecked)
    .map((bang) => ({
      path: userOfReference(bang) ?? bang,
      check: NON_NULL_CHECK,
      operand: child(bang, "expression"),
    }));
}
