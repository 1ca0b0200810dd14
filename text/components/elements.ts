// The elements that need no end tag. A Svelte script is the component's own only if no element is open around it.

const names = (list: string): Set<string> => new Set(list.split(" "));

const VOID = names("area base br col command embed hr img input keygen link meta param source track wbr");

export const isVoid = (name: string): boolean => VOID.has(name);

const ENDED_BY = new Map<string | undefined, Set<string>>(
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
  }).map(([name, enders]) => [name, names(enders)]),
);

/** Whether Svelte ends the open element where the next one starts, as in `<p>one<p>two</p>`. */
export const endsAt = (open: string | undefined, next: string): boolean => ENDED_BY.get(open)?.has(next) === true;
