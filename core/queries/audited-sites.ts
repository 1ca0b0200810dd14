// What `assertsite audit` knows about each site before any test has run.
import { hash } from "node:crypto";
import { posix } from "node:path";
import { clip } from "../../runtime/report/text.ts";
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { chooseForms } from "../decide/choose-form.ts";
import { discardedArguments, dropsCheck, withoutObserving, type Form, type KeepReason } from "../decide/form.ts";
import type { Settings } from "../settings/settings.ts";
import { children, isCall, type Path } from "../syntax/tree.ts";
import { asListedSite, type ListedSite } from "./list.ts";
import { asRelease } from "./query-file.ts";

/** A call site as plain data. Code that is built during an audit contains it as JSON, and writes it to the log. */
export interface AuditedSite {
  listed: ListedSite;
  /** The call as it is written, on one line and cut short. */
  text: string;
  /** The file's absolute path. */
  path: string;
  /** A hash of the path and the position. The site's id would not do, because each integration may set its own root. */
  key: string;
  /** Whether a release build drops the check. */
  isRemoved: boolean;
  /** Why a release build keeps the check. `"fatal"` is the reason for `invariant` and `unreachable`. */
  keepReason?: KeepReason | "fatal";
  /** Whether a release build drops a call inside the arguments. */
  dropsCalls: boolean;
  /** Whether a release build keeps the check, but drops its message because of `messages: "drop"`. */
  dropsMessage: boolean;
  /** Whether the file reads `DEBUG`. If it does, the check may use state that exists only while `DEBUG` is true. */
  fileReadsDebug: boolean;
}

export interface AuditedCall {
  call: CallSite;
  site: AuditedSite;
  /** The arguments that a release build still evaluates. Absent if it keeps the check. */
  evaluated?: Path[];
}

const MAX_TEXT_LENGTH = 100;

const containsCall = (path: Path): boolean =>
  isCall(path.node) || path.node.type === "NewExpression" || children(path).some(containsCall);

function keepReasonOf(form: Form): AuditedSite["keepReason"] {
  if (form.kind === "fatal") return "fatal";
  return form.kind === "kept" ? form.reason : undefined;
}

/** A file's sites, in source order, each with what a release build would do to it. */
export function auditSites(analysis: Analysis, settings: Settings): AuditedCall[] {
  const { file, uses } = analysis;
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
      keepReason: keepReasonOf(form),
      dropsCalls: dropsCheck(form) && discardedArguments(call, form).some(containsCall),
      dropsMessage: form.kind === "fatal" && form.noteCount === 0,
      fileReadsDebug: uses.debugFlags.length > 0,
    };
    return { call, site, evaluated: dropsCheck(form) ? form.evaluated : undefined };
  });
}
