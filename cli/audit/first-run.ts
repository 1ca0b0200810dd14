// The run with every check on, and what it may show to be wrong before any site is judged.
import { isFile } from "../../config/folders.ts";
import type { AuditedSite } from "../../core/queries/audit.ts";
import type { Settings } from "../../core/index.ts";
import { readFiles } from "./project.ts";
import type { Run, Runner } from "./runner.ts";
import { Inconclusive, type Trials } from "./trials.ts";
import { some } from "./words.ts";

const GUARD_ADVICE =
  "UnexpectedFailure comes from the guard (assertsite/mocha, /jest, /vitest or /node-test), which fails a test " +
  "that makes an assert fail, even if it expects the throw. Take the guard out of the runner's set-up for the audit, " +
  "or allow() those failures: see docs/testing.md.";

const HOOKS_ADVICE =
  "It passes without the audit, so either a test is flaky, or a test or the runner does not work with the audit's hooks. " +
  "Leave that test out of the command. docs/audit.md lists the runners that work.";

export interface FirstRun extends Run {
  /** Paths of the scripts that ran in processes without our hooks. */
  unhooked: string[];
}

/** Runs the command with every check on. */
export async function runFirst(trials: Trials, runner: Runner): Promise<FirstRun> {
  const { result: first, unhookedScripts: unhooked } = await runner.detectUnhooked(() => trials.run("everything"));
  if (first.result === "passes") return { ...first, unhooked };

  let advice = GUARD_ADVICE;
  if (!first.output.includes("UnexpectedFailure"))
    advice = (await runner.runPlain()).result === "passes" ? HOOKS_ADVICE : "Make it pass first.";
  throw new Inconclusive(
    `the command fails with every check on, so it cannot show what a release build changes. ${advice}`,
    first.output,
  );
}

/** In such a process every check stays on, so its tests pass whatever they need. */
export function refuseUnhooked({ unhooked }: FirstRun, listed: AuditedSite[], settings: Settings): void {
  const paths = new Set(unhooked.map((path) => path.replaceAll("\\", "/")));
  // Built output is not among the listed files.
  const covered = unhooked.filter((path) => settings.covers(settings.nameOf(path)) && isFile(path));
  const sites = [
    ...listed.filter(({ path }) => paths.has(path)),
    ...readFiles(covered, settings).flatMap((source) => source.sites),
  ];
  const files = sites.filter(({ isRemoved }) => isRemoved).map((site) => site.listed.file);
  if (files.length === 0) return;
  throw new Inconclusive(
    `a process loaded ${some([...new Set(files)])} without the audit's hook, so its sites cannot be switched off. ` +
      "A script has replaced NODE_OPTIONS. Let it add to that variable, or give its flags to node itself.",
  );
}
