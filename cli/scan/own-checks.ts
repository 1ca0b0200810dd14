// Whether text gets hold of those functions of ours that a release build has no use for.

/**
 * `checks`: it takes one of them by name. `all`: it has the whole module, and may or may not call them.
 * `others`: it takes only names such as `observe`, and a bundler that shakes nothing out adds the rest.
 */
export type Hold = "checks" | "all" | "others";

const NAMES = "(?:assert|fail|trace|verify|defined|DEBUG)";
const CHECK = new RegExp(String.raw`(?:^|,)\s*${NAMES}(?![\w$])`);
const IMPORT = /(?:\bfrom|(?:require|\bimport)\s*\()\s*\\*["'`]assertsite\\*["'`]/g;

/** `before` is the text that leads up to an import, and `isUsed` tells whether a check is read from a variable. */
function holdOfImport(before: string, isUsed: (variable: string) => boolean): Hold {
  const [, keyword, list] = /(export\s*)?\{([^{}]*)\}\s*=?\s*$/.exec(before) ?? [];
  if (list !== undefined && !list.includes("...")) {
    return CHECK.test(list.replace(/\/\/.*|\/\*[^]*?\*\//g, "")) ? (keyword ? "all" : "checks") : "others";
  }
  // A minifier's short name has other meanings in other scopes.
  const variable = /(?:\bas\s+([\w$]{3,})|(?<![\w$])([\w$]{3,})\s*=\s*(?:[\w$.]+\()*)\s*$/.exec(before);
  return variable && isUsed(variable[1] ?? variable[2]!) ? "checks" : "all";
}

export function holdsIn(text: string): Set<Hold> {
  const holds = new Set<Hold>();
  if (!text.includes("assertsite")) return holds;
  let used: Set<string> | undefined;
  const isUsed = (variable: string): boolean => {
    const reads = new RegExp(String.raw`(?<![\w$.])([\w$]+)\.${NAMES}(?![\w$])`, "g");
    return (used ??= new Set(Array.from(text.matchAll(reads), ([, object]) => object!))).has(variable);
  };
  for (const { index } of text.matchAll(IMPORT)) {
    holds.add(holdOfImport(text.slice(Math.max(0, index - 1000), index), isUsed));
  }
  // See `runtime/api/checks.ts`. Few programs call `unreachable`, so it tells a bundle in which nothing was shaken out.
  if (/assertsite:untransformed\b/.test(text)) {
    holds.add(/expression\\*"?:\s*\\*["'`]value\\*["'`]/.test(text) ? "all" : "checks");
  }
  return holds;
}
