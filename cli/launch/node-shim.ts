// Writes a shell script named `node` that goes first on PATH, restores our environment, and starts the real Node.
//
// A package script such as `NODE_OPTIONS=--no-warnings mocha` replaces the variable that loads the hooks, and
// Turborepo's strict mode filters it out. The tests would then pass with every check on, and an audit would learn
// nothing from them. Both keep PATH. Windows gets no shim, because a batch file would garble the arguments.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { coverageFolder, hookVariables, preloadFlag, shimFolder, type HookSetup } from "./environment.ts";
import { OPTION_FILE_FLAGS, preloadArgument } from "./option-files.ts";

const shellQuote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export function writeNodeShim(setup: HookSetup): void {
  const flag = shellQuote(preloadFlag(setup));
  const shimOnPath = shellQuote(`:${shimFolder(setup)}:`);
  const optionFilePatterns = OPTION_FILE_FLAGS.map((start) => `*" ${start}"*`).join(" | ");
  const lines = [
    "#!/bin/sh",
    // Restore each of our variables that is missing, and add the preload flag to NODE_OPTIONS.
    ...Object.entries(hookVariables(setup)).map(
      ([name, value]) => `[ -n "$${name}" ] || export ${name}=${shellQuote(value)}`,
    ),
    `case $NODE_OPTIONS in *${flag}*) ;; *) export NODE_OPTIONS=${flag}"\${NODE_OPTIONS+ $NODE_OPTIONS}" ;; esac`,
    // If Node is given a file of options, pass the flag as an argument instead. option-files.ts explains why.
    `[ "$NODE_OPTIONS" != ${flag} ] || case " $*" in`,
    '  *" --run "* | *" --run="*) ;;',
    `  ${optionFilePatterns}) unset NODE_OPTIONS; set -- ${shellQuote(preloadArgument(setup))} "$@" ;;`,
    "esac",
    // This process will have the hooks, so it does not need to list its scripts.
    `[ "$NODE_V8_COVERAGE" != ${shellQuote(coverageFolder(setup))} ] || unset NODE_V8_COVERAGE`,
    // Take the shim off PATH. The next `node` may be a version manager's shim, which would find this script again.
    "PATH=:$PATH:",
    `case $PATH in *${shimOnPath}*) PATH=\${PATH%%${shimOnPath}*}:\${PATH#*${shimOnPath}} ;; esac`,
    "PATH=${PATH#:}",
    "PATH=${PATH%:}",
    'exec node "$@"',
  ];
  mkdirSync(shimFolder(setup));
  writeFileSync(join(shimFolder(setup), "node"), `${lines.join("\n")}\n`, { mode: 0o755 });
}
