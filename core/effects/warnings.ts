import { isKeepComment, KEEP } from "../analysis/keep-comment.ts";
import type { Call } from "../analysis/sites.ts";
import { describe, excerpt, InputError, type Warning } from "../problem.ts";
import type { Settings } from "../settings/settings.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, type Path } from "../syntax/tree.ts";
import { contains } from "./facts.ts";
import type { Doubt } from "./outcome.ts";
import { dottedName } from "./spelling.ts";

/** A doubt, and the check that it is about. */
export type Told = Doubt & { call: Call };

/** The name by which `pure` would know the function: that of a callee, or of a callback that is passed by name. */
function functionName(path: Path): string | undefined {
  const key = ["callee", "tag"].find((candidate) => candidate in path.node);
  return dottedName(key ? child(path, key) : path);
}

/** Whether the reason lies in a body elsewhere in the file. */
const isHidden = ({ call, origin }: Told): boolean => !contains(call.path.node, origin.node);

function reasonFor(told: Told, file: SourceFile): string {
  const { kind, path, origin } = told;
  const what = excerpt(file.textOf(path));
  if (isHidden(told)) {
    const place = `${excerpt(file.textOf(origin))} on line ${origin.node.loc!.start.line}`;
    return kind === "work"
      ? `${what} seems to change something, through ${place}`
      : `${what} may do work, through ${place}`;
  }
  if (kind === "work") return `${what} seems to change something`;
  if (path.node.type === "AwaitExpression") return `${what} may wait for work`;
  return `${what} may do work, as this file does not show what it calls`;
}

function messageFor(told: Told, others: number, file: SourceFile, settings: Settings): string {
  const { kind, path, isKept } = told;
  let outcome = isKept
    ? "so the release build still evaluates it, without the check"
    : "and the release build drops it";
  if (kind === "work" && settings.effects === "error")
    outcome = 'which the option effects: "error" forbids in an assert';
  const more = others === 0 ? "" : ` (likewise in ${others} more ${others === 1 ? "assert" : "asserts"} in this file)`;
  const name = kind === "unknown" || isHidden(told) ? functionName(path) : undefined;
  const listing = name === undefined ? "" : `add ${JSON.stringify(name)} to the option pure, or `;
  return (
    `${reasonFor(told, file)}, ${outcome}${more}. ` +
    `If it must run, write verify(…). If it need not, ${listing}put /* @__PURE__ */ before it.`
  );
}

/**
 * One warning for each function that is in doubt, since one answer serves all its calls, and one for each piece of
 * work that is written in an assert itself. Throws if the option `effects` forbids work and there is some.
 */
export function effectWarnings(doubts: Told[], file: SourceFile, settings: Settings): Warning[] {
  if (settings.effects === "drop") return [];
  const groups = new Map<unknown, { first: Told; calls: Set<Call> }>();
  for (const told of doubts) {
    const name = told.kind === "unknown" || isHidden(told) ? functionName(told.path) : undefined;
    const key = name === undefined ? told.path.node : `${told.kind} ${told.isKept} ${name}`;
    if (!groups.get(key)?.calls.add(told.call)) groups.set(key, { first: told, calls: new Set([told.call]) });
  }
  const warnings = [...groups.values()].map(({ first, calls }) => ({
    isError: first.kind === "work" && settings.effects === "error",
    warning: { ...file.locationOf(first.call.path.node), message: messageFor(first, calls.size - 1, file, settings) },
  }));
  const errors = warnings.filter(({ isError }) => isError);
  if (errors.length > 0) throw new InputError(errors.map(({ warning }) => describe(warning)).join("\n"));
  return warnings.map(({ warning }) => warning);
}

/** A linter's comment may follow the code that it is about, so users will try that with ours. */
export function lateCommentWarnings(removed: Call[], file: SourceFile): Warning[] {
  const comments = file.comments.filter((comment) => comment.type === "CommentLine" && isKeepComment(comment));
  const lines = new Set(comments.map(({ loc }) => loc!.start.line));
  const message = `the release build removes this call. To keep it, put // ${KEEP} on the line before it.`;
  return removed
    .filter(({ path }) => lines.has(path.node.loc!.end.line))
    .map(({ path }) => ({ ...file.locationOf(path.node), message }));
}

const noticed = new WeakSet<Settings>();

/** No rule can tell input validation from an internal check, so a build that was never asked to remove either says so. */
export function defaultAdoptionNotice(removed: Call[], file: SourceFile, settings: Settings): Warning[] {
  const first = removed.find(({ check }) => check.kind === "adopted");
  if (!first || settings.isAdoptGiven || noticed.has(settings)) return [];
  // A host makes its settings once for each build.
  noticed.add(settings);
  const message =
    "this release build removes node:assert calls, here and in other files, because that is the default. " +
    "Any that validate input go too. Run `npx assertsite audit -- <your test command>` to find those, " +
    'then set adopt: ["node:assert"] to end this notice, or adopt: [] to keep every call.';
  return [{ ...file.locationOf(first.path.node), message }];
}
