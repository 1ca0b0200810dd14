import type { Node } from "@babel/types";
import type { AssertModule, Mention } from "../settings/modules.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, inner, isCall, isFunction, lastName, locate, outer, stringValue, type Path } from "../syntax/tree.ts";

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
  return lastName(declarator.init.callee) === "createRequire";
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

export type Loader = "import" | "importEquals" | "require";

/** `import.meta` and a top-level `await` make an ES module of a file that has no `import` or `export`. */
function hasModuleOnlySyntax(file: SourceFile): boolean {
  const isMeta = (node: Node): boolean => node.type === "MetaProperty" && node.meta.name === "import";
  const isAwait = ({ type }: Node): boolean => type === "AwaitExpression";
  const { root, text } = file;
  if (/\bimport\s*\./.test(text) && locate(root, file.offsetsOf("meta"), isMeta).length > 0) return true;
  return locate(root, file.offsetsOf("await"), isAwait).some(isTopLevel);
}

/**
 * How emitted code can load the runtime: as the file loads other things. A file with only an `await import()` in a
 * function does not tell. With `mayImportNothing`, a file that has no origin is looked at too.
 */
export function loaderOf(
  file: SourceFile,
  scopes: Scopes,
  origins: Origin[],
  mayImportNothing: boolean,
): Loader | undefined {
  if (file.hasModuleSyntax) return "import";
  // TypeScript turns this form into whatever suits the kind of module, which the file's text does not show.
  const isRequireImport = (node: Node): boolean =>
    node.type === "TSImportEqualsDeclaration" && node.moduleReference.type === "TSExternalModuleReference";
  if (file.root.node.body.some(isRequireImport)) return "importEquals";
  if (/\.m[jt]s$/.test(file.name) || hasModuleOnlySyntax(file)) return "import";
  if (scopes.usesGlobal("require")) return "require";
  const isCommonJs =
    /\.c[jt]s$/.test(file.name) ||
    ["module", "exports", "__filename", "__dirname"].some((name) => scopes.usesGlobal(name));
  // The file has made a `require` of its own, which CommonJS has little need to do.
  if (origins.some(({ path }) => path.node.type !== "AwaitExpression")) return isCommonJs ? "require" : "import";
  return mayImportNothing && isCommonJs ? "require" : undefined;
}
