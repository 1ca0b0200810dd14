import { currentLaunch } from "../../../config/launch.ts";
import { auditLog, type AuditLog } from "../../../runtime/audit/log.ts";

/** The folder of the launch that this process belongs to. */
export const folder: string = currentLaunch()?.folder ?? "";

const audit = process.env.ASSERTSITE_AUDIT;

/** Only an audit has one. It is opened before any test can replace the file system. */
export const log: AuditLog | undefined = audit ? auditLog(audit) : undefined;

const noted = new Set<string>();

/** An audit looks into these files for sites that an earlier build has put beyond the switches. */
export function noteLoaded(path: string): void {
  if (!log || noted.has(path) || /[\\/]node_modules[\\/]/.test(path)) return;
  noted.add(path);
  log.write(["loaded", path]);
}
