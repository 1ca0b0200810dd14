import { hash } from "node:crypto";
import { posix } from "node:path";
import { clip } from "../../runtime/report/text.ts";
import type { Analysis } from "../analysis/analyse.ts";
import { hasKeepComment } from "../analysis/keep-comment.ts";
import type { Call } from "../analysis/sites.ts";
import { createOutcomes } from "../effects/outcome.ts";
import { list, type ListedSite } from "../list.ts";
import type { Settings } from "../settings/settings.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { children, isCall, type Path } from "../syntax/tree.ts";

/** Why a release build keeps a check: its `adopt` entry, the keep comment, a helper, which function it is, or how it is used. */
export type Keeper = "entry" | "comment" | "helper" | "kind" | "use";

/** What `assertsite audit` knows of a site before any test has run. */
export interface AuditedSite {
  listed: ListedSite;
  /** The call as written, on one line and cut short. */
  text: string;
  /** The file's absolute path. */
  path: string;
  /** Stands for the place in that file. Ids will not do: they change with the root, and each host may have its own. */
  key: string;
  /** Whether a release build takes its check away. */
  isRemoved: boolean;
  keptBy?: Keeper;
  /** Whether a release build drops a call among its arguments. */
  dropsCalls: boolean;
  /** Whether the file uses a test runner, whatever its name. */
  usesRunner: boolean;
}

export interface AuditedCall {
  call: Call;
  site: AuditedSite;
  /** The arguments that a release build still evaluates. Absent where it keeps the check. */
  kept?: Path[];
}

const MAX_TEXT = 100;

const RUNNER_IMPORT = /\b(from|require\s*\()\s*["'](node:test|vitest|mocha|@jest\/globals|ava|tap|tape|uvu)["']/;
const RUNNER_GLOBALS = ["describe", "it", "test", "suite"];

const holdsCall = (path: Path): boolean =>
  isCall(path.node) || path.node.type === "NewExpression" || children(path).some(holdsCall);

function keeperOf({ check, path, isInHelper }: Call, file: SourceFile): Keeper {
  if (hasKeepComment(path.node, file)) return "comment";
  if (isInHelper) return "helper";
  return check.kind !== "adopted" ? "kind" : check.keep ? "entry" : "use";
}

/** A file's calls, in source order, each with what a release build would do to it. */
export function auditCalls(analysis: Analysis, settings: Settings): AuditedCall[] {
  const { file, scopes, calls } = analysis;
  const outcomeOf = createOutcomes(analysis, settings);
  const usesRunner = RUNNER_IMPORT.test(file.code) || RUNNER_GLOBALS.some((name) => scopes.usesGlobal(name));
  const path = posix.join(settings.root.replaceAll("\\", "/"), file.name);
  return list(analysis, settings).map((listed, index) => {
    const call = calls[index]!;
    const outcome = outcomeOf(call);
    const kept = outcome.dropsCheck ? outcome.kept : undefined;
    const key = hash("sha256", `${path}:${listed.line}:${listed.column}`).slice(0, 12);
    const dropsCalls = call.args.some((argument) => kept && !kept.includes(argument) && holdsCall(argument));
    const text = clip(file.textOf(call.path).replace(/\s+/g, " "), MAX_TEXT);
    const keptBy = kept ? undefined : keeperOf(call, file);
    return { call, kept, site: { listed, text, path, key, isRemoved: !keptBy, keptBy, dropsCalls, usesRunner } };
  });
}
