// What the hooks in one process know about the launch that they belong to.
import { currentLaunch, type Launch } from "../../../config/launch.ts";
import { auditLog, type AuditLog } from "../../../runtime/audit/log.ts";

/** Absent if the process has inherited NODE_OPTIONS but none of our other variables. */
export const launch: Launch | undefined = currentLaunch();

export const launchFolder: string = launch?.folder ?? "";

/** The script that attaches an observer, if the launch makes a release build that has observed checks. */
export const observerScript: string | undefined =
  launch?.build.mode === "release" ? launch.build.observerScript : undefined;

const auditFolder = process.env.ASSERTSITE_AUDIT;

/** Only an audit has a log. It is opened now, before any test can replace the file system. */
const log: AuditLog | undefined = auditFolder ? auditLog(auditFolder) : undefined;

const recordedPaths = new Set<string>();

/** Records that a file of the project was loaded. The audit reads these files to tell which of them are built output. */
export function recordLoadedFile(path: string): void {
  if (!log || recordedPaths.has(path) || /[\\/]node_modules[\\/]/.test(path)) return;
  recordedPaths.add(path);
  log.write(["loaded", path]);
}
