import { posix } from "node:path";
import { adopted, guessShape, isNodeAssert, NODE_CHECKS, NODE_SPECIFIERS, OWN_CHECKS, type Check } from "./checks.ts";
import type { Adoption } from "./options.ts";
import type { NameOf } from "./paths.ts";

/** The module that emitted code imports. A file that already does so has been transformed. */
export const RUNTIME = "assertsite/internal";

export interface AssertModule {
  /** What each export is, by its dotted name. The module itself and its default export are both `""`. */
  exports: Map<string, Check | "DEBUG">;
  /** Whether importing it is known to do nothing. */
  isPure: boolean;
  /** Whether its exports are assertsite's own. */
  isOwn: boolean;
}

/** A place in a file's text that spells the name of an assert module, or of the runtime. */
export interface Mention {
  offset: number;
  specifier: string;
  module?: AssertModule;
}

export interface Modules {
  /** A first test, which needs no path. */
  mayBeMentionedIn(source: string): boolean;
  /** Found without parsing, so a mention may be in a comment or in any string. */
  mentionedIn(source: string, file: string): Mention[];
  /** Whether an `adopt` entry says, or may say through an alias, that `file` re-exports assertsite. */
  isListedBarrel(file: string): boolean;
}

/** Whether a CommonJS module is reached through `default` depends on the importer, so `default` does not count. */
export const exportKey = (dottedName: string): string => dottedName.replace(/^default(\.|$)/, "");

const isPath = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** What all spellings of a path have in common: `./a/`, `./a.js` and `./a/index.ts` are one module. */
function pathKey(path: string): string {
  const stem = posix.normalize(path).replace(/\/$|\.[cm]?[jt]sx?$/, "");
  return `./${posix.basename(stem) === "index" ? posix.dirname(stem) : stem}`;
}

const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

export function createModules(adopt: Adoption[], nameOf: NameOf): Modules {
  const byKey = new Map<string, AssertModule>();

  function moduleAt(key: string): AssertModule {
    if (!byKey.has(key)) {
      byKey.set(key, { exports: new Map(), isPure: key === "assertsite" || isNodeAssert(key), isOwn: false });
    }
    return byKey.get(key)!;
  }

  function addOwn(module: AssertModule): void {
    module.isOwn = true;
    module.exports.set("DEBUG", "DEBUG");
    for (const kind of OWN_CHECKS) module.exports.set(kind, { kind });
  }

  function addNode(names: Iterable<string>, release?: string): void {
    for (const name of names) {
      const key = exportKey(name);
      const check: Check = { ...adopted(NODE_CHECKS.get(name)!, release), isNode: true, name: key || "ok" };
      for (const specifier of NODE_SPECIFIERS) {
        moduleAt(specifier)
          .exports.set(key, { ...check, isStrict: specifier.endsWith("/strict") })
          .set(key ? `strict.${key}` : "strict", { ...check, isStrict: true });
      }
    }
  }

  addOwn(moduleAt("assertsite"));
  for (const entry of adopt) {
    if (typeof entry === "string") {
      addNode(NODE_CHECKS.keys());
      continue;
    }
    const isFile = isPath(entry.module) || /^(\/|[a-z]:[\\/])/i.test(entry.module);
    const key = isFile ? pathKey(nameOf(entry.module)) : entry.module;
    if ("reexports" in entry && entry.reexports) {
      addOwn(moduleAt(key));
      continue;
    }
    const { names, release } = entry as { names?: string[]; release?: string };
    if (isNodeAssert(key)) addNode(names ?? NODE_CHECKS.keys(), release);
    else {
      for (const name of names!) {
        moduleAt(key).exports.set(exportKey(name), adopted(guessShape(name), release));
      }
    }
  }

  const keys = [...byKey.keys()];
  const spellings = [RUNTIME, ...keys.filter((key) => !isPath(key))].map(escapeRegExp);
  if (keys.some(isPath)) spellings.push("\\.\\.?(?:/[^\"'`\\n]*)?");
  const quoted = new RegExp(`["'\`](${spellings.join("|")})(?=["'\`])`, "g");

  return {
    mayBeMentionedIn: (source) => source.search(quoted) !== -1,
    mentionedIn(source, file) {
      const mentions: Mention[] = [];
      for (const match of source.matchAll(quoted)) {
        const specifier = match[1]!;
        const module = byKey.get(isPath(specifier) ? pathKey(posix.join(posix.dirname(file), specifier)) : specifier);
        if (module || specifier === RUNTIME) mentions.push({ offset: match.index, specifier, module });
      }
      return mentions;
    },
    isListedBarrel(file) {
      const fileKey = pathKey(file);
      return keys.some((key) => {
        if (key === "assertsite" || !byKey.get(key)!.isOwn) return false;
        return isPath(key) ? key === fileKey : fileKey.split("/").includes(posix.basename(pathKey(key)));
      });
    },
  };
}
