#!/usr/bin/env node
import { version } from "../config/own-files.ts";
import { InputError, suggest } from "../core/index.ts";
import { audit } from "./audit/index.ts";
import { explain } from "./explain.ts";
import { splitCommand } from "./flags.ts";
import { HELP } from "./help.ts";
import { init } from "./init/index.ts";
import { list } from "./list.ts";
import { run } from "./run.ts";
import { scan } from "./scan/index.ts";
import { tsc } from "./tsc.ts";

/** Each returns the exit code. */
const COMMANDS = new Map<string, (args: string[]) => number | Promise<number>>([
  ["tsc", tsc],
  ["list", list],
  ["explain", explain],
  ["run", run],
  ["audit", audit],
  ["scan", scan],
  ["init", init],
]);

async function main(args: string[]): Promise<number> {
  const [name, ...rest] = args;
  const own = name === "run" || name === "audit" ? splitCommand(rest).own : args;
  // To `tsc --build`, -v means --verbose.
  const isBuild = name === "tsc" && rest.some((arg) => /^--?(b|build)$/i.test(arg));
  if (own.includes("--help") || own.includes("-h")) console.log(HELP);
  else if (own.includes("--version") || (own.includes("-v") && !isBuild)) {
    console.log(version);
  } else if (name === undefined) {
    console.error(HELP);
    return 2;
  } else {
    const command = COMMANDS.get(name);
    if (command) return command(rest);
    throw new InputError(
      `unknown command "${name}". Did you mean "${suggest(name, [...COMMANDS.keys()])}"? See --help.`,
    );
  }
  return 0;
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    console.error(error instanceof InputError ? error.message : error);
    process.exitCode = 2;
  },
);
