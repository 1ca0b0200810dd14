import type { Node } from "@babel/types";
import type { SourceFile } from "./source-file.ts";
import { children, isTypeOnly, findNodes, type Path } from "./tree.ts";

/** About as many searches of the text as cost one walk of the tree. */
const MAX_SEARCHES = 24;

function wordOf(node: Node): string | undefined {
  if (node.type === "Identifier" || node.type === "JSXIdentifier") return node.name;
  return node.type === "StringLiteral" ? node.value : undefined;
}

/**
 * Finds where a file spells a name. Most files are asked for a few names, and a search of the text is quickest then.
 * But each search costs as much as the file is long, so after some of them one walk answers all that are to come.
 */
export class Occurrences {
  private searches = 0;
  private escapes?: number[];
  private index?: Map<string, Path[]>;

  constructor(private readonly file: SourceFile) {}

  /** The identifiers and the strings that spell `name`, in source order. */
  of(name: string): Path[] {
    if (name === "" || ++this.searches > MAX_SEARCHES) return (this.index ??= this.walk()).get(name) ?? [];
    // An identifier may be spelt with escapes.
    this.escapes ??= this.file.offsetsOf("\\u");
    const offsets = [...this.file.offsetsOf(name), ...this.escapes].sort((a, b) => a - b);
    return findNodes(this.file.root, offsets, (node) => wordOf(node) === name);
  }

  private walk(): Map<string, Path[]> {
    const index = new Map<string, Path[]>();
    const pending: Path[] = [this.file.root];
    for (let path; (path = pending.pop());) {
      if (isTypeOnly(path.node)) continue;
      const word = wordOf(path.node);
      if (word !== undefined && !index.get(word)?.push(path)) index.set(word, [path]);
      for (const part of children(path).reverse()) pending.push(part);
    }
    return index;
  }
}
