// Lists the HTML elements that need no end tag. The scanner has to know which elements are open, because a `<script>` in
// a Svelte file belongs to the component only if it is outside all elements.

const setOfWords = (list: string): Set<string> => new Set(list.split(" "));

const VOID_ELEMENTS = setOfWords("area base br col command embed hr img input keygen link meta param source track wbr");

/** A void element has no content and no end tag. */
export const isVoidElement = (name: string): boolean => VOID_ELEMENTS.has(name);

/** For each element whose end tag is optional, the start tags that close it. */
const CLOSING_START_TAGS = new Map<string | undefined, Set<string>>(
  Object.entries({
    p: "address article aside blockquote div dl fieldset footer form h1 h2 h3 h4 h5 h6 header hgroup hr main menu nav ol p pre section table ul",
    li: "li",
    dt: "dt dd",
    dd: "dt dd",
    rt: "rt rp",
    rp: "rt rp",
    optgroup: "optgroup",
    option: "option optgroup",
    thead: "tbody tfoot",
    tbody: "tbody tfoot",
    tfoot: "tbody",
    tr: "tr tbody",
    td: "td th tr",
    th: "td th tr",
  }).map(([name, startTags]) => [name, setOfWords(startTags)]),
);

/** Whether Svelte 5 closes the open element where the next one starts, as in `<p>one<p>two</p>`. */
export const isImplicitlyClosedBy = (open: string | undefined, next: string): boolean =>
  CLOSING_START_TAGS.get(open)?.has(next) === true;
