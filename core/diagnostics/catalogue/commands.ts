// The warnings and errors of the command line itself, and of `list`, `explain`, `tsc` and `init`.
import { defineDiagnostic } from "../define.ts";

const seeHelp = (command: string): string => `See \`assertsite help ${command}\`.`;

export const unknownCommand = defineDiagnostic(
  {
    code: "unknown-command",
    severity: "error",
    summary: "The first argument is not the name of a command.",
    example: "assertsite lsit",
    fixes: ["Run `assertsite help` for the list of commands."],
  },
  {
    named(name: string, suggestion: string | undefined, commands: string[]) {
      const advice = suggestion ? `Did you mean "${suggestion}"?` : `The commands are ${commands.join(", ")}.`;
      return `There is no command "${name}". ${advice}`;
    },
    flagFirst: (flag: string) => `The command must come before ${flag}. Run \`assertsite help\` for the commands.`,
  },
);

export const unknownFlag = defineDiagnostic(
  {
    code: "unknown-flag",
    severity: "error",
    summary: "The command has no such flag.",
    example: "assertsite list --fix",
    fixes: ["Run `assertsite help <command>` for the command's flags."],
  },
  {
    named: (flag: string, command: string, suggestion: string | undefined) =>
      `${command} has no flag ${flag}. ${suggestion ? `Did you mean --${suggestion}?` : seeHelp(command)}`,
    ofOtherCommands: (flag: string, command: string, owners: string[]) =>
      `${command} has no flag ${flag}. That flag belongs to ${new Intl.ListFormat("en-GB").format(owners)}. ${seeHelp(command)}`,
  },
);

export const ignoredFlag = defineDiagnostic(
  {
    code: "ignored-flag",
    severity: "warning",
    summary: "A flag has no effect on this command.",
    example: "assertsite audit --mode release -- npm test",
    fixes: ["Leave out the flag."],
  },
  {
    byCommand: (command: string, flag: string, because: string) =>
      `${command} ignores --${flag}, because ${because}. Leave out the flag.`,
  },
);

export const badArgument = defineDiagnostic(
  {
    code: "bad-argument",
    severity: "error",
    summary: "An argument or a flag's value is missing, is not expected, or names something that does not exist.",
    example: "assertsite list --root",
    fixes: ["Correct the command line. `assertsite help <command>` shows the usage and an example."],
  },
  {
    missingValue: (flag: string, value: string) => `${flag} needs a value, as in: ${flag} ${value}`,
    unexpectedValue: (flag: string) => `${flag} takes no value. Write the flag alone, or leave it out.`,
    missingCommand: (command: string) => `${command} needs a command, as in: assertsite ${command} -- npm test`,
    unexpected: (command: string, argument: string) =>
      `${command} does not take the argument "${argument}". ${seeHelp(command)}`,
    notJson: (flag: string, text: string, cause: string) =>
      `The value of ${flag}, ${text}, is not JSON: ${cause}. Put double quotes around each key and string, and ` +
      "quote the whole value so that the shell keeps them.",
    missingRoot: (root: string) => `--root ${root} does not exist. Name the project's folder.`,
    missingPath: (path: string) => `${path} does not exist. Name a source file or a folder.`,
    missingIds: () => "explain needs an id as an argument, or a log on standard input.",
  },
);

export const excludedFile = defineDiagnostic(
  {
    code: "excluded-file",
    severity: "warning",
    summary: "A file on the command line is left out by the `include` or `exclude` option, so it has no sites.",
    example: "assertsite list node_modules/some-package/index.js",
    fixes: ["Add the file to `include`, or take it out of `exclude`."],
  },
  { named: () => 'The "include" or "exclude" option leaves this file out. Change the option to list its sites.' },
);

export const unknownId = defineDiagnostic(
  {
    code: "unknown-id",
    severity: "error",
    summary: "`explain` cannot find the call site of an id, or finds no id in the log.",
    example: "assertsite explain 00000000",
    fixes: [
      "Give `explain` the same `--project`, `--root`, `--prefix` and `--adopt` as the build.",
      "If the code has changed since that release, give it the release's saved list with `--list`.",
    ],
  },
  {
    inSources: (id: string) =>
      `The id ${id} is not in the sources. Give the same --project, --root, --prefix and --adopt as the build. ` +
      "If the code has changed since that release, give the release's saved list with --list.",
    inLists: (id: string, lists: string[]) =>
      `The id ${id} is not in ${lists.join(" or ")}. Use the list of the release that logged the id, and add a ` +
      "--list for each library.",
    noneInLog: () => "The log contains no site id. In an error's message, an id looks like [assertsite:0a1b2c3d].",
  },
);

const notAList = (path: string, cause: string): string =>
  `${path} is not a saved list: ${cause}. Make one with \`assertsite list --json\`.`;

export const badSavedList = defineDiagnostic(
  {
    code: "bad-saved-list",
    severity: "error",
    summary: "The file given to `explain --list` is not a list that this version of assertsite can read.",
    fixes: ["Save the list with `assertsite list --json`.", "If a later version wrote the list, upgrade assertsite."],
  },
  {
    notJson: (path: string, cause: string) => notAList(path, cause),
    missingField: (path: string) => notAList(path, 'it has no "version" or no "sites"'),
    badSite: (path: string, index: number) =>
      notAList(path, `a field of sites[${index}] is missing or has the wrong type`),
    tooNew: (path: string, version: number, supported: number) =>
      `${path} has format version ${version}, and this assertsite reads versions up to ${supported}. Upgrade assertsite.`,
  },
);

export const unsupportedTscUsage = defineDiagnostic(
  {
    code: "unsupported-tsc-usage",
    severity: "error",
    summary: "`assertsite tsc` was given a flag, an argument or a compiler option that it cannot work with.",
    example: "assertsite tsc src/main.ts",
    fixes: [
      "Run `tsc` itself for anything that does not build a project, such as `--init` or `--showConfig`.",
      "List the source files in a tsconfig, and use `outDir` instead of `outFile`.",
    ],
  },
  {
    notABuild: (flag: string) => `assertsite tsc does not support ${flag}. Run tsc itself for that.`,
    responseFile: (argument: string) =>
      `assertsite tsc cannot read flags from a file, as ${argument} asks. Give the flags on the command line.`,
    changesWatchMessages: (flag: string) =>
      `assertsite tsc does not support ${flag} with --watch, because it reads tsc's English messages to know when a ` +
      "build has finished. Leave out the flag.",
    projectWithBuild: (project: string) =>
      `--build takes its projects without -p, as in: assertsite tsc --build ${project}`,
    sourceFile: (file: string) =>
      `assertsite tsc builds a whole project, not single files. List ${file} in a tsconfig, and name the tsconfig with -p.`,
    outFile: (tsconfig: string) =>
      `${tsconfig} builds with outFile, which assertsite tsc does not support. Use outDir, or a bundler plugin.`,
  },
);

export const staleTscOutput = defineDiagnostic(
  {
    code: "stale-tsc-output",
    severity: "warning",
    summary: "After an error, the output of `assertsite tsc` is not the debug or release build that was asked for.",
    fixes: ["Correct the errors that were printed before this warning, and build again before you use the output."],
  },
  {
    afterTypeErrors: (project: string, mode: string) =>
      `${project} was not built, and its old output is not a ${mode} build with the current options. Correct the errors.`,
    afterTransformError: (project: string, mode: string) =>
      `The output of ${project} is not a ${mode} build until the error above is corrected.`,
    afterOptionError: () => "The files that tsc writes are not transformed until the error above is corrected.",
    unreadableTsconfig: () =>
      "TypeScript cannot read a tsconfig. The files that tsc writes are not transformed until that is corrected.",
  },
);

export const nothingBuilt = defineDiagnostic(
  {
    code: "nothing-built",
    severity: "warning",
    summary: "The tsconfig has no files of its own and only refers to other projects, so `tsc` builds nothing.",
    fixes: ["Run `assertsite tsc --build`."],
  },
  {
    onlyReferences: (project: string) =>
      `${project} only refers to other projects, so nothing was built. Add --build to build those projects.`,
  },
);

export const configNotWritten = defineDiagnostic(
  {
    code: "config-not-written",
    severity: "error",
    summary: "`init` did not write assertsite.config.json. It never replaces a config file.",
    fixes: ["Edit the existing file, or delete it and run `init` again.", "Check the folder's permissions."],
  },
  {
    exists: (path: string) => `${path} exists already. Edit it, or delete it and run init again.`,
    cannotWrite: (path: string, cause: string) =>
      `${path} cannot be written (${cause}). Check the folder's permissions.`,
  },
);

export const adoptOverridden = defineDiagnostic(
  {
    code: "adopt-overridden",
    severity: "warning",
    summary: "The tsconfig has an `adopt` option, which overrides the one that `init` has just written.",
    fixes: ["Move the entries from the tsconfig into assertsite.config.json."],
  },
  {
    byTsconfig: (tsconfig: string) =>
      `${tsconfig} has an "adopt" option, which overrides the one in the new config file. Move its entries into ` +
      "the config file.",
  },
);
