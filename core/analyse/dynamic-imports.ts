// An `import()` that is not awaited gives a promise. What comes out of that is never transformed.
import type { Node } from "@babel/types";
import type { AssertModule } from "../settings/assert-module.ts";
import type { Mention } from "../settings/modules.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import {
  child,
  children,
  unwrap,
  isCall,
  isFunction,
  isMember,
  keyName,
  findNodes,
  withWrappers,
} from "../syntax/tree.ts";
import type { Path } from "../syntax/tree.ts";
import { joinExportName } from "./exports.ts";

const isImport = (node: Node): boolean =>
  node.type === "ImportExpression" || (isCall(node) && node.callee.type === "Import");

/** Whether a callback's parameter may give it a check of the module. */
function mayTakeCheck(parameter: Path, module: AssertModule, scopes: Scopes): boolean {
  function isTaken(target: Path, name: string): boolean {
    if (!module.leadsToCheck(name)) return false;
    if (target.node.type === "Identifier") return scopes.variableOf(target).reads.some((read) => isUsed(read, name));
    if (target.node.type !== "ObjectPattern") return true;
    return children(target).some((property) => {
      const key = property.node.type === "ObjectProperty" && keyName(property.node.key, property.node.computed);
      return typeof key !== "string" || isTaken(child(property, "value"), joinExportName(name, key));
    });
  }

  function isUsed(expression: Path, name: string): boolean {
    if (!module.leadsToCheck(name)) return false;
    const { parent, key } = withWrappers(expression);
    const { node } = parent!;
    const member = isMember(node) && key === "object" ? keyName(node.property, node.computed) : undefined;
    if (member !== undefined) return isUsed(parent!, joinExportName(name, member));
    const isTakenApart = node.type === "VariableDeclarator" && node.id.type === "ObjectPattern";
    // A `var` may declare again the variable that it reads, and would be followed for ever.
    if (isTakenApart && (parent!.parent!.node as { kind?: string }).kind !== "var") {
      return isTaken(child(parent!, "id"), name);
    }
    module.recordUse(name);
    return true;
  }

  return isTaken(parameter, "");
}

function mayGiveCheck(promise: Path, module: AssertModule, scopes: Scopes): boolean {
  const user = withWrappers(promise).parent!;
  const { node } = user;
  if (["AwaitExpression", "ExpressionStatement", "UnaryExpression"].includes(node.type)) return false;
  if (!isMember(node) || keyName(node.property, node.computed) !== "then") return true;
  const call = withWrappers(user).parent!;
  if (!isCall(call.node) || call.node.arguments.length === 0) return true;
  const callback = unwrap(child(call, "arguments", 0));
  if (!isFunction(callback.node)) return true;
  return callback.node.params.length > 0 && mayTakeCheck(child(callback, "params", 0), module, scopes);
}

/** Each `import()` of an assert module that is not awaited, unless it plainly serves for no check. */
export function promisedChecks(file: SourceFile, scopes: Scopes, mentions: Mention[]): Path[] {
  const known = mentions.filter(({ module, isImplicit }) => module && !module.isUnconfirmed && !isImplicit);
  const byOffset = new Map(known.map(({ offset, module }) => [offset, module!]));
  return findNodes(file.root, [...byOffset.keys()], isImport).filter((path) => {
    const specifier = isCall(path.node) ? child(path, "arguments", 0) : child(path, "source");
    const module = byOffset.get(specifier.node.start!);
    return module && mayGiveCheck(path, module, scopes);
  });
}
