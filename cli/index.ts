#!/usr/bin/env node
// The `assertsite` executable. Its commands are listed in `commands.ts`.
import { version } from "../config/own-files.ts";
import { InputError } from "../core/index.ts";
import { coloursFor } from "./colour.ts";
import { COMMANDS } from "./commands.ts";
import { commandHelp, overview } from "./help.ts";
import { printError, printProblems } from "./output.ts";
import { parseCommandLine } from "./parse.ts";

/** Every command exits with this if it cannot do its job, as opposed to doing it and finding a problem. */
const BAD_INPUT_EXIT_CODE = 2;

async function main(args: string[]): Promise<number> {
  const invocation = parseCommandLine(args, COMMANDS);
  switch (invocation.kind) {
    case "no-command":
      console.error(overview(COMMANDS, coloursFor(process.stderr)));
      return BAD_INPUT_EXIT_CODE;
    case "help": {
      const colours = coloursFor(process.stdout);
      console.log(invocation.command ? commandHelp(invocation.command, colours) : overview(COMMANDS, colours));
      return 0;
    }
    case "version":
      console.log(version);
      return 0;
    case "execute":
      printProblems(invocation.warnings);
      return invocation.command.execute(invocation.flags);
  }
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

main(process.argv.slice(2)).then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    // Any other error is a bug in assertsite, so its stack is wanted.
    if (error instanceof InputError) printError(error);
    else console.error(error);
    process.exitCode = BAD_INPUT_EXIT_CODE;
  },
);
