import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { loadSettings } from "../config/index.ts";
import { InputError, suggest, type Options, type Settings } from "../core/index.ts";
import { findTsconfigOptions, readTsconfigOptions, type TsconfigOptions } from "../config/tsconfig.ts";

type Specs = Record<string, { type: "string" | "boolean"; short?: string; multiple?: boolean }>;

const SHARED: Specs = {
  project: { type: "string", short: "p" },
  mode: { type: "string" },
  root: { type: "string" },
  prefix: { type: "string" },
  include: { type: "string", multiple: true },
  exclude: { type: "string", multiple: true },
  adopt: { type: "string", multiple: true },
  values: { type: "string" },
  effects: { type: "string" },
  messages: { type: "string" },
};

export interface Flags {
  /** The flags that were known. */
  values: Record<string, unknown>;
  /** All other arguments, in order. */
  rest: string[];
}

export function readFlags(args: string[], own: Specs = {}): Flags {
  const options = { ...SHARED, ...own };
  const { values, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const taken = new Set<number>();
  for (const token of tokens) {
    if (token.kind !== "option" || !Object.hasOwn(options, token.name)) continue;
    const needsValue = options[token.name]!.type === "string";
    const hasValue = token.value !== undefined && (token.inlineValue || !token.value.startsWith("-"));
    if (needsValue !== hasValue)
      throw new InputError(`${token.rawName} ${needsValue ? "needs a" : "takes no"} value. See --help.`);
    taken.add(token.index);
    if (needsValue && !token.inlineValue) taken.add(token.index + 1);
  }
  return { values, rest: args.filter((_, index) => !taken.has(index)) };
}

/** For commands that pass no flags on. */
export function readKnownFlags(args: string[], own: Specs): Flags {
  const flags = readFlags(args, own);
  const unknown = flags.rest.find((arg) => /^-./.test(arg));
  if (!unknown) return flags;
  const guess = suggest(unknown.replace(/^-+|=.*/g, ""), Object.keys({ ...SHARED, ...own }));
  throw new InputError(`unknown flag ${unknown}. Did you mean --${guess}? See --help.`);
}

/** For `run` and `audit`. The user's command starts after `--`, or at the first word that belongs to no flag. */
export function splitCommand(args: string[]): { own: string[]; command: string[] } {
  const { tokens } = parseArgs({ args, options: SHARED, strict: false, tokens: true });
  const { index = args.length, kind } = tokens.find((token) => token.kind !== "option") ?? {};
  return { own: args.slice(0, index), command: args.slice(kind === "option-terminator" ? index + 1 : index) };
}

export function readCommand(name: string, args: string[], specs: Specs): { flags: Flags; command: string[] } {
  const { own, command } = splitCommand(args);
  const flags = readKnownFlags(own, specs);
  if (!command[0]) throw new InputError(`${name} needs a command, as in: assertsite ${name} -- npm test`);
  return { flags, command };
}

/** What is not JSON stays a string, for the options' own check to accept or explain. */
function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (/^\s*[{[]/.test(text)) throw new InputError(`${text} is not JSON: ${(error as Error).message}. See --help.`);
    return text;
  }
}

export const configFor = ({ values }: Flags): TsconfigOptions =>
  values.project ? readTsconfigOptions(values.project as string) : findTsconfigOptions();

/** The options that the flags alone give, unchecked. */
export function optionsOf({ values }: Flags): Options {
  const { mode, prefix, include, exclude, effects, messages } = values;
  if (values.root && !existsSync(values.root as string))
    throw new InputError(`--root ${values.root} does not exist. Name the project's folder.`);
  const given = Object.entries({
    mode,
    prefix,
    include,
    exclude,
    effects,
    messages,
    root: values.root && resolve(values.root as string),
    adopt: (values.adopt as string[] | undefined)?.flatMap(fromJson),
    values: values.values && fromJson(values.values as string),
  }).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given);
}

export const settingsFor = (flags: Flags, config: TsconfigOptions): Settings =>
  loadSettings({ ...config.options, ...optionsOf(flags) }, { root: config.root });
