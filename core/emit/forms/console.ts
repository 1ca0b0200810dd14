// The forms of `console.assert` in a debug build. It logs a failure and carries on.
import { NOT_SECRET } from "../../../runtime/report/secret-names.ts";
import { createSecrets } from "../../../runtime/report/secrets.ts";
import { placeOf, printable } from "../../../runtime/report/text.ts";
import type { Expression } from "../../plan.ts";
import { isSpread } from "../../syntax/expressions.ts";
import * as code from "../code.ts";
import { emitFailureBranch } from "../failure-branch.ts";
import type { SiteWriter } from "../site-writer.ts";
import { captureAdoptedArguments } from "../values/adopted-arguments.ts";

const { literal, member, not, original } = code;

/**
 * The `console` form.
 *
 *     console.assert(size > 0, "empty");
 *     if (!(size > 0)) if (trippedAdopted("site", size, "empty")) debugger;
 */
export function emitConsole(site: SiteWriter): void {
  const { values } = site;
  const { args } = site.call;
  captureAdoptedArguments(site);
  site.dropCallee();

  if (args.some(isSpread)) {
    const list = site.temporaries.take();
    const hasFailed = not(member(code.assign(list, code.array(args.map(original))), 0));
    const afterCondition = code.call(member(code.name(list), "slice"), [literal(1)]);
    return emitFailureBranch(site, { hasFailed, notes: [code.spread(afterCondition)] });
  }

  // The console's own function evaluates all its arguments, even when the check passes.
  const condition = args[0]!;
  const evaluatedNotes = args.slice(1).filter((note) => !values.readAgain(note));
  const notes = args.slice(1).map((note) => values.hold(note));
  if (evaluatedNotes.length === 0) return emitFailureBranch(site, { hasFailed: not(original(condition)), notes });
  const before = [condition, ...evaluatedNotes].map((argument) => code.discard(original(argument)));
  emitFailureBranch(site, { before, hasFailed: not(values.hold(condition)), notes });
}

/**
 * The `console-without-runtime` form. The console itself prints the site and the values.
 *
 *     console.assert(size > 0);
 *     console.assert(size > 0, "\n  a.js:3:1\n  size > 0", "\n    size =", Object(size) === size ? "{…}" : size);
 */
export function emitConsoleWithoutRuntime(site: SiteWriter): void {
  const { path, callee, args, site: description } = site.call;
  captureAdoptedArguments(site);
  const heading = printable(`\n  ${placeOf(description)}\n  ${description.expression}`);
  // The first argument after the condition is a format string, in which `%` has a meaning.
  const escapedHeading = literal(args.length > 1 ? heading : heading.replaceAll("%", "%%"));
  site.replaceCall(
    code.callLike(path, original(callee!), [...args.map(original), escapedHeading, ...labelledValues(site)]),
  );
}

function labelledValues({ values, instrumentation }: SiteWriter): Expression[] {
  const { layout, args } = values.close();
  const { rows = [] } = layout;
  // A value that is compared with a secret is a guess at that secret, or the secret itself. So none is shown.
  const secrets = createSecrets(instrumentation.redact);
  if (rows.some(([label]) => secrets.ofExpression(label) !== NOT_SECRET)) return [];

  return rows.flatMap(([label, slot, gate]): Expression[] => {
    // Only the runtime can tell whether a part that may be skipped has run.
    if (gate) return [];
    const value = typeof slot === "number" ? args[slot]! : literal(slot[0]);
    // An object is not shown, since it may hold a secret.
    const isObject = code.binary(code.call(member(code.GLOBAL_THIS, "Object"), [value]), "===", value);
    return [literal(printable(`\n    ${label} =`)), code.conditional(isObject, literal("{…}"), value)];
  });
}
