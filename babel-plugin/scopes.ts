// Other plugins act on what Babel found out before the tree changed, so that has to be brought up to date.
// `scope.crawl()` would walk the whole file, and would forget the uses inside removed asserts: TypeScript's
// preset would then drop imports that it keeps without us.
import type { NodePath } from "@babel/core";
import type { Node, Program } from "@babel/types";
import { touches } from "../core/index.ts";
import type { Types } from "./build.ts";

type Binding = NonNullable<ReturnType<NodePath["scope"]["getBinding"]>>;

export function forgetBindings(program: NodePath<Program>, removed: Node[], t: Types): void {
  for (const node of removed) {
    for (const [name, identifier] of Object.entries(t.getBindingIdentifiers(node))) {
      if (program.scope.getOwnBinding(name)?.identifier === identifier) program.scope.removeOwnBinding(name);
    }
  }
}

/** Registers new declarations, and points bindings at the references that are new, or moved and start at `offsets`. */
export function updateBindings(program: NodePath<Program>, offsets: number[]): void {
  const found = new Map<Binding, NodePath[]>();
  program.traverse({
    enter(path) {
      const { node, scope } = path;
      const isNew = node.start == null;
      if (!touches(node, offsets) || (isNew && node.type === "ObjectExpression")) return path.skip();
      if (
        isNew &&
        (node.type === "ImportDeclaration" || (node.type === "VariableDeclaration" && node.kind === "var"))
      ) {
        (scope.getFunctionParent() ?? program.scope).registerDeclaration(path);
      }
      const binding = node.type === "Identifier" && path.isReferenced() && scope.getBinding(node.name);
      if (binding) (found.get(binding) ?? found.set(binding, []).get(binding)!).push(path);
    },
  });
  for (const [binding, paths] of found) {
    const byNode = new Map([...binding.referencePaths, ...paths].map((path) => [path.node, path]));
    Object.assign(binding, { referencePaths: [...byNode.values()], references: byNode.size, referenced: true });
  }
}
