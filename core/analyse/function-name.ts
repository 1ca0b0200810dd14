// Names the function that a check is in, such as `Cart.add`. The name is part of the site's id, so these rules must
// never change.
import type { SourceFile } from "../syntax/source-file.ts";
import { child, isField, isFunction, isMember, keyName, runsInside, withWrappers, type Path } from "../syntax/tree.ts";

/** `name`, `#name` or `[expression]`. */
function keyText(key: Path, computed: boolean | null | undefined, file: SourceFile): string {
  const name = keyName(key.node, computed);
  if (name !== undefined) return name;
  return computed ? `[${file.textOf(key).replace(/\s+/g, " ")}]` : file.textOf(key);
}

/** `Cart.add` or `Cart[Symbol.iterator]` for a member of a named class, and only the key for any other member. */
function qualifiedMemberName(member: Path, file: SourceFile): string {
  const key = keyText(child(member, "key"), (member.node as { computed?: boolean }).computed, file);
  const className = member.parent!.node.type === "ClassBody" ? nameOf(member.parent!.parent!, file) : undefined;
  if (!className) return key;
  return key.startsWith("[") ? className + key : `${className}.${key}`;
}

/** The name of a function or a class. One without a name takes that of the variable or property it is assigned to. */
function nameOf(path: Path, file: SourceFile): string | undefined {
  if ("key" in path.node) return qualifiedMemberName(path, file);
  const { id } = path.node as { id?: { name: string } | null };
  if (id) return id.name;

  const { parent, key } = withWrappers(path);
  const { node } = parent!;
  if (key === "value" && "key" in node) return qualifiedMemberName(parent!, file);
  if (node.type === "VariableDeclarator") return keyName(node.id);
  if (key !== "right" || !node.type.startsWith("Assignment")) return undefined;
  const target = child(parent!, "left");
  return isMember(target.node) ? keyText(child(target, "property"), target.node.computed, file) : keyName(target.node);
}

/** The name of the nearest enclosing function that has one. The initialiser of a class field counts as a function. */
export function enclosingFunctionName(path: Path, file: SourceFile): string | undefined {
  for (let current = path; current.parent; current = current.parent) {
    const { node } = current.parent;
    const name = (isFunction(node) || isField(node)) && runsInside(current) ? nameOf(current.parent, file) : undefined;
    if (name) return name;
  }
  return undefined;
}
