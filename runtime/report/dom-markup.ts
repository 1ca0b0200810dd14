// Writes a short form of a DOM node's markup, such as `<li id="two" class="on">y</li>`.
//
// `outerHTML` would serialise a subtree of any size, and would show secrets. This visits only the nodes that it shows.
import { attempt } from "../platform/attempt.ts";
import type { ReportLimits } from "./limits.ts";
import { classNameOf, isObject } from "./reflect.ts";
import { NOT_SECRET, SECRET, type Secrecy } from "./secret-names.ts";
import type { SecretTracker } from "./secrets.ts";
import { clip, escapeLookalikes } from "./text.ts";
import { isDomNode, itemsOfDomList, readWebProperty as read } from "./web-objects.ts";

const ELEMENT_NODE = 1;
const TEXT_NODE = 3;
const COMMENT_NODE = 8;

/** Elements that have no content and no end tag. */
const VOID_ELEMENT = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

const attributeOf = (element: object, name: string): string | null =>
  read<(name: string) => string | null>(element, "getAttribute").call(element, name);

/** The secrecy of what an element holds, as in `<input type="password">` and `<meta name="csrf-token" content="…">`. */
function secrecyOfField(element: object, secrets: SecretTracker): Secrecy {
  if (!/^(input|textarea|meta)$/.test(read(element, "localName"))) return NOT_SECRET;
  const names = ["type", "name", "id", "autocomplete"].map((attribute) => attributeOf(element, attribute));
  return names.reduce<Secrecy>((secrecy, name) => secrets.ofKey(name, secrecy), NOT_SECRET);
}

const isNode = (value: unknown): value is object => isObject(value) && isDomNode(value);

function learnPasswordIn(field: unknown, secrets: SecretTracker): void {
  if (isNode(field) && secrecyOfField(field, secrets) === SECRET) secrets.remember(read(field, "value"), SECRET);
}

/**
 * Makes the report hide what was typed into a password field, even where it appears as a plain string, as it does in
 * `field.value === expected`. The fields are looked for among `values` and in the global document.
 */
export function learnPasswords(values: unknown[], secrets: SecretTracker): void {
  for (const value of values) attempt(() => learnPasswordIn(value, secrets));
  attempt(() => {
    const { document } = globalThis as { document?: { querySelectorAll(selector: string): object } };
    if (!isNode(document)) return;
    const fields = itemsOfDomList(document.querySelectorAll("input[type=password]"));
    for (const [, field] of fields) learnPasswordIn(field, secrets);
  });
}

/** `secrecy` is that of the name under which the node was found. If it is a secret's name, its text is hidden. */
export function markupOf(root: object, secrecy: Secrecy, secrets: SecretTracker, limits: ReportLimits): string {
  let markup = "";
  /** White space adds nothing to the markup, so its length alone would not end the walk. */
  let nodesLeft = limits.valueLength;
  const isFull = (): boolean => markup.length > limits.valueLength || nodesLeft <= 0;

  function showText(text: string, textSecrecy: Secrecy): string {
    if (textSecrecy !== NOT_SECRET && text.trim()) return secrets.hide(text, textSecrecy);
    // One long attribute or paragraph must leave room for what follows it.
    const shown = secrets.censor(text, limits.valueLength).replace(/[ \t\r\n]+/g, " ");
    return escapeLookalikes(clip(shown, limits.valueLength / 4));
  }

  function writeStartTag(element: object, tag: string, contentSecrecy: Secrecy): void {
    markup += `<${tag}`;
    for (const name of read<() => string[]>(element, "getAttributeNames").call(element)) {
      if (isFull()) break;
      const isContent = name === "value" || name === "content";
      const value = showText(attributeOf(element, name) ?? "", isContent ? contentSecrecy : secrets.ofKey(name));
      markup += value ? ` ${name}="${value.replaceAll('"', "&quot;")}"` : ` ${name}`;
    }
    markup += ">";
  }

  function writeChildren(parent: object, depth: number, contentSecrecy: Secrecy): void {
    for (const [, child] of itemsOfDomList(read(parent, "childNodes"))) {
      if (depth > limits.depth || isFull()) {
        markup += "…";
        return;
      }
      nodesLeft--;
      writeNode(child as object, depth, contentSecrecy);
    }
  }

  function writeNode(node: object, depth: number, outerSecrecy: Secrecy): void {
    const type = read<number>(node, "nodeType");
    if (type === ELEMENT_NODE) {
      const tag = read<string>(node, "localName");
      const contentSecrecy = Math.max(outerSecrecy, secrecyOfField(node, secrets)) as Secrecy;
      learnPasswordIn(node, secrets);
      writeStartTag(node, tag, contentSecrecy);
      if (VOID_ELEMENT.test(tag)) return;
      writeChildren(node, depth + 1, contentSecrecy);
      markup += `</${tag}>`;
    } else if (type === TEXT_NODE) {
      const text = showText(read(node, "data"), outerSecrecy);
      // Inside an element, a text of only white space is usually the indentation of the source.
      if (node === root) markup += `#text "${text}"`;
      else if (text !== " ") markup += text.replaceAll("<", "&lt;");
    } else if (type === COMMENT_NODE) {
      markup += `<!--${showText(read(node, "data"), outerSecrecy)}-->`;
    } else if (node === root) {
      // A document or a fragment has no markup of its own.
      markup += `${classNameOf(node)} `;
      writeChildren(node, depth + 1, outerSecrecy);
    }
  }

  writeNode(root, 0, secrecy);
  return markup.trimEnd();
}
