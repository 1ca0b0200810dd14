// Finds the places where a name is written in a file.
//
// Most files are asked for only a few names, and then a search of the text is quickest. But the cost of each search
// grows with the file. So after a number of searches, one walk of the tree builds an index for all later questions.
import type { Node } from "@babel/types";
import { appendTo } from "../multimap.ts";
import type { SourceFile } from "./source-file.ts";
import { descendantsOf, findNodes, type Path } from "./tree.ts";

/** This many searches of the text cost about as much as one walk of the tree. */
const MAX_SEARCHES = 24;

export class Occurrences {
  private searchCount = 0;
  private escapeOffsets?: number[];
  private index?: Map<string, Path[]>;

  constructor(private readonly file: SourceFile) {}

  /** The identifiers with this name and the string literals with this value, in source order. */
  of(name: string): Path[] {
    // The text cannot be searched for an empty string.
    if (name !== "" && this.searchCount < MAX_SEARCHES) return this.searchText(name);
    this.index ??= this.buildIndex();
    return this.index.get(name) ?? [];
  }

  private searchText(name: string): Path[] {
    this.searchCount++;
    // A name may be written with escapes, as in `\u0061ssert`, so each escape is a candidate too.
    this.escapeOffsets ??= this.file.offsetsOf("\\u");
    const offsets = [...this.file.offsetsOf(name), ...this.escapeOffsets].sort((a, b) => a - b);
    return findNodes(this.file.root, offsets, (node) => nameIn(node) === name);
  }

  private buildIndex(): Map<string, Path[]> {
    const index = new Map<string, Path[]>();
    for (const path of descendantsOf(this.file.root)) {
      const name = nameIn(path.node);
      if (name !== undefined) appendTo(index, name, path);
    }
    return index;
  }
}

function nameIn(node: Node): string | undefined {
  if (node.type === "Identifier" || node.type === "JSXIdentifier") return node.name;
  return node.type === "StringLiteral" ? node.value : undefined;
}
