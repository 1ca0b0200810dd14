import type { Node } from "@babel/types";
import type { AssertModule, Mention } from "../settings/modules.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import {
  child,
  inner,
  isCall,
  isFunction,
  isMember,
  keyName,
  locate,
  outer,
  stringValue,
  type Path,
} from "../syntax/tree.ts";

/** A place where a file gets hold of an assert module. */
export interface Origin {
  /** An `import` or `export … from` statement, a `require(…)` or an `await import(…)`. */
  path: Path;
  /** Absent for the runtime. */
  module?: AssertModule;
}

/** Node's `require` under any name, and not a bundle's or an AMD loader's parameter of that name. */
function isRequire(callee: Path, scopes: Scopes): boolean {
  if (callee.node.type !== "Identifier") return false;
  if (!scopes.scopeOf(callee, callee.node.name)) return callee.node.name === "require";
  const { writes } = scopes.variableOf(callee);
  const declarator = writes.length === 1 ? writes[0]!.parent!.node : undefined;
  if (declarator?.type !== "VariableDeclarator" || !declarator.init || !isCall(declarator.init)) return false;
  const maker = declarator.init.callee;
  return (isMember(maker) ? keyName(maker.property, maker.computed) : keyName(maker)) === "createRequire";
}

function originOf(specifier: Path, scopes: Scopes): Path | undefined {
  const parent = specifier.parent!;
  const { node } = parent;
  if (node.type === "TSExternalModuleReference") return parent.parent;
  if (node.type.endsWith("Declaration")) return specifier.key === "source" ? parent : undefined;
  if (node.type === "ImportExpression" || (isCall(node) && node.callee.type === "Import")) {
    const awaiting = outer(parent).parent!;
    return awaiting.node.type === "AwaitExpression" ? awaiting : undefined;
  }
  const isSoleArgument = isCall(node) && specifier.key === "arguments" && node.arguments.length === 1;
  return isSoleArgument && isRequire(inner(child(parent, "callee")), scopes) ? parent : undefined;
}

export function findOrigins(file: SourceFile, scopes: Scopes, mentions: Mention[]): Origin[] {
  const byOffset = new Map(mentions.map((mention) => [mention.offset, mention]));
  const isMentioned = (node: Node): boolean => {
    const mention = byOffset.get(node.start!);
    return mention !== undefined && stringValue(node) === mention.specifier;
  };
  return locate(file.root, [...byOffset.keys()], isMentioned).flatMap((specifier) => {
    const path = originOf(specifier, scopes);
    return path ? [{ path, module: byOffset.get(specifier.node.start!)!.module }] : [];
  });
}

function isTopLevel({ parent }: Path): boolean {
  return !parent || (!isFunction(parent.node) && isTopLevel(parent));
}

/** How emitted code can load the runtime. A file with only an `await import()` in a function does not tell. */
export function loaderOf(file: SourceFile, scopes: Scopes, origins: Origin[]): "import" | "require" | undefined {
  if (file.hasModuleSyntax || /\.m[jt]s$/.test(file.name)) return "import";
  const awaited = origins.filter(({ path }) => path.node.type === "AwaitExpression");
  if (awaited.some(({ path }) => isTopLevel(path))) return "import";
  return awaited.length < origins.length || scopes.usesGlobal("require") ? "require" : undefined;
}
