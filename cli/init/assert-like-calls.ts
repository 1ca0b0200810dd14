// Finds the calls that look like asserts by their names. To learn where each callee comes from, the file is analysed as
// if everything that it imports were adopted. So `init` follows an import exactly as far as a build will.
import type { Node } from "@babel/types";
import { isBuiltin } from "node:module";
import type { Analysis } from "../../core/analyse/analyse.ts";
import { moduleSystemOf } from "../../core/analyse/module-loads.ts";
import type { SourcePosition } from "../../core/diagnostics/problems.ts";
import type { Settings } from "../../core/index.ts";
import { AssertModule } from "../../core/settings/assert-module.ts";
import { helperCheck, type CheckDefinition } from "../../core/settings/checks.ts";
import type { Mention } from "../../core/settings/modules.ts";
import { isRelative } from "../../core/settings/paths.ts";
import { isResultUsed } from "../../core/syntax/position.ts";
import {
  child,
  findNodes,
  isCall,
  isMember,
  keyName,
  unwrap,
  withWrappers,
  type Path,
} from "../../core/syntax/tree.ts";
import { REQUIRE_NAME } from "../../core/syntax/require-functions.ts";

/** An export of a module, as one file imports it. */
export interface ImportedName {
  importer: string;
  specifier: string;
  /** A dotted name, such as `assert.equal`. It is empty for the default export. */
  name: string;
}

/** Where a callee comes from. If the call gets no site, this decides the advice in summary.ts. */
export type CalleeOrigin = "import" | "console" | "reassigned-variable" | "classic-script" | "local" | "method";

export interface AssertLikeCall {
  position: SourcePosition;
  offsets: Pick<Node, "start" | "end">;
  /** As it is written, such as `util.assert`. */
  callee: string;
  origin: CalleeOrigin;
  imported?: ImportedName;
}

/** Every assert-like name contains this, so a file without it need not be parsed. */
export const ASSERT_WORD = /assert|invariant/i;

/** The methods that every function has, and the checks that run code or rethrow real errors. */
const NEVER_ADOPTED_METHOD = /\.(call|apply|bind|toString|ifError|throws|rejects|doesNotThrow|doesNotReject)$/;

const QUOTES = "\"'`";

/** The string after `from`, `import(` or `require(`. */
const SPECIFIER = new RegExp(
  String.raw`[${QUOTES}](?<=\b(?:from|(?:import|${REQUIRE_NAME})\s*\()\s*.)([^${QUOTES}\n]{1,300})[${QUOTES}]`,
  "g",
);

/** A module whose every export is a check, and records how it was imported. */
class WildcardModule extends AssertModule {
  constructor(private readonly source: Omit<ImportedName, "name">) {
    super();
  }

  override find(name: string): CheckDefinition & { imported: ImportedName } {
    return { ...helperCheck("assert", "keep"), imported: { ...this.source, name } };
  }
}

const importOf = (check: unknown): ImportedName | undefined => (check as { imported?: ImportedName }).imported;

/** The settings with which a file must be analysed for the other functions in this file. */
export function adoptingEveryImport(settings: Settings): Settings {
  function mentionedIn(text: string, importer: string): Mention[] {
    const imports = Array.from(text.matchAll(SPECIFIER), (match) => {
      const specifier = match[1]!;
      return { offset: match.index, specifier, module: new WildcardModule({ importer, specifier }) };
    });
    // This mention makes the analysis parse even a file that imports nothing.
    return [...imports, { offset: 0, specifier: "", module: new AssertModule(), isImplicit: true }];
  }
  return { ...settings, modules: { ...settings.modules, mayBeMentionedIn: () => true, mentionedIn } };
}

export function findAssertLikeCalls(analysis: Analysis): AssertLikeCall[] {
  const { file, uses } = analysis;
  const importsByCall = new Map(uses.calls.map(({ path, check }) => [path.node, importOf(check)]));
  const wordOffsets = Array.from(file.text.matchAll(new RegExp(ASSERT_WORD, "gi")), ({ index }) => index);
  const offsets = [...wordOffsets, ...uses.calls.map(({ path }) => path.node.start!)].sort((a, b) => a - b);

  return findNodes(file.root, offsets, isCall).flatMap((call): AssertLikeCall[] => {
    const { base, names } = splitCallee(child(call, "callee"));
    const callee = names.join(".");
    const imported = importsByCall.get(call.node);
    const isStatement = !isResultUsed(call);
    if (!isAssertLikeName(callee, isStatement) && !(imported && isAssertLikeImport(imported, isStatement))) return [];
    // An awaited call fails by rejecting its promise later, so the call itself is not a check.
    const isAwaited = withWrappers(call).parent!.node.type === "AwaitExpression";
    if (isAwaited || NEVER_ADOPTED_METHOD.test(callee) || (imported && needsNoEntry(imported))) return [];

    const { start, end } = call.node;
    const origin = imported ? "import" : originOf(base, names, analysis);
    return [{ position: file.positionOf(call.node), offsets: { start, end }, callee, origin, imported }];
  });
}

/** The assert-like exports of packages that the file re-exports, as in `exports.assert = require("some-assert")`. */
export function findAssertLikeReexports({ uses }: Analysis): ImportedName[] {
  return uses.exportedChecks.flatMap(({ as: exportName, check }) => {
    const imported = importOf(check)!;
    const isAssertLike = isAssertLikeName(exportName, false) || isAssertLikeImport(imported, false);
    return isAssertLike && !needsNoEntry(imported) && !isRelative(imported.specifier) ? imported : [];
  });
}

/**
 * True for `assert`, `assertText` and `assert.equal`. If the word comes later in the name, the call must be a statement:
 * `debugAssert(…);` is assert-like, and `const check = createAssert(…)` is not.
 */
function isAssertLikeName(dottedName: string, isStatement: boolean): boolean {
  const parts = dottedName.split(".").map(wordsOf);
  if (parts.some((words) => words.length === 1 && isAssertWord(words[0]))) return true;
  const lastPart = parts.at(-1)!;
  return isAssertWord(lastPart[0]) || (isStatement && lastPart.some(isAssertWord));
}

/** A package's default export is judged by the package's name. */
function isAssertLikeImport({ specifier, name }: ImportedName, isStatement: boolean): boolean {
  if (name) return isAssertLikeName(name, isStatement);
  return !isRelative(specifier) && isAssertLikeName(specifier.split("/").at(-1)!, isStatement);
}

/** `debugAssert` and `debug_assert` both give "debug" and "assert". */
function wordsOf(name: string): string[] {
  return name
    .split(/[^a-zA-Z]+|(?<=[a-z])(?=[A-Z])/)
    .filter(Boolean)
    .map((word) => word.toLowerCase());
}

const isAssertWord = (word: string | undefined): boolean => word === "assert" || word === "invariant";

/** Node's modules and assertsite itself. */
const needsNoEntry = ({ specifier }: ImportedName): boolean =>
  isBuiltin(specifier) || /^assertsite(\/|$)/.test(specifier);

/** For `this.checks.assert`, the base is `this`, and the names are "this", "checks" and "assert". */
function splitCallee(callee: Path): { base: Path; names: string[] } {
  const path = unwrap(callee);
  const { node } = path;
  if (node.type === "ThisExpression") return { base: path, names: ["this"] };
  if (!isMember(node)) return { base: path, names: [keyName(node) ?? "…"] };
  const { base, names } = splitCallee(child(path, "object"));
  return { base, names: [...names, keyName(node.property, node.computed) ?? "…"] };
}

/** For a callee that is not imported. */
function originOf(base: Path, names: string[], { scopes, resolver, file }: Analysis): CalleeOrigin {
  if (names.join(".") === "console.assert") return "console";
  if (base.node.type !== "Identifier" || (names.length > 1 && !isAssertWord(names[0]))) return "method";
  const { writes, scope } = scopes.variableOf(base);
  if (!scope) return "local";
  if (writes.length > 1) return "reassigned-variable";
  return moduleSystemOf(file, scopes, resolver, [], true) ? "local" : "classic-script";
}
