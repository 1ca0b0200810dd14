// Prints a line on standard error for each run of the test command:
//
//   Run 7, with 14 sites on: fails (1.2 s)
//
// In a terminal, the line says how much work is left for as long as the run lasts:
//
//   Run 8, with 13 sites on: 12 sites still in question
import { coloursFor } from "../colour.ts";
import type { CommandResult } from "./command.ts";
import { count, seconds } from "../words.ts";

/** Moves to the start of the line, and erases the line. */
const ERASE_LINE = "\r\x1b[2K";

export class AuditProgress {
  runCount = 0;
  /** How many sites the current step has not yet decided. It is unknown until the first run has ended. */
  sitesInQuestion: number | undefined;

  /** Shows that a run has started, and returns the function that shows how it ended. */
  startRun(title: string): (result: CommandResult | undefined) => void {
    const { stderr } = process;
    const colours = coloursFor(stderr);
    const label = `Run ${++this.runCount}, ${title}: `;
    if (stderr.isTTY) {
      const { sitesInQuestion } = this;
      const status = sitesInQuestion ? `${count(sitesInQuestion, "site")} still in question` : "running";
      // A line that has wrapped could not be erased.
      stderr.write((label + status).slice(0, stderr.columns ? stderr.columns - 1 : undefined));
    } else {
      stderr.write(label);
    }

    return (result) => {
      const ending = result ? `${result.outcome} ${colours.dim(`(${seconds(result.milliseconds)})`)}` : "stopped";
      stderr.write(`${stderr.isTTY ? ERASE_LINE + label : ""}${ending}\n`);
    };
  }
}
