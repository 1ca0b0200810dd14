import type { Node } from "@babel/types";
import type { AssertModule } from "../settings/assert-module.ts";
import type { Mention } from "../settings/modules.ts";
import type { Resolver } from "./resolver.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, isCall, isFunction, findNodes, withWrappers, stringValue, type Path } from "../syntax/tree.ts";

/** A place where a file gets hold of an assert module. */
export interface Origin {
  /** An `import` or `export … from` statement, a `require(…)` or an `await import(…)`. */
  path: Path;
  /** Absent for the runtime. */
  module?: AssertModule;
}

function originOf(specifier: Path, variables: Resolver): Path | undefined {
  const parent = specifier.parent!;
  const { node } = parent;
  if (node.type === "TSExternalModuleReference") return parent.parent;
  if (node.type.endsWith("Declaration")) return specifier.key === "source" ? parent : undefined;
  // The call, or the `await` before an `import()`.
  return [parent, withWrappers(parent).parent].find(
    (path) => path && variables.moduleLoadedBy(path) === stringValue(specifier.node),
  );
}

export function findOrigins(file: SourceFile, variables: Resolver, mentions: Mention[]): Origin[] {
  const byOffset = new Map(mentions.map((mention) => [mention.offset, mention]));
  const isMentioned = (node: Node): boolean => {
    const mention = byOffset.get(node.start!);
    return mention !== undefined && stringValue(node) === mention.specifier;
  };
  return findNodes(file.root, [...byOffset.keys()], isMentioned).flatMap((specifier) => {
    const path = originOf(specifier, variables);
    return path ? [{ path, module: byOffset.get(specifier.node.start!)!.module }] : [];
  });
}

function isTopLevel({ parent }: Path): boolean {
  return !parent || (!isFunction(parent.node) && isTopLevel(parent));
}

export type ModuleSystem = "import" | "importEquals" | "require";

/** `import.meta` and a top-level `await` make an ES module of a file that has no `import` or `export`. */
function hasModuleOnlySyntax(file: SourceFile): boolean {
  const isMeta = (node: Node): boolean => node.type === "MetaProperty" && node.meta.name === "import";
  const isAwait = ({ type }: Node): boolean => type === "AwaitExpression";
  const { root, text } = file;
  if (/\bimport\s*\./.test(text) && findNodes(root, file.offsetsOf("meta"), isMeta).length > 0) return true;
  return findNodes(root, file.offsetsOf("await"), isAwait).some(isTopLevel);
}

/**
 * How emitted code can load the runtime: as the file loads other things. A file with only an `await import()` in a
 * function does not tell. With `mayImportNothing`, a file that has no origin is looked at too.
 */
export function moduleSystemOf(
  file: SourceFile,
  scopes: Scopes,
  variables: Resolver,
  origins: Origin[],
  mayImportNothing: boolean,
): ModuleSystem | undefined {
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
  const usesOwnRequire = ({ path }: Origin): boolean =>
    isCall(path.node) && variables.externalNameOf(child(path, "callee")) !== "process.getBuiltinModule";
  if (origins.some(usesOwnRequire)) return isCommonJs ? "require" : "import";
  return (mayImportNothing || origins.some(({ path }) => isCall(path.node))) && isCommonJs ? "require" : undefined;
}
