// The user's word that a function changes nothing: the option `pure`, and `@__NO_SIDE_EFFECTS__`.
import { nodeStartsAfter } from "../syntax/comments.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { isFunction, withWrappers, type Path } from "../syntax/tree.ts";
import { dottedName } from "../syntax/expressions.ts";

/** Whether `name` is the pattern's parts in order, with anything in between. */
function matches([first, ...others]: string[], name: string): boolean {
  const last = others.pop();
  if (last === undefined) return name === first;
  let at = name.startsWith(first!) ? first!.length : Infinity;
  for (const part of others) at = name.includes(part, at) ? name.indexOf(part, at) + part.length : Infinity;
  return at <= name.length - last.length && name.endsWith(last);
}

/** What stands between a function and a comment before its whole statement or member. */
const DECLARING = new Set([
  "VariableDeclarator",
  "VariableDeclaration",
  "ExportNamedDeclaration",
  "ExportDefaultDeclaration",
  "ObjectProperty",
  "ClassProperty",
  "ClassPrivateProperty",
]);

export function createPromises(file: SourceFile, pure: string[]): (path: Path) => boolean {
  const patterns = pure.map((pattern) => pattern.split("*"));
  const comments = file.comments.filter(({ value }) => /[@#]__NO_SIDE_EFFECTS__/.test(value));
  const marked = new Set(comments.flatMap((comment) => nodeStartsAfter(comment, file)));

  function isMarked(path: Path): boolean {
    const { parent, index } = withWrappers(path);
    const isFirst = !index || path.node.type !== "VariableDeclarator";
    return marked.has(path.node.start!) || (isFirst && DECLARING.has(parent!.node.type) && isMarked(parent!));
  }

  return (path) => {
    if (isFunction(path.node)) return marked.size > 0 && isMarked(path);
    const name = patterns.length > 0 ? dottedName(path) : undefined;
    return name !== undefined && patterns.some((parts) => matches(parts, name));
  };
}
