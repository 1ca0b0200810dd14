// How an entry in the table of commands is written. The table itself is in `commands.ts`.
import type { Flags } from "./flags.ts";

export interface FlagDefinition {
  /** Without the dashes. It is also the flag's key in `Flags.values`. */
  name: string;
  /** A one-letter alias, without the dash. */
  short?: string;
  /** How the help shows the flag's value, such as `"<glob>"`. A flag without this takes no value. */
  value?: string;
  /** Whether the flag may be given more than once. Its values then arrive as an array. */
  isRepeatable?: boolean;
  description: string;
  /** What applies without the flag, in words. */
  default?: string;
}

/**
 * What a command accepts beside its flags. These arguments reach it as `Flags.rest`.
 *
 * - `none`: nothing.
 * - `operands`: paths, ids or names, which may be mixed with the flags.
 * - `command`: a command to start. It begins after `--`, or at the first argument that belongs to no flag.
 * - `forwarded`: anything, including unknown flags, because the command passes them on to another tool.
 */
export type ArgumentKind = "none" | "operands" | "command" | "forwarded";

export interface CommandDefinition {
  name: string;
  /** One line, for the list of commands. */
  summary: string;
  /** Each way to call the command, without `assertsite <name>`. */
  usage: string[];
  description: string;
  accepts: ArgumentKind;
  flags: FlagDefinition[];
  /** Flags that have no effect on this command, and cause a warning. Earlier releases accepted them, so they must not fail. */
  ignoredFlags?: { flags: FlagDefinition[]; because: string }[];
  /** A flag with which some of the command's other flags have no effect, and cause the same warning. */
  overridingFlag?: { name: string; overrides: FlagDefinition[]; because: string };
  /**
   * Whether the tool that gets the forwarded arguments has its own meaning for `-v`, which otherwise prints
   * assertsite's version.
   */
  forwardsShortV?(args: string[]): boolean;
  examples: { command: string; description: string }[];
  exitCodes: { code: number | "other"; meaning: string }[];
  /** Returns the exit code. If it throws, the exit code is 2. */
  execute(flags: Flags): number | Promise<number>;
}
