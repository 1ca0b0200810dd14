// Finds each `import()` of an assert module that is not awaited. Checks that come out of such a promise are never
// transformed, so the user is warned:
//
//     import("node:assert").then(({ ok }) => ok(ready));
//
// There is no warning if the promise is plainly not used for a check, as in `.then(({ AssertionError }) => …)`.
import type { Node } from "@babel/types";
import type { AssertModule } from "../settings/assert-module.ts";
import type { Mention } from "../settings/modules.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import {
  child,
  children,
  findNodes,
  isCall,
  isFunction,
  isMember,
  keyName,
  unwrap,
  withWrappers,
  type Path,
} from "../syntax/tree.ts";
import { joinExportName } from "./exports.ts";
import type { UnfollowedUse } from "./module-uses.ts";
import { dynamicImportSpecifier } from "./resolver.ts";

/** The parents under which the promise is awaited, or is discarded as in `void import("x")`. */
const AWAITS_OR_DISCARDS = new Set(["AwaitExpression", "ExpressionStatement", "UnaryExpression"]);

/** Whether the parameter of a `then` callback, which receives the module, may be used to get a check. */
function parameterMayGetCheck(parameter: Path, module: AssertModule, scopes: Scopes): boolean {
  /** `target` is a variable or a pattern that receives the export `name`. */
  function targetMayGetCheck(target: Path, name: string): boolean {
    if (!module.containsCheck(name)) return false;
    if (target.node.type === "Identifier")
      return scopes.variableOf(target).reads.some((read) => mayGetCheck(read, name));
    if (target.node.type !== "ObjectPattern") return true;
    return children(target).some((property) => {
      const key = property.node.type === "ObjectProperty" && keyName(property.node.key, property.node.computed);
      return typeof key !== "string" || targetMayGetCheck(child(property, "value"), joinExportName(name, key));
    });
  }

  /** `expression` evaluates to the export `name`. */
  function mayGetCheck(expression: Path, name: string): boolean {
    if (!module.containsCheck(name)) return false;
    const { parent, key } = withWrappers(expression);
    const { node } = parent!;
    const member = isMember(node) && key === "object" ? keyName(node.property, node.computed) : undefined;
    if (member !== undefined) return mayGetCheck(parent!, joinExportName(name, member));
    const isDestructured = node.type === "VariableDeclarator" && node.id.type === "ObjectPattern";
    // `var { default: lib } = lib` declares the variable that it reads, so following a `var` might never end.
    if (isDestructured && (parent!.parent!.node as { kind?: string }).kind !== "var") {
      return targetMayGetCheck(child(parent!, "id"), name);
    }
    module.recordUse(name);
    return true;
  }

  return targetMayGetCheck(parameter, "");
}

function promiseMayGiveCheck(promise: Path, module: AssertModule, scopes: Scopes): boolean {
  const parent = withWrappers(promise).parent!;
  const { node } = parent;
  if (AWAITS_OR_DISCARDS.has(node.type)) return false;
  if (!isMember(node) || keyName(node.property, node.computed) !== "then") return true;
  const thenCall = withWrappers(parent).parent!;
  if (!isCall(thenCall.node) || thenCall.node.arguments.length === 0) return true;
  const callback = unwrap(child(thenCall, "arguments", 0));
  if (!isFunction(callback.node)) return true;
  return callback.node.params.length > 0 && parameterMayGetCheck(child(callback, "params", 0), module, scopes);
}

export function findUnawaitedImports(file: SourceFile, scopes: Scopes, mentions: Mention[]): UnfollowedUse[] {
  const confirmed = mentions.filter(({ module, isImplicit }) => module && !module.isUnconfirmed && !isImplicit);
  const modulesByOffset = new Map(confirmed.map(({ offset, module }) => [offset, module!]));
  const isDynamicImport = (node: Node): boolean => dynamicImportSpecifier(node) !== undefined;
  return findNodes(file.root, [...modulesByOffset.keys()], isDynamicImport)
    .filter((path) => {
      const module = modulesByOffset.get(dynamicImportSpecifier(path.node)!.start!);
      return module && promiseMayGiveCheck(path, module, scopes);
    })
    .map((path) => ({ path, reason: "awaited" }));
}
