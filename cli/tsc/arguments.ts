// Reads the arguments that `assertsite tsc` passes on to `tsc`, as far as they change what assertsite must do.
// Like `tsc`, it accepts one or two dashes, and ignores case.
import { unsupportedTscUsage } from "../../core/diagnostics/catalogue/commands.ts";
import { InputError } from "../../core/index.ts";
import type { Flags } from "../flags.ts";

export interface TscRequest {
  /** assertsite's own flags. */
  flags: Flags;
  /** Everything to pass on to `tsc`, except `--build`, which has to be its first argument. */
  args: string[];
  /** The part of `args` that sets compiler options or names a project. TypeScript's API can parse these. */
  compilerArgs: string[];
  has(flag: TscSwitch): boolean;
}

const GENERAL_SWITCHES = { watch: /^--?(w|watch)$/i };

/** These only exist with `--build`. Without it, `-d` means `--declaration`. */
const BUILD_SWITCHES = {
  clean: /^--?clean$/i,
  dry: /^--?(d|dry)$/i,
  force: /^--?(f|force)$/i,
  stopBuildOnErrors: /^--?stopBuildOnErrors$/i,
  verbose: /^--?(v|verbose)$/i,
  builders: /^--?builders$/i,
};

/** A flag of `tsc` that says how to build, as opposed to a compiler option. */
type TscSwitch = "build" | keyof typeof GENERAL_SWITCHES | keyof typeof BUILD_SWITCHES;

export const isBuildFlag = (arg: string): boolean => /^--?(b|build)$/i.test(arg);

export function readRequest(flags: Flags): TscRequest {
  const isBuild = flags.rest.some(isBuildFlag);
  const args = flags.rest.filter((arg) => !isBuildFlag(arg));
  const { switches, compilerArgs } = separateSwitches(args, isBuild);
  for (const arg of args) refuseIfUnsupported(arg, switches.has("watch"));
  if (isBuild && flags.values.project) {
    throw new InputError(unsupportedTscUsage.projectWithBuild(flags.values.project as string));
  }
  return { flags, args, compilerArgs, has: (flag) => switches.has(flag) };
}

function separateSwitches(args: string[], isBuild: boolean): { switches: Set<string>; compilerArgs: string[] } {
  const patterns = Object.entries({ ...GENERAL_SWITCHES, ...(isBuild && BUILD_SWITCHES) });
  const switches = new Set(isBuild ? ["build"] : []);
  const compilerArgs: string[] = [];
  const remaining = [...args];
  while (remaining.length > 0) {
    const arg = remaining.shift()!;
    const [name] = patterns.find(([, pattern]) => pattern.test(arg)) ?? [];
    if (name === undefined) {
      compilerArgs.push(arg);
      continue;
    }
    // `--builders 4` always has a value, and any other switch may have one, as in `--watch false`.
    const hasValue = name === "builders" || remaining[0] === "true" || remaining[0] === "false";
    const value = hasValue ? remaining.shift() : undefined;
    if (value !== "false") switches.add(name);
  }
  return { switches, compilerArgs };
}

function refuseIfUnsupported(arg: string, isWatching: boolean): void {
  if (/^--?(init|showConfig|listFilesOnly|all|ignoreConfig|lsp|api|\?)$/i.test(arg)) {
    throw new InputError(unsupportedTscUsage.notABuild(arg));
  }
  if (arg.startsWith("@")) throw new InputError(unsupportedTscUsage.responseFile(arg));
  if (isWatching && /^--?(locale|q|quiet)$/i.test(arg)) {
    throw new InputError(unsupportedTscUsage.changesWatchMessages(arg));
  }
}
