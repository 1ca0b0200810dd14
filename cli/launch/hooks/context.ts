// What the hooks in one process know about the launch that they belong to.
import fs from "node:fs";
import { currentLaunch, type Launch } from "../../../config/launch.ts";
import { processLog, runFolder } from "../../../runtime/audit/log.ts";

/** Absent if the process has inherited NODE_OPTIONS but none of our other variables. */
export const launch: Launch | undefined = currentLaunch();

export const launchFolder: string = launch?.folder ?? "";

/** The script that attaches an observer, if the launch makes a release build that has observed checks. */
export const observerScript: string | undefined =
  launch?.build.mode === "release" ? launch.build.observerScript : undefined;

const auditFolder = process.env.ASSERTSITE_AUDIT;

// The log is opened now, before any test can replace the file system or the environment.
const auditLog = auditFolder ? processLog(auditFolder, fs) : undefined;
if (runFolder()) processLog(runFolder(), fs);

/** Records that a file of the project was loaded. The audit reads these files to tell which of them are built output. */
export function recordLoadedFile(path: string): void {
  if (auditLog && !/[\\/]node_modules[\\/]/.test(path)) auditLog.writeOnce(["loaded", path]);
}
