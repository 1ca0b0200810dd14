// A script that sets NODE_OPTIONS, and a task runner that filters the environment, both keep PATH.
// So the first `node` on it is a script that puts back what is ours, and goes on to the next `node`.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { preloadFlag, shimFolder, variablesOf, witnessFolder, type Reach } from "./environment.ts";
import { OPTION_FILE_FLAGS, preloadArgument } from "./option-files.ts";

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export function writeShim(reach: Reach): void {
  const flag = quoted(preloadFlag(reach));
  const own = quoted(`:${shimFolder(reach)}:`);
  const namesOptionFile = OPTION_FILE_FLAGS.map((start) => `*" ${start}"*`).join(" | ");
  const lines = [
    "#!/bin/sh",
    ...Object.entries(variablesOf(reach)).map(
      ([name, value]) => `[ -n "$${name}" ] || export ${name}=${quoted(value)}`,
    ),
    `case $NODE_OPTIONS in *${flag}*) ;; *) export NODE_OPTIONS=${flag}"\${NODE_OPTIONS+ $NODE_OPTIONS}" ;; esac`,
    // See option-files.ts.
    `[ "$NODE_OPTIONS" != ${flag} ] || case " $*" in`,
    '  *" --run "* | *" --run="*) ;;',
    `  ${namesOptionFile}) unset NODE_OPTIONS; set -- ${quoted(preloadArgument(reach))} "$@" ;;`,
    "esac",
    `[ "$NODE_V8_COVERAGE" != ${quoted(witnessFolder(reach))} ] || unset NODE_V8_COVERAGE`,
    // It leaves PATH, since the next may be a version manager's shim that searches PATH in its turn.
    "PATH=:$PATH:",
    `case $PATH in *${own}*) PATH=\${PATH%%${own}*}:\${PATH#*${own}} ;; esac`,
    "PATH=${PATH#:}",
    "PATH=${PATH%:}",
    'exec node "$@"',
  ];
  mkdirSync(shimFolder(reach));
  writeFileSync(join(shimFolder(reach), "node"), `${lines.join("\n")}\n`, { mode: 0o755 });
}
