// The warnings and errors of `assertsite run` and `assertsite audit`.
import { defineDiagnostic } from "../define.ts";

export const commandNotStarted = defineDiagnostic(
  {
    code: "command-not-started",
    severity: "error",
    summary: "The command that was given to `run` or `audit` cannot be started.",
    example: 'assertsite run -- "npm test"',
    fixes: ["Check the program's name and path.", "Do not put quotes around the whole command."],
  },
  {
    because(program: string, errorCode: string | undefined) {
      const advice = /\s/.test(program)
        ? "Write the command without quotes, as in: -- npm test"
        : "Check its name and path.";
      return `the command ${JSON.stringify(program)} cannot be started (${errorCode}). ${advice}`;
    },
  },
);

export const runInReleaseMode = defineDiagnostic(
  {
    code: "run-in-release-mode",
    severity: "error",
    summary: "`run` was asked for a release build, but it only makes debug builds.",
    example: "assertsite run --mode release -- npm test",
    fixes: ["Leave out `--mode`.", "Use `assertsite audit` to test a release build."],
  },
  {
    flag: () => "run always makes a debug build. Leave out --mode, or use `assertsite audit` to test a release build.",
  },
);

export const nothingInstrumented = defineDiagnostic(
  {
    code: "nothing-instrumented",
    severity: "warning",
    summary: "The command that `run` started did not load or build any file that has assertions.",
    fixes: [
      "Make the command run the sources under Node, or build them with one of assertsite's plugins.",
      "Name your own assert functions with `--adopt`, or let `assertsite init` find them.",
    ],
  },
  {
    notLoaded: (file: string) =>
      `no assertions were instrumented: the command never loaded ${file}, or any other file that has assertions. ` +
      "The command has to run the sources under Node, or build them with one of assertsite's plugins.",
    noneInSources: () =>
      "no assertions were instrumented, because the sources have none. " +
      "Name your own assert functions with --adopt, or let `assertsite init` find them. " +
      'In TypeScript, --adopt "x!" checks each non-null assertion.',
  },
);
