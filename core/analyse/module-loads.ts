// Finds where a file loads its assert modules, and which module system the emitted code must use to load the runtime.
import type { Node } from "@babel/types";
import type { AssertModule } from "../settings/assert-module.ts";
import { COMMONJS_FILE, ES_MODULE_FILE } from "../settings/file-types.ts";
import type { Mention } from "../settings/modules.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, findNodes, isCall, isFunction, stringValue, type Path } from "../syntax/tree.ts";
import type { Resolver } from "./resolver.ts";

/** A place where a file loads an assert module, or the runtime. */
export interface ModuleLoad {
  /** An `import` or `export … from` statement, a `require(…)` or an `await import(…)`. */
  path: Path;
  specifier: string;
  /** Absent for the runtime. */
  module?: AssertModule;
}

/** Keeps those mentions from the search of the text that really are the specifier of an import. */
export function findModuleLoads(file: SourceFile, resolver: Resolver, mentions: Mention[]): ModuleLoad[] {
  const explicit = mentions.filter(({ isImplicit }) => !isImplicit);
  const mentionsByOffset = new Map(explicit.map((mention) => [mention.offset, mention]));
  const isMentionedString = (node: Node): boolean => {
    const mention = mentionsByOffset.get(node.start!);
    return mention !== undefined && stringValue(node) === mention.specifier;
  };
  return findNodes(file.root, [...mentionsByOffset.keys()], isMentionedString).flatMap((string) => {
    const path = resolver.moduleLoadAround(string);
    const { specifier, module } = mentionsByOffset.get(string.node.start!)!;
    return path ? [{ path, specifier, module }] : [];
  });
}

/** `importEquals` is TypeScript's `import x = require("x")`. */
export type ModuleSystem = "import" | "importEquals" | "require";

const COMMONJS_GLOBALS = ["module", "exports", "__filename", "__dirname"];

const isTopLevel = ({ parent }: Path): boolean => !parent || (!isFunction(parent.node) && isTopLevel(parent));

const isImportEqualsRequire = (node: Node): boolean =>
  node.type === "TSImportEqualsDeclaration" && node.moduleReference.type === "TSExternalModuleReference";

/** `import.meta` or a top-level `await` makes a file an ES module, even if it has no `import` or `export`. */
function hasModuleOnlySyntax(file: SourceFile): boolean {
  const isImportMeta = (node: Node): boolean => node.type === "MetaProperty" && node.meta.name === "import";
  const isAwait = ({ type }: Node): boolean => type === "AwaitExpression";
  const { root, text } = file;
  if (/\bimport\s*\./.test(text) && findNodes(root, file.offsetsOf("meta"), isImportMeta).length > 0) return true;
  return findNodes(root, file.offsetsOf("await"), isAwait).some(isTopLevel);
}

/**
 * How emitted code can load the runtime, which is the way that the file loads other modules. The result is `undefined`
 * if the file may be a classic script, for example if its only import is an `await import()` in a function.
 * Set `needsNoImport` if the file may have checks that need no import, such as `console.assert`.
 */
export function moduleSystemOf(
  file: SourceFile,
  scopes: Scopes,
  resolver: Resolver,
  loads: ModuleLoad[],
  needsNoImport: boolean,
): ModuleSystem | undefined {
  if (file.hasModuleSyntax) return "import";
  // TypeScript compiles this form to suit the kind of module, which the file's text does not show.
  if (file.root.node.body.some(isImportEqualsRequire)) return "importEquals";
  if (ES_MODULE_FILE.test(file.name) || hasModuleOnlySyntax(file)) return "import";
  if (scopes.usesGlobal("require")) return "require";

  const isCommonJs = COMMONJS_FILE.test(file.name) || COMMONJS_GLOBALS.some((name) => scopes.usesGlobal(name));
  const loadingCalls = loads.filter(({ path }) => isCall(path.node));
  // The global `require` is not used, so any call other than `getBuiltinModule` goes through `createRequire`.
  // That suggests an ES module, because CommonJS rarely needs it.
  const usesCreateRequire = loadingCalls.some(
    ({ path }) => resolver.externalNameOf(child(path, "callee")) !== "process.getBuiltinModule",
  );
  if (usesCreateRequire) return isCommonJs ? "require" : "import";
  return isCommonJs && (needsNoImport || loadingCalls.length > 0) ? "require" : undefined;
}
