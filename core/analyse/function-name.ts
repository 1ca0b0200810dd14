import type { SourceFile } from "../syntax/source-file.ts";
import { child, isField, isFunction, isMember, keyName, withWrappers, runsInside, type Path } from "../syntax/tree.ts";

/** `name`, `#name` or `[expression]`. */
function keyText(key: Path, computed: boolean | null | undefined, file: SourceFile): string {
  return keyName(key.node, computed) ?? (computed ? `[${file.textOf(key).replace(/\s+/g, " ")}]` : file.textOf(key));
}

function memberName(member: Path, file: SourceFile): string {
  const key = keyText(child(member, "key"), (member.node as { computed?: boolean }).computed, file);
  const owner = member.parent!.node.type === "ClassBody" ? nameOf(member.parent!.parent!, file) : undefined;
  if (!owner) return key;
  return key.startsWith("[") ? owner + key : `${owner}.${key}`;
}

/** A function's or a class's own name, or that of the variable or key it is given to. */
function nameOf(path: Path, file: SourceFile): string | undefined {
  if ("key" in path.node) return memberName(path, file);
  const { id } = path.node as { id?: { name: string } | null };
  if (id) return id.name;

  const { parent, key } = withWrappers(path);
  const { node } = parent!;
  if (key === "value" && "key" in node) return memberName(parent!, file);
  if (node.type === "VariableDeclarator") return keyName(node.id);
  if (key !== "right" || !node.type.startsWith("Assignment")) return undefined;
  const target = child(parent!, "left");
  return isMember(target.node) ? keyText(child(target, "property"), target.node.computed, file) : keyName(target.node);
}

/** The nearest enclosing function that has a name. The initialiser of a class field counts as one. */
export function enclosingFunctionName(path: Path, file: SourceFile): string | undefined {
  for (let at = path; at.parent; at = at.parent) {
    const { node } = at.parent;
    const name = (isFunction(node) || isField(node)) && runsInside(at) ? nameOf(at.parent, file) : undefined;
    if (name) return name;
  }
  return undefined;
}
