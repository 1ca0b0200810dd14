// The tree is changed directly. `path.remove` and `path.replaceWith` renumber all siblings at each call, which
// makes a file with many asserts quadratic, and they forget references that decide whether an import stays.
import type { NodePath } from "@babel/core";
import type { Comment, Node, Program } from "@babel/types";
import { canBeTarget, eachChild, InputError, keyOf, targetOf, offsetsOf, touches, type Plan } from "../core/index.ts";
import { createBuilder, locatedAt, type Types } from "./build.ts";
import { forgetBindings, updateBindings } from "./scopes.ts";

const CHANGED = "another plugin has changed the asserts in this file. Put assertsite before it.";

/** Replaces the items of a list, and hands the comments of those that go to the next that stays. */
function rebuildList(owner: Node, list: (Node | null)[], replacements: Map<Node, Node[]>): (Node | null)[] {
  const rebuilt: (Node | null)[] = [];
  let orphaned: Comment[] = [];
  for (const item of list) {
    const nodes = (item && replacements.get(item)) ?? [item];
    if (nodes.length > 1) {
      // Babel has a comment between two statements on both, and would print it with the first, before what is new.
      const own = new Set(nodes.flatMap((node) => node!.leadingComments ?? []));
      const isOthers = (comment: Comment): boolean => !own.has(comment);
      const previous = rebuilt.at(-1) ?? (owner as Partial<Program>).directives?.at(-1);
      if (previous) previous.trailingComments &&= previous.trailingComments.filter(isOthers);
      orphaned = orphaned.filter(isOthers);
    }
    if (nodes.length === 0) orphaned.push(...(item!.leadingComments ?? []), ...(item!.trailingComments ?? []));
    else if (orphaned.length > 0) {
      nodes[0]!.leadingComments = [...new Set([...orphaned, ...(nodes[0]!.leadingComments ?? [])])];
      orphaned = [];
    }
    rebuilt.push(...nodes);
  }
  if (orphaned.length > 0) {
    const last = rebuilt.at(-1);
    if (last) last.trailingComments = [...new Set([...(last.trailingComments ?? []), ...orphaned])];
    else owner.innerComments = [...new Set([...(owner.innerComments ?? []), ...orphaned])];
  }
  return rebuilt;
}

/** Comments stay outside the code that is built around a node. */
function moveComments(from: Node, to: Node[]): void {
  const { leadingComments = null, trailingComments = null } = from;
  from.leadingComments = from.trailingComments = null;
  if (leadingComments) to[0]!.leadingComments = [...leadingComments, ...(to[0]!.leadingComments ?? [])];
  if (trailingComments) to.at(-1)!.trailingComments = [...(to.at(-1)!.trailingComments ?? []), ...trailingComments];
}

/** Returns what is left to do once all other plugins have run. */
export function applyPlan(plan: Plan, program: NodePath<Program>, t: Types): () => void {
  const edits = new Map(plan.edits.map((edit) => [keyOf(edit.target), edit]));
  const offsets = offsetsOf(plan);
  if (!offsets.every(Number.isInteger)) throw new InputError(CHANGED);
  const starts = new Set(offsets);
  const replacements = new Map<Node, Node[]>();
  const nodes = new Map<string, Node>();
  const removed: Node[] = [];
  const expressions: [built: Node, old: Node][] = [];
  const afterwards: (() => void)[] = [];
  const build = createBuilder(t, (target) => nodes.get(keyOf(target))!, afterwards);

  /** Edits a node's descendants and then the node. Returns what replaces it, if anything does. */
  function visit(node: Node, keyInParent: string): Node[] | undefined {
    const slots = node as unknown as Record<string, unknown>;
    let lists: Set<string> | undefined;
    eachChild(node, (child, key, index) => {
      const replacement = touches(child, offsets) && visit(child, key);
      if (!replacement) return;
      if (index === undefined) slots[key] = replacement[0];
      else (lists ??= new Set()).add(key);
      replacements.set(child, replacement);
    });
    for (const key of lists ?? []) slots[key] = rebuildList(node, slots[key] as Node[], replacements);

    if (!starts.has(node.start!) || !canBeTarget(node, keyInParent)) return undefined;
    const key = keyOf(targetOf(node));
    if (nodes.has(key)) return undefined;
    nodes.set(key, node);
    const edit = edits.get(key);
    if (!edits.delete(key)) return undefined;
    if (!edit!.code) {
      removed.push(node);
      return [];
    }
    const built = build(edit!.code);
    if (edit!.code.kind === "empty") removed.push(node);
    if (built.length === 1 && built[0]!.type !== "IfStatement") locatedAt(built[0]!, node);
    if (t.isExpression(built[0])) expressions.push([built[0], node]);
    if (edit!.target.role !== "expression" || edit!.takesComments) moveComments(node, built);
    nodes.set(key, built[0]!);
    return [...(edit!.before ?? []).flatMap(build), ...built];
  }

  visit(program.node, "program");
  if (edits.size > 0) throw new InputError(CHANGED);

  const { body } = program.node;
  const added = plan.epilogue.flatMap(build);
  body.push(...(added as Program["body"]));
  if (plan.prologue) {
    const { offset, statements } = plan.prologue;
    const [first, ...others] = statements.flatMap(build) as Program["body"];
    const owner = body.find(({ leadingComments }) => leadingComments?.length) ?? body[0]!;
    const comments = owner.leadingComments ?? [];
    first!.leadingComments = comments.filter(({ end }) => end! <= offset);
    owner.leadingComments = comments.filter(({ end }) => end! > offset);
    body.unshift(first!, ...others);
  }
  forgetBindings(program, removed, t);
  if (removed.length < plan.edits.length) updateBindings(program, offsets);
  // Fast Refresh tells a hook's argument by its source text. Until now, a node with no range was known to be new.
  for (const [built, { start, end }] of expressions) if (built.start == null) Object.assign(built, { start, end });
  return () => afterwards.forEach((action) => action());
}
