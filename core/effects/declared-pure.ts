// Finds the functions that the user has declared to be pure, with the `pure` option or a `@__NO_SIDE_EFFECTS__` comment.
import { nodeStartsAfter } from "../syntax/comments.ts";
import { dottedName } from "../syntax/expressions.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { isFunction, withWrappers, type Path } from "../syntax/tree.ts";

/** A comment before one of these nodes marks the function inside, as it does before `export const f = () => {}`. */
const DECLARATION_TYPES = new Set([
  "VariableDeclarator",
  "VariableDeclaration",
  "ExportNamedDeclaration",
  "ExportDefaultDeclaration",
  "ObjectProperty",
  "ClassProperty",
  "ClassPrivateProperty",
]);

/** Returns a test that looks for the comment on a function, and compares any other callee's name with `pureNames`. */
export function createDeclaredPureTest(file: SourceFile, pureNames: string[]): (callee: Path) => boolean {
  const comments = file.comments.filter(({ value }) => /[@#]__NO_SIDE_EFFECTS__/.test(value));
  const markedOffsets = new Set(comments.flatMap((comment) => nodeStartsAfter(comment, file)));
  const patterns = pureNames.map((pattern) => pattern.split("*"));

  function isMarked(path: Path): boolean {
    if (markedOffsets.has(path.node.start!)) return true;
    const { parent, index } = withWrappers(path);
    // A comment before `const f = …, g = …` marks only `f`.
    const isLaterDeclarator = path.node.type === "VariableDeclarator" && index !== 0;
    return !isLaterDeclarator && DECLARATION_TYPES.has(parent!.node.type) && isMarked(parent!);
  }

  return (callee) => {
    if (isFunction(callee.node)) return markedOffsets.size > 0 && isMarked(callee);
    const name = patterns.length > 0 ? dottedName(callee) : undefined;
    return name !== undefined && patterns.some((pieces) => matchesPattern(name, pieces));
  };
}

/** `pieces` is a pattern that was split at each `*`. For example, "geo.flat.area" matches "geo.*" and "*.area". */
function matchesPattern(name: string, pieces: string[]): boolean {
  const prefix = pieces[0]!;
  if (pieces.length === 1) return name === prefix;
  if (!name.startsWith(prefix)) return false;
  let offset = prefix.length;
  for (const piece of pieces.slice(1, -1)) {
    const start = name.indexOf(piece, offset);
    if (start === -1) return false;
    offset = start + piece.length;
  }
  return name.slice(offset).endsWith(pieces.at(-1)!);
}
