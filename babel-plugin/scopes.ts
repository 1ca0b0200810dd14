// Other plugins act on what Babel found out before the tree changed, so that has to be brought up to date.
// `scope.crawl()` would walk the whole file, and would forget the uses inside removed asserts: TypeScript's
// preset would then drop imports that it keeps without us.
import type { NodePath } from "@babel/core";
import type { Node, Program } from "@babel/types";
import { eachChild, touches } from "../core/index.ts";
import type { Types } from "./build.ts";

type Binding = NonNullable<ReturnType<NodePath["scope"]["getBinding"]>>;

const DECLARATIONS = new Set(["ImportDeclaration", "VariableDeclaration"]);

/** The globals that new code may name. Jest lets a mock's factory use only those that Babel knows of. */
const GLOBALS = new Set(["globalThis", "require"]);

export function forgetBindings(program: NodePath<Program>, removed: Node[], t: Types): void {
  for (const node of removed) {
    for (const [name, identifier] of Object.entries(t.getBindingIdentifiers(node))) {
      if (program.scope.getOwnBinding(name)?.identifier === identifier) program.scope.removeOwnBinding(name);
    }
  }
}

/** `path.get` would make a path for every item of a list. */
function childPath(parentPath: NodePath, key: string, index?: number): NodePath {
  const parent = parentPath.node;
  const place =
    index === undefined
      ? { container: parent, key }
      : { container: parent[key as keyof Node], listKey: key, key: index };
  const path = (parentPath.constructor as unknown as { get(place: object): NodePath }).get({
    parentPath,
    parent,
    ...place,
  });
  return path.setContext(undefined as never);
}

/**
 * Registers new declarations, and points bindings at the references that are new, or that moved and start at
 * `offsets`. Making the paths that lead there also gives the nodes around them their new parents.
 */
export function updateBindings(program: NodePath<Program>, offsets: number[]): void {
  const found = new Map<Binding, NodePath[]>();

  function note(path: NodePath): void {
    const { node, scope } = path;
    const binding = node.type === "Identifier" && path.isReferenced() && scope.getBinding(node.name);
    if (binding) (found.get(binding) ?? found.set(binding, []).get(binding)!).push(path);
  }

  /** A block that is new has been crawled by now, and the scopes that were there have not. */
  function declare(path: NodePath): void {
    const names = Object.keys(path.getBindingIdentifiers());
    if (path.scope.hasOwnBinding(names[0]!)) return;
    const isVar = path.node.type === "VariableDeclaration" && path.node.kind === "var";
    const scope = isVar ? (path.scope.getFunctionParent() ?? program.scope) : path.scope;
    scope.registerDeclaration(path);
    if (path.node.type !== "VariableDeclaration" || path.node.declarations[0]!.init) return;
    for (const name of names) Object.assign(scope.getOwnBinding(name)!, { constant: false, referenced: true });
  }

  function isUnreferenced(name: string): boolean {
    const binding = program.scope.getOwnBinding(name);
    return binding !== undefined && !found.has(binding);
  }

  /** A path is costly, so it is made only when something under it asks. */
  function visit(node: Node, pathOf: () => NodePath): void {
    const isNew = node.start == null;
    // The runtime's name needs one reference at once. Babel finds the others when it reaches their new blocks.
    if (node.type === "Identifier" && (!isNew || isUnreferenced(node.name))) note(pathOf());
    if (isNew && node.type === "Identifier" && GLOBALS.has(node.name)) program.scope.addGlobal(node);
    if (isNew && DECLARATIONS.has(node.type)) declare(pathOf());
    eachChild(node, (child, key, index) => {
      let path: NodePath | undefined;
      if (touches(child, offsets)) visit(child, () => (path ??= childPath(pathOf(), key, index)));
    });
  }

  visit(program.node, () => program);
  for (const [binding, paths] of found) {
    const byNode = new Map([...binding.referencePaths, ...paths].map((path) => [path.node, path]));
    Object.assign(binding, { referencePaths: [...byNode.values()], references: byNode.size, referenced: true });
  }
}
