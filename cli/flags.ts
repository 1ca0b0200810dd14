// A command's parsed arguments, and the settings that its flags and the project's configuration give together.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { loadSettings } from "../config/index.ts";
import { findTsconfigOptions, readTsconfigOptions, type TsconfigOptions } from "../config/tsconfig.ts";
import { badArgument } from "../core/diagnostics/catalogue/commands.ts";
import { InputError, type BuildEnvironment, type Options, type Settings } from "../core/index.ts";

export interface Flags {
  /** The flags that were given, by name. A value is `true`, a string, or an array of strings for a repeatable flag. */
  values: Record<string, unknown>;
  /** All other arguments, in order. For `run` and `audit`, this is the user's command. */
  rest: string[];
}

/** Text that is not JSON stays a string, such as `node:assert`, for the validation of options to accept or explain. */
function parseIfJson(flag: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const looksLikeJson = /^\s*[{[]/.test(text);
    if (looksLikeJson) throw new InputError(badArgument.notJson(flag, text, (error as Error).message));
    return text;
  }
}

/** The tsconfig that `--project` names, or else the nearest one. */
export function configFor({ values }: Flags): TsconfigOptions {
  return values.project ? readTsconfigOptions(values.project as string) : findTsconfigOptions();
}

/** The options that the flags alone give. They have not been validated yet. */
export function optionsOf({ values }: Flags): Options {
  const { mode, prefix, include, exclude, effects, messages } = values;
  const root = values.root as string | undefined;
  if (root && !existsSync(root)) throw new InputError(badArgument.missingRoot(root));
  const options = {
    mode,
    prefix,
    include,
    exclude,
    effects,
    messages,
    root: root && resolve(root),
    adopt: (values.adopt as string[] | undefined)?.flatMap((entry) => parseIfJson("--adopt", entry)),
    values: values.values && parseIfJson("--values", values.values as string),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

export function settingsFor(flags: Flags, config: TsconfigOptions, build?: Partial<BuildEnvironment>): Settings {
  return loadSettings({ ...config.options, ...optionsOf(flags) }, { ...build, root: config.root });
}
