// Updates Babel's scope information after the tree has changed, because other plugins rely on it.
//
// `scope.crawl()` would walk the whole file. It would also forget the references inside removed asserts, and
// @babel/preset-typescript 7 would then drop imports that it keeps in an untransformed file.
import type { NodePath } from "@babel/core";
import type { Node, Program } from "@babel/types";
import { eachChild, touches } from "../core/index.ts";
import type { BabelTypes } from "./build.ts";

type BabelBinding = NonNullable<ReturnType<NodePath["scope"]["getBinding"]>>;

const DECLARATION_TYPES = new Set(["ImportDeclaration", "VariableDeclaration"]);

/**
 * The globals that emitted code may use. Jest 30 lets a `jest.mock` factory use only globals that Babel knows about.
 */
const EMITTED_GLOBALS = new Set(["globalThis", "require"]);

/** Removes the top-level bindings that the removed nodes declared. */
export function forgetBindings(program: NodePath<Program>, removed: Node[], t: BabelTypes): void {
  for (const node of removed) {
    for (const [name, identifier] of Object.entries(t.getBindingIdentifiers(node))) {
      if (program.scope.getOwnBinding(name)?.identifier === identifier) program.scope.removeOwnBinding(name);
    }
  }
}

/** Creates the path of one child. `path.get` would create a path for every item of a list. */
function childPath(parentPath: NodePath, key: string, index?: number): NodePath {
  const parent = parentPath.node;
  const position =
    index === undefined
      ? { container: parent, key }
      : { container: parent[key as keyof Node], listKey: key, key: index };
  const path = (parentPath.constructor as unknown as { get(position: object): NodePath }).get({
    parentPath,
    parent,
    ...position,
  });
  return path.setContext(undefined as never);
}

/**
 * Registers new declarations, and adds to each binding its references that are new or have moved. A moved reference
 * starts at one of `offsets`. Creating the paths to these references also updates the parents of the paths around them.
 */
export function updateBindings(program: NodePath<Program>, offsets: number[]): void {
  const newReferences = new Map<BabelBinding, NodePath[]>();

  function recordReference(path: NodePath): void {
    const { node, scope } = path;
    const binding = node.type === "Identifier" && path.isReferenced() && scope.getBinding(node.name);
    if (!binding) return;
    if (!newReferences.has(binding)) newReferences.set(binding, []);
    newReferences.get(binding)!.push(path);
  }

  /** Babel crawls a new block when its path is created, so only a declaration in an existing scope is still missing. */
  function registerDeclaration(path: NodePath): void {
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
    return binding !== undefined && !newReferences.has(binding);
  }

  /** Creating a path is slow, so `pathOf` is called only for the nodes that need one. */
  function visit(node: Node, pathOf: () => NodePath): void {
    const isNew = node.start == null;
    // The runtime's import needs one reference now, or it would be dropped as unused. Babel finds the other references
    // when it reaches the new blocks.
    if (node.type === "Identifier" && (!isNew || isUnreferenced(node.name))) recordReference(pathOf());
    if (isNew && node.type === "Identifier" && EMITTED_GLOBALS.has(node.name)) program.scope.addGlobal(node);
    if (isNew && DECLARATION_TYPES.has(node.type)) registerDeclaration(pathOf());
    eachChild(node, (child, key, index) => {
      let path: NodePath | undefined;
      if (touches(child, offsets)) visit(child, () => (path ??= childPath(pathOf(), key, index)));
    });
  }

  visit(program.node, () => program);
  for (const [binding, paths] of newReferences) {
    const byNode = new Map([...binding.referencePaths, ...paths].map((path) => [path.node, path]));
    Object.assign(binding, { referencePaths: [...byNode.values()], references: byNode.size, referenced: true });
  }
}
