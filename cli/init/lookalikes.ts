// Calls that look like asserts by their names. To learn where each comes from, a file is analysed as if all that it
// imports were adopted. So `init` follows an import exactly as far as a build will.
import type { Node } from "@babel/types";
import { isBuiltin } from "node:module";
import type { Analysis } from "../../core/analyse/analyse.ts";
import { moduleSystemOf } from "../../core/analyse/module-loads.ts";
import { isResultUsed } from "../../core/syntax/position.ts";
import type { Settings } from "../../core/index.ts";
import type { SourcePosition } from "../../core/diagnostics/problems.ts";
import { AssertModule } from "../../core/settings/assert-module.ts";
import { helperCheck, type CheckDefinition } from "../../core/settings/checks.ts";
import type { Mention } from "../../core/settings/modules.ts";
import { isRelative } from "../../core/settings/paths.ts";
import {
  child,
  unwrap,
  isCall,
  isMember,
  keyName,
  findNodes,
  withWrappers,
  type Path,
} from "../../core/syntax/tree.ts";

/** An export of a module, as a file imports it. */
export interface Import {
  file: string;
  specifier: string;
  name: string;
}

/** What stands in the way, should a call get no site. */
export type Obstacle = "imported" | "console" | "assigned" | "script" | "local" | "method";

export interface Lookalike {
  place: SourcePosition;
  node: Pick<Node, "start" | "end">;
  /** As it is written: `util.assert`. */
  callee: string;
  from?: Import;
  obstacle: Obstacle;
}

export const MAY_HAVE_LOOKALIKES = /assert|invariant/i;

const wordsOf = (name: string): string[] =>
  name
    .split(/[^a-zA-Z]+|(?<=[a-z])(?=[A-Z])/)
    .filter(Boolean)
    .map((word) => word.toLowerCase());

const isTheWord = (word = ""): boolean => word === "assert" || word === "invariant";

/**
 * `assert`, `assertText` and `assert.equal`. With the word further on, only a call whose result is not used counts:
 * `debugAssert(…)` does, and `createAssert(…)` does not.
 */
function looksLikeAssert(dottedName: string, isStatement: boolean): boolean {
  const parts = dottedName.split(".").map(wordsOf);
  const last = parts.at(-1)!;
  const isFamily = parts.some((words) => words.length === 1 && isTheWord(words[0]));
  return isFamily || isTheWord(last[0]) || (isStatement && last.some(isTheWord));
}

/** What every function has, and the checks that run code or pass on real errors. */
const LEFT_ALONE = /\.(call|apply|bind|toString|ifError|throws|rejects|doesNotThrow|doesNotReject)$/;

/** A package's default export goes by the package's name. */
const isAssertImport = ({ specifier, name }: Import, isStatement: boolean): boolean =>
  looksLikeAssert(name || (isRelative(specifier) ? "" : specifier.replace(/.*\//, "")), isStatement);

/** Node's and our own, which need no entry. */
const isSettled = ({ specifier }: Import): boolean => isBuiltin(specifier) || /^assertsite(\/|$)/.test(specifier);

/** A module whose every export is a check that knows its own name. */
class AnyModule extends AssertModule {
  constructor(private readonly source: Omit<Import, "name">) {
    super();
  }

  override find(name: string): CheckDefinition & { from: Import } {
    return { ...helperCheck("assert", "keep"), from: { ...this.source, name } };
  }
}

const importOf = (check: unknown): Import | undefined => (check as { from?: Import } | undefined)?.from;

const SPECIFIER = /["'`](?<=\b(?:from|import\s*\(|require\s*\()\s*.)([^"'`\n]{1,300})["'`]/g;

/** The settings for `findLookalikes`. */
export function adoptingAll(settings: Settings): Settings {
  const mentionedIn = (text: string, file: string): Mention[] => [
    ...Array.from(text.matchAll(SPECIFIER), ({ index: offset, 1: specifier = "" }) => ({
      offset,
      specifier,
      module: new AnyModule({ file, specifier }),
    })),
    // A file that imports nothing is to be parsed as well.
    { offset: 0, specifier: "", module: new AssertModule(), isImplicit: true },
  ];
  return { ...settings, modules: { ...settings.modules, mayBeMentionedIn: () => true, mentionedIn } };
}

/** The leftmost part of a callee, and the names after it. */
function takeApart(wrapped: Path): { root: Path; names: string[] } {
  const path = unwrap(wrapped);
  const { node } = path;
  if (!isMember(node)) return { root: path, names: [node.type === "ThisExpression" ? "this" : (keyName(node) ?? "…")] };
  const { root, names } = takeApart(child(path, "object"));
  return { root, names: [...names, keyName(node.property, node.computed) ?? "…"] };
}

function obstacleAt(root: Path, names: string[], { scopes, resolver, file }: Analysis): Obstacle {
  if (names.join(".") === "console.assert") return "console";
  if (root.node.type !== "Identifier") return "method";
  const { writes, scope } = scopes.variableOf(root);
  if (names.length > 1 && !isTheWord(names[0])) return "method";
  if (scope && writes.length > 1) return "assigned";
  return scope && !moduleSystemOf(file, scopes, resolver, [], true) ? "script" : "local";
}

/** A file's assert-like calls, and the assert-like imports that it hands on. */
export function findLookalikes(analysis: Analysis): { calls: Lookalike[]; handedOn: Import[] } {
  const { file, uses } = analysis;
  const imports = new Map(uses.calls.map(({ path, check }) => [path.node, importOf(check)]));
  const words = Array.from(file.text.matchAll(new RegExp(MAY_HAVE_LOOKALIKES, "gi")), ({ index }) => index);
  const offsets = [...words, ...uses.calls.map(({ path }) => path.node.start!)].sort((a, b) => a - b);

  const calls = findNodes(file.root, offsets, isCall).flatMap((path): Lookalike[] => {
    const { root, names } = takeApart(child(path, "callee"));
    const callee = names.join(".");
    const from = imports.get(path.node);
    const isStatement = !isResultUsed(path);
    const isAlike = looksLikeAssert(callee, isStatement) || (from && isAssertImport(from, isStatement));
    // A promise that is rejected later is no failure of the call.
    const isAwaited = withWrappers(path).parent!.node.type === "AwaitExpression";
    if (!isAlike || isAwaited || LEFT_ALONE.test(callee) || (from && isSettled(from))) return [];
    const obstacle = from ? "imported" : obstacleAt(root, names, analysis);
    const { start, end } = path.node;
    return [{ place: file.positionOf(path.node), node: { start, end }, callee, from, obstacle }];
  });
  const handedOn = uses.exportedChecks.flatMap(({ as, check }) => {
    const from = importOf(check)!;
    const isAlike = looksLikeAssert(as, false) || isAssertImport(from, false);
    return isAlike && !isSettled(from) && !isRelative(from.specifier) ? from : [];
  });
  return { calls, handedOn };
}
