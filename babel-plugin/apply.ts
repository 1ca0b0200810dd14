// Applies a plan to a Babel tree.
//
// Nodes are changed directly. In Babel 7.29, `path.remove` and `path.replaceWith` renumber all siblings at each call,
// which takes quadratic time in a file with many asserts. They also forget the references that decide whether an import
// is kept.
import type { NodePath } from "@babel/core";
import type { Comment, Node, Program } from "@babel/types";
import { pluginOrder } from "../core/diagnostics/catalogue/integrations.ts";
import { canBeTarget, eachChild, InputError, keyOf, targetOf, offsetsOf, touches, type Plan } from "../core/index.ts";
import { createBuilder, withLocationOf, type BabelTypes } from "./build.ts";
import { forgetBindings, updateBindings } from "./scopes.ts";

/** Replaces items in a list of nodes. The comments of a removed item move to the next item that remains. */
function rebuildList(owner: Node, list: (Node | null)[], replacements: Map<Node, Node[]>): (Node | null)[] {
  const rebuilt: (Node | null)[] = [];
  let orphanedComments: Comment[] = [];
  for (const item of list) {
    const nodes = (item && replacements.get(item)) ?? [item];
    if (nodes.length > 1) {
      // Babel attaches a comment between two statements to both, and prints it with the first. It would then come
      // before the inserted statements, away from the statement that it describes.
      const ownComments = new Set(nodes.flatMap((node) => node!.leadingComments ?? []));
      const belongsElsewhere = (comment: Comment): boolean => !ownComments.has(comment);
      const previous = rebuilt.at(-1) ?? (owner as Partial<Program>).directives?.at(-1);
      if (previous) previous.trailingComments &&= previous.trailingComments.filter(belongsElsewhere);
      orphanedComments = orphanedComments.filter(belongsElsewhere);
    }
    if (nodes.length === 0) orphanedComments.push(...(item!.leadingComments ?? []), ...(item!.trailingComments ?? []));
    else if (orphanedComments.length > 0) {
      nodes[0]!.leadingComments = [...new Set([...orphanedComments, ...(nodes[0]!.leadingComments ?? [])])];
      orphanedComments = [];
    }
    rebuilt.push(...nodes);
  }
  if (orphanedComments.length > 0) {
    const last = rebuilt.at(-1);
    if (last) last.trailingComments = [...new Set([...(last.trailingComments ?? []), ...orphanedComments])];
    else owner.innerComments = [...new Set([...(owner.innerComments ?? []), ...orphanedComments])];
  }
  return rebuilt;
}

/** Moves the comments of a node to the outside of the code that is built around it. */
function moveComments(from: Node, to: Node[]): void {
  const { leadingComments = null, trailingComments = null } = from;
  from.leadingComments = from.trailingComments = null;
  if (leadingComments) to[0]!.leadingComments = [...leadingComments, ...(to[0]!.leadingComments ?? [])];
  if (trailingComments) to.at(-1)!.trailingComments = [...(to.at(-1)!.trailingComments ?? []), ...trailingComments];
}

/** Changes the tree, and returns a function to call after all other plugins have run. */
export function applyPlan(plan: Plan, program: NodePath<Program>, t: BabelTypes): () => void {
  const pendingEdits = new Map(plan.edits.map((edit) => [keyOf(edit.target), edit]));
  const offsets = offsetsOf(plan);
  if (!offsets.every(Number.isInteger)) throw new InputError(pluginOrder.inBabel());
  const editStarts = new Set(offsets);
  const replacements = new Map<Node, Node[]>();
  const nodes = new Map<string, Node>();
  const removed: Node[] = [];
  const replacedExpressions: [built: Node, old: Node][] = [];
  const deferredActions: (() => void)[] = [];
  const build = createBuilder(t, (target) => nodes.get(keyOf(target))!, deferredActions);

  /** Edits a node's descendants and then the node. Returns what replaces it, if anything does. */
  function visit(node: Node, keyInParent: string): Node[] | undefined {
    const fields = node as unknown as Record<string, unknown>;
    let changedLists: Set<string> | undefined;
    eachChild(node, (child, key, index) => {
      const replacement = touches(child, offsets) && visit(child, key);
      if (!replacement) return;
      if (index === undefined) fields[key] = replacement[0];
      else (changedLists ??= new Set()).add(key);
      replacements.set(child, replacement);
    });
    for (const key of changedLists ?? []) fields[key] = rebuildList(node, fields[key] as Node[], replacements);

    if (!editStarts.has(node.start!) || !canBeTarget(node, keyInParent)) return undefined;
    const key = keyOf(targetOf(node));
    if (nodes.has(key)) return undefined;
    nodes.set(key, node);
    const edit = pendingEdits.get(key);
    if (!pendingEdits.delete(key)) return undefined;
    if (!edit!.code) {
      removed.push(node);
      return [];
    }
    const built = build(edit!.code);
    if (edit!.code.kind === "empty") removed.push(node);
    if (built.length === 1 && built[0]!.type !== "IfStatement") withLocationOf(built[0]!, node);
    if (t.isExpression(built[0])) replacedExpressions.push([built[0], node]);
    if (edit!.target.role !== "expression" || edit!.takesComments) moveComments(node, built);
    nodes.set(key, built[0]!);
    return [...(edit!.before ?? []).flatMap(build), ...built];
  }

  visit(program.node, "program");
  if (pendingEdits.size > 0) throw new InputError(pluginOrder.inBabel());

  const { body } = program.node;
  const epilogue = plan.epilogue.flatMap(build);
  body.push(...(epilogue as Program["body"]));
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
  // React Fast Refresh identifies a hook's argument by its source text, so a replacement needs the original's range.
  // This is the last step, because `updateBindings` recognizes a new node by its lack of a range.
  for (const [built, { start, end }] of replacedExpressions)
    if (built.start == null) Object.assign(built, { start, end });
  return () => deferredActions.forEach((action) => action());
}
