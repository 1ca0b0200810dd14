// Reads just enough of a component's markup to tell its scripts and its template's code from text that looks like them.
// An HTML parser cannot: `{a < b}` and `{"<script>"}` are code here. The frameworks' own parsers may not be installed
// where the command runs, and Svelte's refuses a file before its preprocessors have seen it.
import type { OffsetRange as Range } from "../../core/syntax/source-file.ts";
import { endOfCode, matchAt, skipTemplate } from "./code.ts";
import { endsAt, isVoid } from "./elements.ts";

export type Framework = "vue" | "svelte" | "astro";

export interface Tag {
  name: string;
  attributes: Map<string, string>;
}

/** An element whose content is not markup. */
export interface Block extends Tag, Range {
  /** The names of the elements around it. A Svelte block such as `{#if}` is `#`. */
  parents: string[];
}

const NEXT = /<!--|<(\/?)([A-Za-z][^\s/>{]*|(?=>))|\{/g;
const BETWEEN_ATTRIBUTES = /(?:\s|\/\/.*|\/\*[^]*?\*\/|\/(?!>))*/y;
const ATTRIBUTE = /([^\s/>][^\s/>={]*)(\s*=\s*)?/y;
const UNQUOTED = /(?:[^\s>/]|\/(?!>))*/y;
/** `{#if`, `{:else if`, `{@html` and the rest, after which code starts afresh, or the `{/` that ends a block. */
const SVELTE_TAG = /\{\s*(?:([#:@])(?:else\s+if|\w+)|(\/)(?![/*]))?/y;
const VUE_DIRECTIVE = /^(v-|[:@#.])/;

export class Markup {
  readonly blocks: Block[] = [];
  /** The code of the template. */
  readonly code: Range[] = [];
  /** Where something starts that is never closed. What follows it may have been misread. */
  readonly lostAt?: number;
  private readonly open: Tag[] = [];

  constructor(
    private readonly text: string,
    private readonly framework: Framework,
    start = 0,
  ) {
    for (let at = start; at < text.length;) {
      const from = at;
      at = this.readNext(from);
      if (at > text.length) this.lostAt = from;
    }
  }

  /** Each `read` method returns the offset after what it has read, which is past the text if that has no end. */
  private readNext(from: number): number {
    const next = matchAt(NEXT, this.text, from);
    if (!next) return this.text.length;
    const [token, slash, name = ""] = next;
    const after = next.index + token.length;
    if (token === "{") return this.readBraces(next.index);
    const isText = this.framework !== "astro" && this.open.at(-1)?.name === "textarea";
    if (isText && !(slash && name === "textarea")) return after;
    if (token === "<!--") return this.find("-->", after - 2) + 3;
    if (name === "" && this.framework !== "astro") return after;
    if (!slash) return this.readElement({ name, attributes: new Map() }, after);
    this.close(name);
    return this.find(">", after) + 1;
  }

  private find(closer: string, from: number): number {
    const at = this.text.indexOf(closer, from);
    return at === -1 ? this.text.length : at;
  }

  /** Elements such as `<li>` need no end tag, so all that are open inside it are closed too. */
  private close(name: string): void {
    const index = this.open.findLastIndex((tag) => tag.name === name);
    if (index !== -1) this.open.length = index;
  }

  private readBraces(at: number): number {
    const { text, framework, open } = this;
    if (framework === "vue") {
      const isCode = text[at + 1] === "{" && open.length > 0 && !open.some(({ attributes }) => attributes.has("v-pre"));
      return isCode ? this.noteCode(at + 2, this.find("}}", at)) + 2 : at + 1;
    }
    if (framework === "astro") return open.some(({ name }) => name === "math") ? at + 1 : this.readCode(at);
    const [lead = "", sign, slash] = matchAt(SVELTE_TAG, text, at)!;
    if (sign === "#") open.push({ name: sign, attributes: new Map() });
    if (!slash) return this.readCode(at, lead.length);
    this.close("#");
    return this.find("}", at + lead.length) + 1;
  }

  private noteCode(start: number, end: number): number {
    this.code.push({ start, end });
    return end;
  }

  /** From an opening brace. In Astro, the code may hold elements in its turn. */
  private readCode(brace: number, leadLength = 1): number {
    let start = brace + leadLength;
    const skipElement = (offset: number): number => {
      const depth = this.open.length;
      start = this.noteCode(start, offset);
      let at = offset;
      do at = this.readNext(at);
      while (this.open.length > depth && at < this.text.length);
      return (start = at);
    };
    const end = endOfCode(this.text, start, "}", this.framework === "astro" ? skipElement : undefined);
    return this.noteCode(start, end) + 1;
  }

  private readElement(tag: Tag, afterName: number): number {
    const { text, open } = this;
    const tagEnd = this.readAttributes(tag, afterName);
    const isEmpty = text[tagEnd] === "/";
    const start = tagEnd + (isEmpty ? 2 : 1);
    if (this.framework === "svelte" && endsAt(open.at(-1)?.name, tag.name)) open.pop();
    if (!this.isBlock(tag)) {
      if (!isEmpty && !isVoid(tag.name)) open.push(tag);
      return start;
    }
    const endTag = new RegExp(`</${tag.name.replace(/\W/g, "\\$&")}(?=[\\s>])`, "gi");
    const end = isEmpty ? start : (matchAt(endTag, text, start)?.index ?? text.length);
    this.blocks.push({ ...tag, start, end, parents: open.map(({ name }) => name) });
    return isEmpty ? end : this.find(">", end) + 1;
  }

  private isBlock({ name, attributes }: Tag): boolean {
    if (name === "script" || name === "style") return true;
    if (this.framework === "astro") return attributes.has("is:raw");
    if (this.framework === "svelte" || this.open.length > 0) return false;
    return name !== "template" || attributes.has("src") || (attributes.get("lang") || "html") !== "html";
  }

  /** Returns the offset of the `>` or `/>` that ends the tag. */
  private readAttributes(tag: Tag, from: number): number {
    const { text, framework } = this;
    for (let at = from; ;) {
      at += matchAt(BETWEEN_ATTRIBUTES, text, at)?.[0].length ?? 0;
      const attribute = matchAt(ATTRIBUTE, text, at);
      if (!attribute) return at;
      if (text[at] === "{" && framework !== "vue") {
        tag.attributes.set("{}", "");
        at = this.readCode(at);
        continue;
      }
      const [lead, name = "", equals] = attribute;
      const start = at + lead.length;
      const end = equals ? this.readValue(tag, start) : start;
      const quote = equals && /["']/.test(text[start] ?? "") ? 1 : 0;
      tag.attributes.set(name, text.slice(start + quote, end - quote));
      if (framework === "vue" && VUE_DIRECTIVE.test(name)) {
        // `:[name]="…"` uses the variable of that name, and so does `:name` with no value.
        if (!equals || name.includes("[")) this.noteCode(at + 1, at + name.length);
        if (equals) this.noteCode(start + quote, end - quote);
      }
      at = end;
    }
  }

  private readValue({ name }: Tag, start: number): number {
    const { text, framework } = this;
    const first = text[start];
    if (first === "{" && framework !== "vue") return this.readCode(start);
    if (first === "`" && framework === "astro") return this.noteCode(start, skipTemplate(text, start));
    if (first !== '"' && first !== "'") return start + (matchAt(UNQUOTED, text, start)?.[0].length ?? 0);
    const hasCode = framework === "svelte" && name !== "script";
    let at = start + 1;
    while (at < text.length && text[at] !== first) at = hasCode && text[at] === "{" ? this.readCode(at) : at + 1;
    return at + 1;
  }
}
