// Runs the test command once, with a time limit, and collects its output.
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import type { Problem } from "../../core/index.ts";
import { isWindows } from "../launch/environment.ts";
import { startCommand, type CommandToStart } from "../launch/start-command.ts";
import { stopCommand, stopLeftoverProcesses } from "./stop.ts";

export interface CommandResult {
  /** `"hangs"` means that the command was stopped at the time limit. */
  outcome: "passes" | "fails" | "hangs";
  /** The end of what the command printed. */
  output: string;
  milliseconds: number;
  warnings: Problem[];
}

export const hasPassed = ({ outcome }: CommandResult): boolean => outcome === "passes";

interface CommandLimits {
  /** In milliseconds. */
  timeLimit: number | undefined;
  interruption: AbortSignal;
}

const MAX_OUTPUT_LENGTH = 500_000;

/** Runs the command until it ends, reaches its time limit or is interrupted. None of its processes is left running. */
export async function runCommand(
  command: CommandToStart,
  launchFolder: string,
  limits: CommandLimits,
): Promise<CommandResult> {
  limits.interruption.throwIfAborted();
  const startTime = performance.now();
  // Without standard input, a test runner does not go into watch mode. `detached` gives the command a process group of
  // its own, so that everything it starts can be stopped.
  const child = await startCommand(command, { detached: !isWindows, stdio: ["ignore", "pipe", "pipe"] });

  let output = "";
  const streams = [child.stdout!, child.stderr!];
  for (const stream of streams) {
    stream.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-MAX_OUTPUT_LENGTH)));
  }
  const started = { child, closed: once(child, "close"), launchFolder };

  const outcome = await waitForOutcome(child, limits);
  const milliseconds = performance.now() - startTime;

  let warnings: Problem[] = [];
  if (outcome === "hangs") warnings = await stopCommand(started);
  else await stopLeftoverProcesses(started);
  for (const stream of streams) stream.destroy();
  limits.interruption.throwIfAborted();
  return { outcome, output, milliseconds, warnings };
}

/** An interruption also gives `"hangs"`, because the command then has to be stopped in the same way. */
function waitForOutcome(
  child: ChildProcess,
  { timeLimit, interruption }: CommandLimits,
): Promise<CommandResult["outcome"]> {
  return new Promise((resolve) => {
    const giveUp = (): void => finish("hangs");
    const timer = timeLimit === undefined ? undefined : setTimeout(giveUp, timeLimit);
    function finish(outcome: CommandResult["outcome"]): void {
      clearTimeout(timer);
      interruption.removeEventListener("abort", giveUp);
      resolve(outcome);
    }
    interruption.addEventListener("abort", giveUp);
    child.on("exit", (exitCode) => finish(exitCode === 0 ? "passes" : "fails"));
    if (interruption.aborted) giveUp();
  });
}
