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
  },
);
