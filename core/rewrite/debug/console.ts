// `console.assert`, which logs and goes on.
import { createSecrets } from "../../../runtime/report/secrets.ts";
import { NOT_SECRET } from "../../../runtime/report/secret-names.ts";
import { placeOf, printable } from "../../../runtime/report/text.ts";
import type { Expression } from "../../plan.ts";
import { child } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import { isSpread } from "../operands.ts";
import type { Check } from "./check.ts";
import { emitGuarded } from "./guarded.ts";

const { array, assign, literal, member, name, not, original } = code;

/** A classic script can load no runtime, so the console is handed the site and the plain values to print itself. */
function standAlone(check: Check): void {
  const { call, record, build } = check;
  const text = printable(`\n  ${placeOf(call.site)}\n  ${call.site.expression}`);
  const { rows = [] } = record.layout;
  const secrets = createSecrets(build.settings.redact);
  const isSecret = (label: string): boolean => secrets.ofExpression(label) !== NOT_SECRET;
  // What is compared with a secret is a guess at it, or the secret itself.
  const shown = rows.some(([label]) => isSecret(label)) ? [] : rows;
  const values = shown.flatMap(([label, slot, gate]): Expression[] => {
    if (gate) return [];
    const value = typeof slot === "number" ? record.args[slot]! : literal(slot[0]);
    // An object may hold a secret.
    const isObject = code.binary(code.call(member(name("globalThis"), "Object"), [value]), "===", value);
    return [literal(printable(`\n    ${label} =`)), code.conditional(isObject, literal("{…}"), value)];
  });
  const first = literal(call.args.length > 1 ? text : text.replaceAll("%", "%%"));
  check.replaceWith(code.call(original(child(call.path, "callee")), [...call.args.map(original), first, ...values]));
}

export function rewriteConsole(check: Check): void {
  const { call, record, capture } = check;
  const [first, ...rest] = call.args;
  // An audit switches a site off by skipping its callee, and has no use for a report that is only logged.
  if (!first || check.build.settings.audit) return;
  if (isSpread(call, 0)) capture?.value(first);
  else capture?.condition(first, { isTruthy: false, isCertain: true });
  if (!check.runtime) return isSpread(call, 0) ? undefined : standAlone(check);

  check.keepOnly(call.args, false);
  if (call.args.some((_, index) => isSpread(call, index))) {
    const list = check.temporaries.take();
    const hasFailed = not(member(assign(list, array(call.args.map(original))), 0));
    const notes: Expression[] = [{ kind: "spread", value: code.call(member(name(list), "slice"), [literal(1)]) }];
    return emitGuarded(check, { kind: "console", hasFailed, notes });
  }
  const evaluated = rest.filter((arg) => !record.withoutStoring(arg));
  const notes = rest.map((arg) => record.hold(arg));
  const before = evaluated.length > 0 ? [first, ...evaluated].map((arg) => code.discard(original(arg))) : [];
  emitGuarded(check, {
    kind: "console",
    before,
    hasFailed: not(before.length > 0 ? record.hold(first) : original(first)),
    notes,
  });
}
