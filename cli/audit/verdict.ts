// What an audit has found, as plain data. report.ts puts it into words.
import type { Warning } from "../../core/index.ts";
import type { FixResult } from "./fix.ts";
import type { JudgedSite } from "./judged-sites.ts";

export type AuditVerdict =
  // Every removable site was off in a passing run, and the tests pass on a real release build.
  | { kind: "safe" }
  | { kind: "nothing-removed" }
  // The tests pass on a real release build, but they never ran a check that it removes.
  | { kind: "no-removable-site-ran" }
  // `--fix` has kept every needed site, and the tests now pass on a real release build.
  | { kind: "fixed" }
  // `--fix` has kept every needed site, but the tests run built files that the command does not build again.
  | { kind: "fixed-but-not-rebuilt" }
  | { kind: "needs-sites"; unfixedCount: number }
  | { kind: "needs-debug-code" }
  // The tests fail on a real release build, and no removed site explains that.
  | { kind: "release-build-fails"; output: string };

export interface AuditResult {
  verdict: AuditVerdict;
  sites: JudgedSite[];
  /** The warnings about asserts that a release build cannot follow. */
  warnings: Warning[];
  /** What `--fix` did, by the key of each needed site. Absent without `--fix`. */
  fixResults?: Map<string, FixResult>;
}

const NOT_SAFE: AuditVerdict["kind"][] = ["needs-sites", "needs-debug-code", "release-build-fails"];

export const exitCodeOf = ({ kind }: AuditVerdict): number => (NOT_SAFE.includes(kind) ? 1 : 0);
