// Reads just enough of a component's markup to find its scripts and the code in its template, and to tell them from text
// that only looks like them.
//
// An HTML parser cannot do that, because `{a < b}` and `{"<script>"}` are code here. The frameworks' own parsers may not
// be installed where assertsite's commands run, and Svelte 5's rejects a file that its preprocessors have not yet seen.
import { matchAt, skipMatch } from "../../core/match-at.ts";
import type { OffsetRange } from "../../core/syntax/source-file.ts";
import { isImplicitlyClosedBy, isVoidElement } from "./elements.ts";
import { findEndOfCode, skipTemplateLiteral } from "./embedded-code.ts";

export type ComponentFramework = "vue" | "svelte" | "astro";

interface StartTag {
  name: string;
  attributes: Map<string, string>;
}

/** An element whose content is not markup, such as `<script>` or `<style>`. The range is that of the content. */
export interface RawTextElement extends StartTag, OffsetRange {
  /** The names of the elements around it. A Svelte block such as `{#if}` counts as an element. */
  parents: string[];
}

export interface ScannedMarkup {
  rawTextElements: RawTextElement[];
  /** The expressions in the template. */
  templateCode: OffsetRange[];
  /** Where something starts that is never closed. What follows it may have been misread. */
  unclosedAt?: number;
}

/** The name under which a Svelte block is listed among the open elements. */
const SVELTE_BLOCK = "#";
/** The name under which an attribute such as `{...props}` is listed. */
const COMPUTED_ATTRIBUTE = "{}";

/** The start of a comment, a tag or a `{`. The groups are the slash of an end tag, and the tag's name. */
const NEXT_CONSTRUCT = /<!--|<(\/?)([A-Za-z][^\s/>{]*|(?=>))|\{/g;
const BETWEEN_ATTRIBUTES = /(?:\s|\/\/.*|\/\*[^]*?\*\/|\/(?!>))*/y;
/** The groups are the name, and the `=` if there is a value. */
const ATTRIBUTE_START = /([^\s/>][^\s/>={]*)(\s*=\s*)?/y;
const UNQUOTED_VALUE = /(?:[^\s>/]|\/(?!>))*/y;
/** A `{` with any keyword, as in `{#if`, `{:else if` or `{@html`. The groups are that sign, and the slash of `{/if}`. */
const SVELTE_TAG_START = /\{\s*(?:([#:@])(?:else\s+if|\w+)|(\/)(?![/*]))?/y;
const VUE_DIRECTIVE = /^(v-|[:@#.])/;

/** Each `read` method returns the offset after what it has read. That is beyond the text if the thing has no end. */
class MarkupScanner {
  private readonly found: ScannedMarkup = { rawTextElements: [], templateCode: [] };
  private readonly openElements: StartTag[] = [];

  constructor(
    private readonly text: string,
    private readonly framework: ComponentFramework,
  ) {}

  scanFrom(start: number): ScannedMarkup {
    for (let offset = start; offset < this.text.length;) {
      const end = this.readNextConstruct(offset);
      if (end > this.text.length) this.found.unclosedAt = offset;
      offset = end;
    }
    return this.found;
  }

  private readNextConstruct(from: number): number {
    const match = matchAt(NEXT_CONSTRUCT, this.text, from);
    if (!match) return this.text.length;
    const [token, endTagSlash, name = ""] = match;
    const afterToken = match.index + token.length;
    if (token === "{") return this.readBraces(match.index);
    const isInTextarea = this.framework !== "astro" && this.openElements.at(-1)?.name === "textarea";
    if (isInTextarea && !(endTagSlash && name === "textarea")) return afterToken;
    // The search starts at the dashes of `<!--`, because `<!-->` is a whole comment.
    if (token === "<!--") return this.offsetOf("-->", afterToken - "--".length) + "-->".length;
    // Only Astro has the fragment `<>`.
    if (name === "" && this.framework !== "astro") return afterToken;
    if (!endTagSlash) return this.readElement({ name, attributes: new Map() }, afterToken);
    this.closeElement(name);
    return this.offsetOf(">", afterToken) + 1;
  }

  /** Returns the end of the text if `searched` does not appear. */
  private offsetOf(searched: string, from: number): number {
    const offset = this.text.indexOf(searched, from);
    return offset === -1 ? this.text.length : offset;
  }

  /** Elements such as `<li>` need no end tag, so this also closes all that are open inside the named one. */
  private closeElement(name: string): void {
    const index = this.openElements.findLastIndex((element) => element.name === name);
    if (index !== -1) this.openElements.length = index;
  }

  private addCode(start: number, end: number): void {
    this.found.templateCode.push({ start, end });
  }

  private readBraces(brace: number): number {
    switch (this.framework) {
      case "vue":
        return this.readVueInterpolation(brace);
      case "svelte":
        return this.readSvelteTag(brace);
      case "astro":
        // Inside `<math>`, Astro treats a brace as text.
        return this.openElements.some(({ name }) => name === "math") ? brace + 1 : this.readCode(brace + 1);
    }
  }

  /** `{{ code }}` is code only inside the template, and not under `v-pre`. */
  private readVueInterpolation(brace: number): number {
    const { text, openElements } = this;
    if (text[brace + 1] !== "{" || openElements.length === 0) return brace + 1;
    if (openElements.some(({ attributes }) => attributes.has("v-pre"))) return brace + 1;
    const end = this.offsetOf("}}", brace);
    this.addCode(brace + "{{".length, end);
    return end + "}}".length;
  }

  private readSvelteTag(brace: number): number {
    const [tagStart, sign, endSlash] = matchAt(SVELTE_TAG_START, this.text, brace)!;
    const afterKeyword = brace + tagStart.length;
    if (sign === "#") this.openElements.push({ name: SVELTE_BLOCK, attributes: new Map() });
    if (!endSlash) return this.readCode(afterKeyword);
    this.closeElement(SVELTE_BLOCK);
    return this.offsetOf("}", afterKeyword) + 1;
  }

  /** Reads code and its closing brace. In Astro the code may contain elements, as in `{ok && <p>Yes</p>}`. */
  private readCode(start: number): number {
    let pieceStart = start;
    const skipElement = (elementStart: number): number => {
      this.addCode(pieceStart, elementStart);
      const depth = this.openElements.length;
      let offset = elementStart;
      do offset = this.readNextConstruct(offset);
      while (this.openElements.length > depth && offset < this.text.length);
      pieceStart = offset;
      return offset;
    };
    const end = findEndOfCode(this.text, start, "}", this.framework === "astro" ? skipElement : undefined);
    this.addCode(pieceStart, end);
    return end + 1;
  }

  /** Reads the rest of a start tag. For a raw text element, it reads the content and the end tag too. */
  private readElement(tag: StartTag, afterName: number): number {
    const { text, openElements } = this;
    const tagEnd = this.readAttributes(tag, afterName);
    const isSelfClosing = text[tagEnd] === "/";
    const start = tagEnd + (isSelfClosing ? "/>" : ">").length;
    if (this.framework === "svelte" && isImplicitlyClosedBy(openElements.at(-1)?.name, tag.name)) openElements.pop();
    if (!this.hasRawText(tag)) {
      if (!isSelfClosing && !isVoidElement(tag.name)) openElements.push(tag);
      return start;
    }
    const endTag = new RegExp(`</${tag.name.replace(/\W/g, "\\$&")}(?=[\\s>])`, "gi");
    const end = isSelfClosing ? start : (matchAt(endTag, text, start)?.index ?? text.length);
    this.found.rawTextElements.push({ ...tag, start, end, parents: openElements.map(({ name }) => name) });
    return isSelfClosing ? end : this.offsetOf(">", end) + 1;
  }

  private hasRawText({ name, attributes }: StartTag): boolean {
    if (name === "script" || name === "style") return true;
    if (this.framework === "astro") return attributes.has("is:raw");
    if (this.framework === "svelte" || this.openElements.length > 0) return false;
    // At the top level of a Vue file, only a `<template>` that is written there in HTML holds markup.
    return name !== "template" || attributes.has("src") || (attributes.get("lang") || "html") !== "html";
  }

  /** Adds the attributes to `tag`. Returns the offset of the `>` or `/>` that ends the tag. */
  private readAttributes(tag: StartTag, from: number): number {
    for (let offset = from; ;) {
      offset = skipMatch(BETWEEN_ATTRIBUTES, this.text, offset);
      const match = matchAt(ATTRIBUTE_START, this.text, offset);
      if (!match) return offset;
      offset = this.readAttribute(tag, match);
    }
  }

  private readAttribute(tag: StartTag, match: RegExpExecArray): number {
    const { text, framework } = this;
    const [nameAndEquals, name = "", equals] = match;
    if (name.startsWith("{") && framework !== "vue") {
      tag.attributes.set(COMPUTED_ATTRIBUTE, "");
      return this.readCode(match.index + 1);
    }
    const valueStart = match.index + nameAndEquals.length;
    const valueEnd = equals ? this.readAttributeValue(tag, valueStart) : valueStart;
    const quoteLength = equals && /["']/.test(text[valueStart] ?? "") ? 1 : 0;
    tag.attributes.set(name, text.slice(valueStart + quoteLength, valueEnd - quoteLength));
    if (framework === "vue" && VUE_DIRECTIVE.test(name)) {
      // `:[name]="…"` uses the variable of that name, and so does `:name` with no value.
      if (!equals || name.includes("[")) this.addCode(match.index + 1, match.index + name.length);
      if (equals) this.addCode(valueStart + quoteLength, valueEnd - quoteLength);
    }
    return valueEnd;
  }

  private readAttributeValue(tag: StartTag, start: number): number {
    const { text, framework } = this;
    const opener = text[start];
    if (opener === "{" && framework !== "vue") return this.readCode(start + 1);
    if (opener === "`" && framework === "astro") {
      const end = skipTemplateLiteral(text, start);
      this.addCode(start, end);
      return end;
    }
    if (opener !== '"' && opener !== "'") return skipMatch(UNQUOTED_VALUE, text, start);
    // Svelte allows code inside quotes, as in `class="item {kind}"`.
    const mayHaveCode = framework === "svelte" && tag.name !== "script";
    let offset = start + 1;
    while (offset < text.length && text[offset] !== opener) {
      offset = mayHaveCode && text[offset] === "{" ? this.readCode(offset + 1) : offset + 1;
    }
    return offset + 1;
  }
}

export const scanMarkup = (text: string, framework: ComponentFramework, start = 0): ScannedMarkup =>
  new MarkupScanner(text, framework).scanFrom(start);
