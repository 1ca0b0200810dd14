// Reads the command line according to the table of commands, and explains what is wrong with a bad one.
import { parseArgs, type ParseArgsConfig } from "node:util";
import { badArgument, ignoredFlag, unknownCommand, unknownFlag } from "../core/diagnostics/catalogue/commands.ts";
import type { DiagnosticMessage } from "../core/diagnostics/define.ts";
import { InputError, suggest } from "../core/index.ts";
import type { CommandDefinition, FlagDefinition } from "./command-definition.ts";
import type { Flags } from "./flags.ts";

/** What the command line asks for. */
export type CommandLineRequest =
  | { kind: "help"; command?: CommandDefinition }
  | { kind: "version" }
  | { kind: "no-command" }
  | { kind: "execute"; command: CommandDefinition; flags: Flags; warnings: DiagnosticMessage[] };

/** `args` are the arguments after `assertsite`. Throws an `InputError` if they are wrong. */
export function parseCommandLine(args: string[], commands: CommandDefinition[]): CommandLineRequest {
  const [name, ...commandArgs] = args;
  if (name === undefined) return { kind: "no-command" };

  const known = commands.find((command) => command.name === name);
  // In `assertsite run node --help`, the flag belongs to node.
  const ownArgs = known?.accepts === "command" ? splitAtCommand(commandArgs, known).ownArgs : args;
  if (ownArgs.includes("--help") || ownArgs.includes("-h")) return { kind: "help", command: known };
  if (ownArgs.includes("--version") || (ownArgs.includes("-v") && !known?.forwardsShortV?.(commandArgs))) {
    return { kind: "version" };
  }

  const command = findCommand(name, commands);
  const flags = parseArguments(commandArgs, command, commands);
  return { kind: "execute", command, flags, warnings: ignoredFlagWarnings(flags, command) };
}

export function findCommand(name: string, commands: CommandDefinition[]): CommandDefinition {
  const command = commands.find((candidate) => candidate.name === name);
  if (command) return command;
  if (name.startsWith("-")) throw new InputError(unknownCommand.flagFirst(name));
  const names = commands.map((candidate) => candidate.name);
  throw new InputError(unknownCommand.named(name, suggest(name, names), names));
}

function parseArguments(args: string[], command: CommandDefinition, commands: CommandDefinition[]): Flags {
  if (command.accepts === "forwarded") return takeKnownFlags(args, command);

  const { ownArgs, userCommand } =
    command.accepts === "command" ? splitAtCommand(args, command) : { ownArgs: args, userCommand: [] };
  const flags = takeKnownFlags(ownArgs, command);
  // A single dash is not a flag: it means standard input.
  const unknown = flags.rest.find((arg) => arg.startsWith("-") && arg !== "-");
  if (unknown) throw new InputError(describeUnknownFlag(unknown, command, commands));

  if (command.accepts === "command") {
    if (!userCommand[0]) throw new InputError(badArgument.missingCommand(command.name));
    return { values: flags.values, rest: userCommand };
  }
  if (command.accepts === "none" && flags.rest[0] !== undefined) {
    throw new InputError(badArgument.unexpected(command.name, flags.rest[0]));
  }
  return flags;
}

/** Splits `--fix -- npm test`, or `--fix npm test`, into `--fix` and `npm test`. */
function splitAtCommand(args: string[], command: CommandDefinition): { ownArgs: string[]; userCommand: string[] } {
  const boundary = tokenize(args, command).tokens.find((token) => token.kind !== "option");
  if (!boundary) return { ownArgs: args, userCommand: [] };
  const start = boundary.kind === "option-terminator" ? boundary.index + 1 : boundary.index;
  return { ownArgs: args.slice(0, boundary.index), userCommand: args.slice(start) };
}

/** Takes the command's flags out of `args`. Everything else stays in `rest`, exactly as it was written. */
function takeKnownFlags(args: string[], command: CommandDefinition): Flags {
  const { values, tokens } = tokenize(args, command);
  const flags: Flags["values"] = {};
  const takenIndexes = new Set<number>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const flag = acceptedFlagsOf(command).find(({ name }) => name === token.name);
    if (!flag) continue;
    // In `--root --json`, Node takes `--json` for the value.
    const hasValue = token.value !== undefined && (token.inlineValue || !token.value.startsWith("-"));
    if (flag.value && !hasValue) throw new InputError(badArgument.missingValue(token.rawName, flag.value));
    if (!flag.value && hasValue) throw new InputError(badArgument.unexpectedValue(token.rawName));
    flags[flag.name] = values[flag.name];
    takenIndexes.add(token.index);
    if (hasValue && !token.inlineValue) takenIndexes.add(token.index + 1);
  }
  return { values: flags, rest: args.filter((_, index) => !takenIndexes.has(index)) };
}

function tokenize(args: string[], command: CommandDefinition) {
  const options: ParseArgsConfig["options"] = {};
  for (const { name, short, value, isRepeatable = false } of acceptedFlagsOf(command)) {
    options[name] = { type: value ? "string" : "boolean", multiple: isRepeatable, ...(short && { short }) };
  }
  return parseArgs({ args, options, strict: false, tokens: true });
}

function acceptedFlagsOf({ flags, ignoredFlags = [] }: CommandDefinition): FlagDefinition[] {
  return [...flags, ...ignoredFlags.flatMap((group) => group.flags)];
}

function describeUnknownFlag(
  written: string,
  command: CommandDefinition,
  commands: CommandDefinition[],
): DiagnosticMessage {
  const name = written.replace(/^-+|=.*/gs, "");
  const ownNames = command.flags.map((flag) => flag.name);
  const owners = commands
    .filter(({ flags }) => flags.some((flag) => flag.name === name || flag.short === name))
    .map((owner) => owner.name);
  if (owners.length > 0 && !owners.includes(command.name)) {
    return unknownFlag.ofOtherCommands(written, command.name, owners);
  }
  return unknownFlag.named(written, command.name, suggest(name, ownNames));
}

function ignoredFlagWarnings({ values }: Flags, command: CommandDefinition): DiagnosticMessage[] {
  const { ignoredFlags = [], overridingFlag } = command;
  const overridden =
    overridingFlag && overridingFlag.name in values
      ? [{ flags: overridingFlag.overrides, because: overridingFlag.because }]
      : [];
  return [...ignoredFlags, ...overridden].flatMap(({ flags, because }) =>
    flags.filter(({ name }) => name in values).map(({ name }) => ignoredFlag.byCommand(command.name, name, because)),
  );
}
