// Runs a command with this process's terminal and signals, as if the user had started it directly.
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { isWindows } from "./environment.ts";
import { startCommand, type CommandToStart } from "./start-command.ts";

export type CommandExit = { kind: "exited"; exitCode: number } | { kind: "killed"; signal: NodeJS.Signals };

const KEYBOARD_SIGNALS: NodeJS.Signals[] = ["SIGINT", isWindows ? "SIGBREAK" : "SIGQUIT"];
const FORWARDED_SIGNALS: NodeJS.Signals[] = [...KEYBOARD_SIGNALS, "SIGTERM", "SIGHUP", "SIGUSR2"];

/** Waits until the command has ended. A signal that arrives in the meantime is forwarded, and does not end the wait. */
export async function runInTerminal(command: CommandToStart): Promise<CommandExit> {
  const hasTerminal = isWindows || [0, 1, 2].some(isatty);
  let child: ChildProcess | undefined;
  function forward(signal: NodeJS.Signals): void {
    // The terminal has sent Ctrl-C to the command as well. Many programs skip their clean-up if they get it twice.
    if (hasTerminal && KEYBOARD_SIGNALS.includes(signal)) return;
    child?.kill(isWindows ? undefined : signal);
  }

  for (const signal of FORWARDED_SIGNALS) process.on(signal, forward);
  try {
    child = await startCommand(command, { stdio: "inherit", windowsHide: false });
    const [exitCode, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
    return exitCode === null ? { kind: "killed", signal } : { kind: "exited", exitCode };
  } finally {
    for (const signal of FORWARDED_SIGNALS) process.off(signal, forward);
  }
}

/** Ends this process with the signal that killed the command, or else returns the exit code to end it with. */
export function exitLike(exit: CommandExit): number {
  if (exit.kind === "exited") return exit.exitCode;
  // After Ctrl-C, a shell stops its script only if the command was killed by the signal. An exit code is not enough.
  if (!isWindows && FORWARDED_SIGNALS.includes(exit.signal)) process.kill(process.pid, exit.signal);
  return 128 + constants.signals[exit.signal];
}
