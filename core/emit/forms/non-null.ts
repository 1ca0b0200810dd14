// The forms of TypeScript's `x!` in a debug build. It is checked like `defined(x)`.
import { isResultUsed } from "../../syntax/position.ts";
import type { Expression } from "../../plan.ts";
import { callArguments, child, isMember, keyName, unwrap, type CallNode, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import { emitFailureBranch, isNullish } from "../failure-branch.ts";
import type { SiteWriter } from "../site-writer.ts";
import { ALWAYS_RUNS } from "../values/recorded-values.ts";

const { member, name, original } = code;

/**
 * The `non-null` form. While the check passes it does not use the runtime, since its function may be sent to a browser
 * or a worker as text.
 *
 *     stock.get(sku)! + 1
 *     (((a = stock.get(sku)) === null || a === void 0) && tripped("site", a, sku) && pause(), a) + 1
 */
export function emitNonNull(site: SiteWriter): void {
  const operand = site.call.args[0]!;
  site.capture?.value(operand);
  const value = site.values.hold(operand);
  const result = useCheckedValue(site, value);
  const hasFailed = isNullish(original(operand), value, site.isBranchless);
  // Marking the operand as lazy keeps the call of the runtime off the passing path, even where no branch is allowed.
  emitFailureBranch(site, { hasFailed, result, lazy: [operand] });
}

/**
 * The `non-null-call` form, which needs no temporary.
 *
 *     function useRows(rows = cached!) {}
 *     function useRows(rows = nonNull(cached, "site")) {}
 */
export function emitNonNullCall(site: SiteWriter): void {
  const operand = site.call.args[0]!;
  // The runtime supplies the operand as the first recorded value, so `UNDEFINED` only reserves that slot.
  if (site.capture) site.values.addOperand(operand, code.UNDEFINED, ALWAYS_RUNS);
  const [siteString] = site.siteArguments("check");
  const checkedValue = site.callRuntime("nonNull", [original(operand), siteString]);
  site.draft.replace(site.call.path, site.inOrder(...site.runMarks(), checkedValue));
}

/**
 * What the user's code does with the checked value. Where the `x!` is a reference, the use is written out:
 *
 *     job.run!(1)          Reflect.apply(value, job, [1])
 *     counts[key]! += 2    counts[key] = value += 2
 */
export function useCheckedValue(site: SiteWriter, value: Expression): Expression {
  const { path, args } = site.call;
  const { node } = path;
  const reference = unwrap(args[0]!);
  if (node.type === "CallExpression") {
    // A proxy or a class may have given `value.call` another meaning.
    const apply = member(member(code.GLOBAL_THIS, "Reflect"), "apply");
    const callArgs = code.array(callArguments(path as Path<CallNode>).map(original));
    return site.mappedCall(apply, [value, receiverOf(site, reference), callArgs]);
  }
  if (node.type !== "AssignmentExpression" && node.type !== "UpdateExpression") return value;

  const { name: variable } = value as { name: string };
  const store = (stored: Expression): Expression => ({
    kind: "store",
    target: sameReference(site, reference),
    value: stored,
  });
  if (node.type === "AssignmentExpression") {
    return store({ kind: "assign", name: variable, operator: node.operator, value: original(child(path, "right")) });
  }
  const update = (isPrefix: boolean): Expression => ({
    kind: "update",
    name: variable,
    operator: node.operator,
    isPrefix,
  });
  if (node.prefix || !isResultUsed(path)) return store(update(true));
  const oldValue = site.temporaries.take();
  return site.inOrder(code.assign(oldValue, update(false)), store(value), name(oldValue));
}

function receiverOf({ values }: SiteWriter, reference: Path): Expression {
  const object = child(reference, "object");
  return object.node.type === "Super" ? { kind: "this" } : values.hold(object);
}

/** The same variable or property again, without evaluating its object or its key a second time. */
function sameReference(site: SiteWriter, reference: Path): Expression {
  const { node } = reference;
  if (!isMember(node)) return code.sameVariable(reference);
  const key = node.computed ? site.values.hold(child(reference, "property")) : keyName(node.property)!;
  return member(receiverOf(site, reference), key);
}
