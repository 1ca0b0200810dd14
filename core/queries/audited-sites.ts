// What `assertsite audit` knows about each site before any test has run.
import { hash } from "node:crypto";
import { posix } from "node:path";
import { clip } from "../../runtime/report/text.ts";
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { chooseForms } from "../decide/choose-form.ts";
import { discardedArguments, dropsCheck, withoutObserving, type Form } from "../decide/form.ts";
import type { Settings } from "../settings/settings.ts";
import { children, isCall, type Path } from "../syntax/tree.ts";
import { asListedSite, type ListedSite } from "./list.ts";
import { asRelease } from "./query-file.ts";

/** Why a release build keeps a check: its `adopt` entry, the keep comment, a helper, which function it is, or how it is used. */
export type Keeper = "entry" | "comment" | "helper" | "kind" | "use";

export interface AuditedSite {
  listed: ListedSite;
  /** The call as it is written, on one line and cut short. */
  text: string;
  /** The file's absolute path. */
  path: string;
  /** Identifies the position in that file. An id would not do: ids depend on the root, which each integration may set. */
  key: string;
  /** Whether a release build drops the check. */
  isRemoved: boolean;
  keptBy?: Keeper;
  /** Whether a release build drops a call inside the arguments. */
  dropsCalls: boolean;
  /** Whether the file uses a test runner, whatever its name is. */
  usesRunner: boolean;
}

export interface AuditedCall {
  call: CallSite;
  site: AuditedSite;
  /** The arguments that a release build still evaluates. Absent if it keeps the check. */
  evaluated?: Path[];
}

const MAX_TEXT_LENGTH = 100;

const RUNNER_IMPORT = /\b(from|require\s*\()\s*["'](node:test|vitest|mocha|@jest\/globals|ava|tap|tape|uvu)["']/;
const RUNNER_GLOBALS = ["describe", "it", "test", "suite"];

const containsCall = (path: Path): boolean =>
  isCall(path.node) || path.node.type === "NewExpression" || children(path).some(containsCall);

function keeperOf(form: Form): Keeper | undefined {
  if (form.kind !== "kept") return form.kind === "fatal" ? "kind" : undefined;
  if (form.reason === "keep-comment") return "comment";
  if (form.reason === "inside-helper") return "helper";
  return form.reason === "adopt-entry" ? "entry" : "use";
}

/** A file's sites, in source order, each with what a release build would do to it. */
export function auditSites(analysis: Analysis, settings: Settings): AuditedCall[] {
  const { file, scopes } = analysis;
  const usesRunner = RUNNER_IMPORT.test(file.code) || RUNNER_GLOBALS.some((name) => scopes.usesGlobal(name));
  const path = posix.join(settings.root.replaceAll("\\", "/"), file.name);
  return chooseForms(analysis, asRelease(settings)).map((decision) => {
    const { call } = decision;
    const form = withoutObserving(decision.form);
    const listed = asListedSite(decision, file);
    const site: AuditedSite = {
      listed,
      text: clip(file.textOf(call.path).replace(/\s+/g, " "), MAX_TEXT_LENGTH),
      path,
      key: hash("sha256", `${path}:${listed.line}:${listed.column}`).slice(0, 12),
      isRemoved: dropsCheck(form),
      keptBy: keeperOf(form),
      dropsCalls: dropsCheck(form) && discardedArguments(call, form).some(containsCall),
      usesRunner,
    };
    return { call, site, evaluated: dropsCheck(form) ? form.evaluated : undefined };
  });
}
