// The table of commands. It drives the parsing of the command line, each command's `--help`, and
// docs/reference/commands.md. To add a command or a flag, add it here and run `npm run docs`.
import { audit } from "./audit/index.ts";
import { check } from "./check/index.ts";
import type { CommandDefinition, FlagDefinition } from "./command-definition.ts";
import { explain } from "./explain.ts";
import { help } from "./help.ts";
import { init } from "./init/index.ts";
import { list } from "./list.ts";
import { run } from "./run/index.ts";
import { scan } from "./scan/index.ts";
import { isBuildFlag } from "./tsc/arguments.ts";
import { tsc } from "./tsc/index.ts";

/** The flags that decide which call sites a project has, and what their ids are. */
const PROJECT_FLAGS: FlagDefinition[] = [
  {
    name: "project",
    short: "p",
    value: "<path>",
    description: "The tsconfig to read, or its folder.",
    default: "the nearest tsconfig.json",
  },
  {
    name: "root",
    value: "<folder>",
    description: "The folder that file names, globs and adopted paths are relative to.",
    default: "the project's folder",
  },
  {
    name: "prefix",
    value: "<name>",
    description: "A name to put before each site's file name. It changes the site's id.",
    default: "none",
  },
  { name: "include", value: "<glob>", isRepeatable: true, description: "The files to transform.", default: "all" },
  {
    name: "exclude",
    value: "<glob>",
    isRepeatable: true,
    description: "The files to leave as they are.",
    default: "the files in node_modules",
  },
  {
    name: "adopt",
    value: "<entry>",
    isRepeatable: true,
    description:
      "Other assert functions to treat as checks: `node:assert`, `console.assert`, `x!`, or JSON such as " +
      '`{"module":"devlop","names":["ok"]}`. This replaces the configured list.',
    default: "`node:assert`",
  },
];

const MODE: FlagDefinition = {
  name: "mode",
  value: "<debug|release>",
  description: "A debug build reports each failed check in full. A release build removes the checks.",
  default: "`release` if NODE_ENV is `production`, otherwise `debug`",
};

const VALUES: FlagDefinition = {
  name: "values",
  value: "<true|false>",
  description: "Whether the report of a failed check shows the values in its condition.",
  default: "`true`",
};

const EFFECTS: FlagDefinition = {
  name: "effects",
  value: "<keep|error|drop>",
  description: "What a release build does with a side effect inside a check: keep it and warn, fail, or drop it.",
  default: "`keep`",
};

const MESSAGES: FlagDefinition = {
  name: "messages",
  value: "<keep|drop>",
  description: "Whether a release build keeps the message of each `invariant`, or only its id.",
  default: "`keep`",
};

export const COMMANDS: CommandDefinition[] = [
  {
    name: "run",
    summary: "Run a command once as a debug build, with no set-up",
    usage: ["[flags] [--] <command>"],
    description:
      "Runs a command as a debug build, so that each failed check gives its full report. When the command ends, it " +
      "prints a summary of the checks that failed, including those whose error the program caught.",
    accepts: "command",
    flags: [
      {
        name: "non-null",
        description: "Check TypeScript's non-null assertions (`x!`), in addition to what the project adopts.",
      },
      {
        name: "keep-going",
        description:
          "Record a failed `x!` or removable built-in check instead of throwing, and exit with 1 at the end.",
      },
      { name: "fix", description: "Like `--keep-going`, and also write the ignore comment for each `x!` that failed." },
      ...PROJECT_FLAGS,
      VALUES,
      { name: "mode", value: "<debug>", description: "Only `debug` is accepted.", default: "`debug`" },
    ],
    ignoredFlags: [{ flags: [EFFECTS, MESSAGES], because: "it always makes a debug build" }],
    examples: [
      { command: "assertsite run -- npm test", description: "Run the tests with full reports." },
      { command: "assertsite run --non-null --fix -- npm test", description: "Accept each `x!` that fails today." },
      { command: "assertsite run --non-null --keep-going -- npm test", description: "Fail if any other `x!` does." },
    ],
    exitCodes: [
      { code: 1, meaning: "With `--keep-going` or `--fix`: the command passed, but a check was kept from throwing." },
      { code: 2, meaning: "A flag or an option is wrong, or the command cannot be started." },
      { code: "other", meaning: "The exit code of the command." },
    ],
    execute: run,
  },
  {
    name: "init",
    summary: "Write assertsite.config.json, and print the set-up for your tools",
    usage: [""],
    description:
      "Finds the assert functions that the project in the current folder uses, lists them in a new " +
      "assertsite.config.json, and prints the set-up for the project's build tools. It changes no other file.",
    accepts: "none",
    flags: [],
    examples: [{ command: "assertsite init", description: "Set up the project in the current folder." }],
    exitCodes: [
      { code: 0, meaning: "The config file was written." },
      { code: 2, meaning: "A config file exists already, or the new one cannot be written." },
    ],
    execute: init,
  },
  {
    name: "tsc",
    summary: "Build with the project's TypeScript compiler",
    usage: ["[flags] [tsc's flags]", "--build [projects] [flags] [tsc's flags]"],
    description:
      "Runs the project's own `tsc`, and transforms the JavaScript that it writes. Any flag that is not listed " +
      "here is passed on to `tsc`, including `--watch` and `--build`.",
    accepts: "forwarded",
    flags: [MODE, ...PROJECT_FLAGS, VALUES, EFFECTS, MESSAGES],
    // To `tsc --build`, -v means --verbose.
    forwardsShortV: (args) => args.some(isBuildFlag),
    examples: [
      { command: "assertsite tsc --mode release", description: "Make a release build." },
      {
        command: "assertsite tsc --build --watch",
        description: "Rebuild a project and its references on each change.",
      },
    ],
    exitCodes: [
      { code: 0, meaning: "The build succeeded." },
      { code: 2, meaning: "A flag or an option is wrong, or a file cannot be transformed." },
      { code: "other", meaning: "The exit code of `tsc`, which uses 2 as well." },
    ],
    execute: tsc,
  },
  {
    name: "check",
    summary: "Report every warning that a build would give, without building",
    usage: ["[paths] [flags]"],
    description:
      "Prints every warning that a debug or a release build would give for the given files, folders or globs, or " +
      "for the whole project. It builds nothing, and runs none of your code.",
    accepts: "operands",
    flags: [{ name: "json", description: "Print the diagnostics as JSON." }, ...PROJECT_FLAGS, EFFECTS],
    examples: [{ command: "assertsite check src", description: "Fail if a file in src has a warning." }],
    exitCodes: [
      { code: 0, meaning: "There is nothing to report." },
      { code: 1, meaning: "There are warnings." },
      { code: 2, meaning: "A flag or an option is wrong, or a file cannot be read or parsed." },
    ],
    execute: check,
  },
  {
    name: "list",
    summary: "Print every call site with its id",
    usage: ["[paths] [flags]"],
    description: "Prints the call site of every check in the given files, folders or globs, or in the whole project.",
    accepts: "operands",
    flags: [
      { name: "json", description: "Print the list as JSON, which `assertsite explain --list` can read later." },
      ...PROJECT_FLAGS,
      EFFECTS,
    ],
    ignoredFlags: [{ flags: [MODE, VALUES, MESSAGES], because: "that option does not change the list" }],
    examples: [{ command: "assertsite list --json > sites.json", description: "Save the sites of this release." }],
    exitCodes: [
      { code: 0, meaning: "Every file was listed." },
      { code: 2, meaning: "A flag or an option is wrong, or a file cannot be read or parsed." },
    ],
    execute: list,
  },
  {
    name: "explain",
    summary: "Find the call sites of ids, or of the ids in a log",
    usage: ["[ids] [flags]"],
    description:
      "Prints the file, line, condition and message of each id. If no id is given, it reads a log from standard " +
      "input and explains the ids in the log.",
    accepts: "operands",
    flags: [
      {
        name: "list",
        value: "<file>",
        isRepeatable: true,
        description: "A list that `assertsite list --json` saved, in which to look up the ids.",
        default: "look them up in the sources",
      },
      ...PROJECT_FLAGS,
    ],
    ignoredFlags: [{ flags: [MODE, VALUES, EFFECTS, MESSAGES], because: "that option does not change any id" }],
    overridingFlag: { name: "list", overrides: PROJECT_FLAGS, because: "it reads no sources when --list is given" },
    examples: [
      { command: "assertsite explain 0a1b2c3d", description: "Find one id in the sources." },
      { command: "assertsite explain --list sites.json < error.log", description: "Explain an earlier release's log." },
    ],
    exitCodes: [
      { code: 0, meaning: "Every id was found." },
      { code: 1, meaning: "An id is unknown, or the log has no ids." },
      { code: 2, meaning: "A flag, an option or a list is wrong, or an id is unknown and a source cannot be read." },
    ],
    execute: explain,
  },
  {
    name: "audit",
    summary: "Run the tests to find the checks that a release build must keep",
    usage: ["[flags] [--] <command>"],
    description:
      "Runs your tests several times, with checks switched on and off, and names each check that the tests need " +
      "and a release build removes. The command must end by itself.",
    accepts: "command",
    flags: [
      { name: "fix", description: "Edit the sources so that a release build keeps the checks that the tests need." },
      { name: "json", description: "Print the sites and findings as JSON. The summary goes to standard error." },
      ...PROJECT_FLAGS,
      VALUES,
      EFFECTS,
      MESSAGES,
    ],
    ignoredFlags: [{ flags: [MODE], because: "it chooses the mode of each run itself" }],
    examples: [{ command: "assertsite audit --fix -- npm test", description: "Keep every check that the tests need." }],
    exitCodes: [
      { code: 0, meaning: "The tests need nothing that a release build removes, or `--fix` has kept all of it." },
      { code: 1, meaning: "The tests need something that a release build removes, or they fail on one." },
      {
        code: 2,
        meaning:
          "There is no verdict. A flag or an option is wrong, or the command cannot be started, fails with every " +
          "check on, is flaky, runs no check, or starts a process that the audit cannot reach.",
      },
    ],
    execute: audit,
  },
  {
    name: "scan",
    summary: "Check that a build's output is a release build",
    usage: ["<folder or file>... [flags]"],
    description:
      "Reads the JavaScript and source maps that a build wrote, and reports anything in them that a release build " +
      "removes. Give it the same options as the build.",
    accepts: "operands",
    flags: [
      { name: "strict", description: "Exit with 1 unless everything could be judged. Use this in CI." },
      {
        name: "ignore",
        value: "<glob>",
        isRepeatable: true,
        description: "Files that need no source map: generated output, and sources that are not part of this build.",
        default: "none",
      },
      { name: "json", description: "Print the findings, and what could not be judged, as JSON." },
      ...PROJECT_FLAGS,
      EFFECTS,
    ],
    ignoredFlags: [
      { flags: [MODE], because: "it always compares the output with a release build" },
      { flags: [VALUES, MESSAGES], because: "that option does not change which checks a release build removes" },
    ],
    examples: [{ command: "assertsite scan dist --strict", description: "Fail unless dist is a release build." }],
    exitCodes: [
      { code: 0, meaning: "There are no findings." },
      {
        code: 1,
        meaning:
          "The output has something that a release build removes, or `--strict` is set and something could not be judged.",
      },
      { code: 2, meaning: "A flag or an option is wrong, or there is nothing to scan." },
    ],
    execute: scan,
  },
  {
    name: "help",
    summary: "Show the flags, examples and exit codes of a command",
    usage: ["[command]"],
    description: "Prints the help of one command, or the list of all commands.",
    accepts: "operands",
    flags: [],
    examples: [{ command: "assertsite help audit", description: "The same as `assertsite audit --help`." }],
    exitCodes: [
      { code: 0, meaning: "The help was printed." },
      { code: 2, meaning: "There is no such command." },
    ],
    execute: (flags) => help(flags, COMMANDS),
  },
];
