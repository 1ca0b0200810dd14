import { InputError } from "../../core/index.ts";
import type { Flags } from "../flags.ts";

/** What the command was asked to do. */
export interface Request {
  /** Our own. */
  flags: Flags;
  /** For `tsc`, without `--build`. */
  args: string[];
  /** Those that are compiler options, or name a project. */
  compilerArgs: string[];
  has(flag: Switch): boolean;
}

const ALWAYS = { watch: /^--?(w|watch)$/i };

/** Without `--build`, `-d` means `--declaration`. */
const WITH_BUILD = {
  ...ALWAYS,
  clean: /^--?clean$/i,
  dry: /^--?(d|dry)$/i,
  force: /^--?(f|force)$/i,
  stopBuildOnErrors: /^--?stopBuildOnErrors$/i,
  verbose: /^--?(v|verbose)$/i,
  builders: /^--?builders$/i,
};

type Switch = "build" | keyof typeof WITH_BUILD;

export const isBuildFlag = (arg: string): boolean => /^--?(b|build)$/i.test(arg);

const REFUSED: [flag: RegExp, wayOut: string, when?: Switch][] = [
  [/^--?(init|showConfig|listFilesOnly|all|ignoreConfig|lsp|api|\?)$/i, "Run tsc itself for that."],
  [/^@/, "Give the flags on the command line."],
  [/^--?(locale|q|quiet)$/i, "Leave it out: the watcher goes by tsc's messages.", "watch"],
];

export function readRequest(flags: Flags): Request {
  const args = flags.rest.filter((arg) => !isBuildFlag(arg));
  const switches = new Set<string>(args.length < flags.rest.length ? ["build"] : []);
  const known = Object.entries(switches.has("build") ? WITH_BUILD : ALWAYS);
  const compilerArgs: string[] = [];
  for (let at = 0; at < args.length; at++) {
    const name = known.find(([, pattern]) => pattern.test(args[at]!))?.[0];
    if (name === undefined) compilerArgs.push(args[at]!);
    else {
      const value = name === "builders" || /^(true|false)$/.test(args[at + 1] ?? "") ? args[++at] : undefined;
      if (value !== "false") switches.add(name);
    }
  }
  for (const [pattern, wayOut, when] of REFUSED) {
    const flag = (!when || switches.has(when)) && args.find((arg) => pattern.test(arg));
    if (flag) throw new InputError(`assertsite tsc cannot honour ${flag}${when ? ` with --${when}` : ""}. ${wayOut}`);
  }
  if (switches.has("build") && flags.values.project) {
    throw new InputError(`--build takes its projects without -p, as in assertsite tsc --build ${flags.values.project}`);
  }
  return { flags, args, compilerArgs, has: (flag) => switches.has(flag) };
}
