// `assertsite help` and `--help`: lays out the table of commands for a terminal.
import { badArgument } from "../core/diagnostics/catalogue/commands.ts";
import { InputError } from "../core/index.ts";
import { coloursFor, type Colours } from "./colour.ts";
import type { CommandDefinition, FlagDefinition } from "./command-definition.ts";
import type { Flags } from "./flags.ts";
import { findCommand } from "./parse.ts";

const LINE_WIDTH = 100;

export const PRECEDENCE_NOTE =
  "A flag overrides the option of the same name in the tsconfig's assertsite entry, which overrides " +
  "assertsite.config.json. A default applies only if none of them sets the option.";

type HelpRow = [label: string, text: string];

const HELP_FLAG: HelpRow = ["-h, --help", "Show this help."];

/** `assertsite help [command]` */
export function help({ rest: [name, extra] }: Flags, commands: CommandDefinition[]): number {
  if (extra !== undefined) throw new InputError(badArgument.unexpected("help", extra));
  const colours = coloursFor(process.stdout);
  console.log(name === undefined ? overview(commands, colours) : commandHelp(findCommand(name, commands), colours));
  return 0;
}

export function overview(commands: CommandDefinition[], colours: Colours): string {
  const commandRows = commands.map(({ name, summary }): HelpRow => [name, summary]);
  const flagRows: HelpRow[] = [HELP_FLAG, ["-v, --version", "Show assertsite's version."]];
  return [
    "Debug assertions for JavaScript and TypeScript.",
    section("Usage", ["assertsite <command> [flags]"], colours),
    section("Commands", columns(commandRows, colours), colours),
    section("Flags", columns(flagRows, colours), colours),
    "Run `assertsite help <command>` for a command's flags, examples and exit codes.",
  ].join("\n\n");
}

export function commandHelp(command: CommandDefinition, colours: Colours): string {
  const flagRows = command.flags.map((flag): HelpRow => [flagLabel(flag), flagText(flag)]);
  const examples = command.examples.flatMap((example) => [colours.dim(`# ${example.description}`), example.command]);
  const exitRows = command.exitCodes.map(({ code, meaning }): HelpRow => [String(code), meaning]);
  return [
    wrap(command.description, LINE_WIDTH).join("\n"),
    section("Usage", usageLines(command), colours),
    section("Flags", columns([...flagRows, HELP_FLAG], colours), colours),
    ...(flagRows.length > 0 ? [wrap(PRECEDENCE_NOTE, LINE_WIDTH).join("\n")] : []),
    section("Examples", examples, colours),
    section("Exit codes", columns(exitRows, colours), colours),
  ].join("\n\n");
}

export function usageLines({ name, usage }: CommandDefinition): string[] {
  return usage.map((form) => `assertsite ${name} ${form}`.trimEnd());
}

/** For example: `-p, --project <path>` */
export function flagLabel({ name, short, value }: FlagDefinition): string {
  return [short && `-${short},`, `--${name}`, value].filter(Boolean).join(" ");
}

export function flagText(flag: FlagDefinition): string {
  const sentences = [flag.description];
  if (flag.isRepeatable) sentences.push("May be repeated.");
  if (flag.default) sentences.push(`Default: ${flag.default}.`);
  return sentences.join(" ");
}

function section(heading: string, lines: string[], colours: Colours): string {
  return [colours.bold(heading), ...lines.map((line) => `  ${line}`)].join("\n");
}

/** Puts each label in a first column, and wraps its text in a second. */
function columns(rows: HelpRow[], colours: Colours): string[] {
  const labelWidth = Math.max(...rows.map(([label]) => label.length)) + 2;
  return rows.flatMap(([label, text]) => {
    const [first, ...others] = wrap(text, LINE_WIDTH - labelWidth - 2);
    const padding = " ".repeat(labelWidth - label.length);
    return [colours.cyan(label) + padding + first, ...others.map((line) => " ".repeat(labelWidth) + line)];
  });
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}
