import type { File } from "@babel/types";
import { analyse, type Analysis } from "./analysis/analyse.ts";
import type { Mention } from "./settings/modules.ts";
import type { Settings } from "./settings/settings.ts";
import { InputError, type Warning } from "./problem.ts";
import { parse } from "./syntax/parse.ts";
import { SourceFile } from "./syntax/source-file.ts";

/** A file, as a host hands it over. */
export interface Input {
  /** Absolute, or relative to the root. */
  path: string;
  text: string;
  /** From a host that has parsed `text` with Babel already. */
  tree?: File;
}

/** Files that hold scripts among other things. Their own compilers run after us. */
export const COMPONENT_FILE = /\.(vue|svelte|astro|mdx|marko)$/;

const WAY_OUT = "or list the file in the exclude option to leave its asserts as they are.";

/** All that can be said of a file that is not parsed. */
const looksImported = (text: string, { offset }: Mention): boolean =>
  /\b(from|import|require)\s*\(?\s*$/.test(text.slice(Math.max(0, offset - 100), offset));

/** Analyses a file and hands it to `use`. One that is out of scope, or names no assert module, goes to `skip` unparsed. */
export function withAnalysis<Result>(
  { path, text, tree }: Input,
  settings: Settings,
  use: (analysis: Analysis) => Result,
  skip: (warnings: Warning[]) => Result,
): Result {
  if (!settings.modules.mayBeMentionedIn(text)) return skip([]);
  const name = settings.nameOf(path);
  const mentions = settings.modules.mentionedIn(text, name);
  if (mentions.length === 0 || /\.(json|d\.[cm]?ts)$/.test(name)) return skip([]);
  const isImported = (): boolean => mentions.some((mention) => looksImported(text, mention));
  const skipWith = (message: string | false): Result =>
    skip(message && isImported() ? [{ file: name, line: 1, column: 1, message }] : []);

  if (!settings.covers(name)) {
    const advice = "include names this file, but node_modules is excluded by default. Set exclude: [] to transform it.";
    return skipWith(settings.isHeldBack(name) && advice);
  }
  if (COMPONENT_FILE.test(name) && !tree) {
    const advice =
      "asserts in this kind of file stay in the release build. Move them into a JavaScript or TypeScript file.";
    return skipWith(settings.mode === "release" && advice);
  }

  try {
    const parsed = tree ?? parse(text, name);
    if ("program" in parsed) return use(analyse(new SourceFile(name, text, parsed), mentions));
    if (!isImported()) return skip([]);
    const { line, column } = parsed.loc;
    const cause = parsed.message.replace(/\.? \(\d+:\d+\)$/, "");
    throw new InputError(`${name}:${line}:${column + 1}: cannot be parsed: ${cause}. Correct the syntax, ${WAY_OUT}`);
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    throw new InputError(`${name}: the code is nested too deeply to analyse. Split the deepest expression, ${WAY_OUT}`);
  }
}
