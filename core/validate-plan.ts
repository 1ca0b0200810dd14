// Checks a plan against the rules at the top of `plan.ts`. A plan that breaks one would make the three appliers
// disagree, usually without an error. During the tests, `pipeline.ts` validates every plan.
import {
  canBeTarget,
  eachTargetIn,
  keyOf,
  NESTING_DEPTH,
  offsetsOf,
  targetOf,
  type Edit,
  type Plan,
  type Target,
} from "./plan.ts";
import type { SourceFile } from "./syntax/source-file.ts";
import { findNodes, type Path } from "./syntax/tree.ts";

type Fail = (rule: string, target: Target) => never;

const encloses = (outer: Target, inner: Target): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** The pieces of the user's code that an edit keeps. */
function originalsIn({ code }: Edit): Target[] {
  const originals: Target[] = [];
  eachTargetIn(code, (target) => "kind" in target && originals.push(target));
  return originals;
}

/** Throws an error that names the first rule that the plan breaks. */
export function validatePlan(plan: Plan, file: SourceFile): void {
  // A node that another Babel plugin created has no range. The Babel applier refuses such a plan with its own error.
  if (!offsetsOf(plan).every(Number.isInteger)) return;
  const fail: Fail = (rule, target) => {
    const text = JSON.stringify(file.text.slice(target.start, target.end).slice(0, 80));
    throw new Error(`The plan for ${file.name} is invalid: ${rule}, at the ${target.role} ${text}.`);
  };
  checkNoNodeIsEditedTwice(plan, fail);
  checkTargetsAreUnambiguous(plan, file, fail);
  for (const edit of plan.edits) checkOriginalsAreInOrder(edit, fail);
  checkNestedEditsAreKept(plan, fail);
}

function checkNoNodeIsEditedTwice({ edits }: Plan, fail: Fail): void {
  const seen = new Set<string>();
  for (const { target } of edits) {
    if (seen.has(keyOf(target))) fail("a node has two edits", target);
    seen.add(keyOf(target));
  }
}

/** A node that only wraps another with the same range. No applier replaces these. */
const isWrapperOnly = ({ node, key, parent }: Path): boolean =>
  node.type === "Program" || (key === "key" && (parent!.node as { shorthand?: boolean }).shorthand === true);

function checkTargetsAreUnambiguous(plan: Plan, file: SourceFile, fail: Fail): void {
  const counts = new Map<string, number>();
  for (const path of findNodes(file.root, offsetsOf(plan), () => true)) {
    const key = keyOf(targetOf(path.node));
    if (canBeTarget(path.node, path.key) && !isWrapperOnly(path)) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  for (const target of plan.edits.flatMap((edit) => [edit.target, ...originalsIn(edit)])) {
    const count = counts.get(keyOf(target)) ?? 0;
    if (count !== 1) fail(`a target names ${count} nodes`, target);
  }
}

function checkOriginalsAreInOrder(edit: Edit, fail: Fail): void {
  let previousEnd = edit.target.start;
  for (const original of originalsIn(edit)) {
    if (!encloses(edit.target, original)) fail("an edit uses code from outside its node", original);
    if (original.start < previousEnd) fail("an edit repeats the user's code, or changes its order", original);
    previousEnd = original.end;
  }
}

function checkNestedEditsAreKept({ edits }: Plan, fail: Fail): void {
  const outerFirst = edits.toSorted(
    ({ target: a }, { target: b }) =>
      a.start - b.start || b.end - a.end || NESTING_DEPTH[a.role] - NESTING_DEPTH[b.role],
  );
  const enclosing: { target: Target; originals: Target[] }[] = [];
  for (const edit of outerFirst) {
    const { target } = edit;
    while (enclosing.length > 0 && !encloses(enclosing.at(-1)!.target, target)) enclosing.pop();
    const isKept = enclosing.at(-1)?.originals.some((original) => encloses(original, target)) ?? true;
    if (!isKept) fail("an edit lies in code that another edit removes", target);
    enclosing.push({ target, originals: originalsIn(edit) });
  }
}
