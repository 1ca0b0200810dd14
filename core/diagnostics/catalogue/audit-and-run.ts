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
    noneInSources: (checksNonNull: boolean) =>
      "no assertions were instrumented, because the sources have none. " +
      "Name your own assert functions with --adopt, or let `assertsite init` find them." +
      (checksNonNull ? "" : " In TypeScript, --non-null checks each non-null assertion."),
  },
);

// The audit's errors. Each of them means that there is no verdict. A parameter named `files` is a short list of names.

export const auditNoChecks = defineDiagnostic(
  {
    code: "audit-no-checks",
    severity: "error",
    summary: "The audit found no checks outside the tests, or the tests ran none of them.",
    fixes: [
      "List your own assert functions in the `adopt` option, or let `assertsite init` find them.",
      "Run the tests under Node, on the sources or on a build that the command itself makes.",
    ],
  },
  {
    inSources: () =>
      "a release build removes nothing, because the sources have no checks outside the tests. " +
      'If you use assert functions from other modules, list them in the "adopt" option, or let `assertsite init` find them.',
    ran: () =>
      "the tests ran none of the checks that the audit judges, which are those outside test files, other than x!. " +
      "The tests have to reach those checks, and have to run under Node, on the sources or on a build that the " +
      "command itself makes. Their result must not come from a task runner's cache.",
  },
);

const FAILS_WITH_CHECKS_ON = "the command fails with every check on, so it cannot show what a release build changes.";

export const auditTestsFail = defineDiagnostic(
  {
    code: "audit-tests-fail",
    severity: "error",
    summary: "The test command fails even with every check on.",
    fixes: [
      "Make the tests pass first.",
      "Take the test guard out of the runner's set-up for the audit.",
      "Leave a test that fails only under the audit out of the command.",
    ],
  },
  {
    always: () =>
      `${FAILS_WITH_CHECKS_ON} Make it pass first. If the tests run the output of an earlier release build, ` +
      "its checks are already gone, so let the command make the build.",
    becauseOfGuard: () =>
      `${FAILS_WITH_CHECKS_ON} UnexpectedFailure comes from the guard (assertsite/mocha, /jest, /vitest or ` +
      "/node-test), which fails a test that makes an assert fail, even if the test expects the error. " +
      "Take the guard out of the runner's set-up for the audit, or allow() those failures.",
    onlyWithHooks: () =>
      `${FAILS_WITH_CHECKS_ON} It passes without the audit, so either a test is flaky, or a test or the runner does ` +
      "not work with the audit's hooks. Leave that test out of the command. docs/run.md lists the runners that work.",
  },
);

const UNSTABLE = "the command gives different results from run to run";
const CLEAR_LEFTOVERS = "Remove that, and have the tests or the command clear it before they start.";

export const auditUnstableTests = defineDiagnostic(
  {
    code: "audit-unstable-tests",
    severity: "error",
    summary: "The test command gave different results in two runs with the same checks on.",
    fixes: [
      "Fix the flaky test, or leave it out of the command.",
      "Have the tests clear their files before they start, because a test that fails may skip its clean-up.",
      "Turn off whatever skips tests that have passed, such as a task runner's cache.",
    ],
  },
  // `conditions` is the title of the run, such as "with every check on".
  {
    flaky: (conditions: string) =>
      `${UNSTABLE}: ${conditions}, it both passed and failed. Fix the flaky test, or leave it out of the command.`,
    knownLeftovers: (conditions: string, files: string) =>
      `${UNSTABLE}: ${conditions}, it both passed and failed. An earlier run left ${files} behind. ${CLEAR_LEFTOVERS}`,
    probableLeftovers: (conditions: string, files: string | undefined) =>
      `${UNSTABLE}: ${conditions}, it passed at first, and now fails each time. ` +
      "An earlier run has probably left something behind. " +
      `${files ? `These are new: ${files}.` : "It may be a temporary file or a database."} ${CLEAR_LEFTOVERS}`,
    skippedTests: (files: string) =>
      `${UNSTABLE}: the checks in ${files} ran only the first time. ` +
      "Turn off whatever skips tests that have passed, such as a task runner's cache.",
  },
);

export const auditCannotSwitch = defineDiagnostic(
  {
    code: "audit-cannot-switch",
    severity: "error",
    summary: "The tests ran code that the audit did not build, so the audit could not remove its checks.",
    fixes: [
      "Let the audited command make the build, each time that it runs.",
      "Let scripts add to `NODE_OPTIONS` instead of replacing it.",
    ],
  },
  {
    earlierBuild: (files: string) =>
      `the tests ran an earlier build, whose checks cannot be switched off: ${files}. Let the command make the build. ` +
      'For example, add the script "check": "npm run build && npm test", and audit npm run check.',
    checksAlwaysOn: (files: string) =>
      `the tests ran built files whose checks cannot be switched off: ${files}. ` +
      "Build them with one of assertsite's plugins and with source maps, and let the command make the build. " +
      'For example, add the script "check": "npm run build && npm test", and audit npm run check.',
    buildNotRepeated: (files: string) =>
      `the command did not build ${files} again, so the tests could not be run on a real release build. ` +
      "Make the command build each time, even if no source file has changed.",
    keepCommentsLost: (files: string) =>
      `the compiler dropped the keep comments from ${files}, so the tests could not be run on a real release build. ` +
      "Build those files with one of assertsite's plugins, or let the compiler keep comments.",
    processWithoutHooks: (files: string) =>
      `a process loaded ${files} without the audit's hook, so those checks cannot be switched off. ` +
      "A script has replaced NODE_OPTIONS. Let the script add to that variable, or pass its flags to node directly.",
  },
);

export const auditCheckNeedsDebug = defineDiagnostic(
  {
    code: "audit-check-needs-debug",
    severity: "error",
    summary: "A removable check depends on code that another file runs only when `DEBUG` is true.",
    example: "// a.js\nif (DEBUG) history.push(job);\n// b.js\nassert(history.includes(job));",
    fixes: [
      "If the check belongs to the program, put it inside `if (DEBUG)`.",
      "If the check belongs to a test, move the code that it depends on out of its `DEBUG` condition.",
    ],
  },
  {
    inOtherFile: (places: string | undefined) =>
      `a check${places ? ` (${places})` : ""} depends on code that another file runs only when DEBUG is true, and the ` +
      "audit cannot tell whether that check belongs to a test. If it does, the tests need that code, so move the code " +
      "out of its condition. If the check belongs to the program, put the check inside if (DEBUG).",
  },
);

export const auditInterrupted = defineDiagnostic(
  {
    code: "audit-interrupted",
    severity: "error",
    summary: "A signal, such as Ctrl-C, stopped the audit.",
    fixes: ["Run the audit again."],
  },
  { bySignal: () => "the audit was interrupted, so there is no verdict." },
);

export const auditLeftovers = defineDiagnostic(
  {
    code: "audit-leftovers",
    severity: "warning",
    summary: "The audited command has left built files or running programs behind.",
    fixes: ["Build again before you ship.", "On Windows, stop the programs in the Task Manager."],
  },
  {
    build: (mode: "debug" | "release", files: string) =>
      `the command has left a ${mode} build in ${files}. Build again before you use it.`,
    programs: (reason: string) =>
      `taskkill failed (${reason}), so the command may have left programs running. Look for them in the Task Manager.`,
  },
);
