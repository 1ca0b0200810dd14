import { auditLog, type AuditLog } from "../../../runtime/audit/log.ts";

/** The folder of the audit that this process belongs to. */
export const folder: string = process.env.ASSERTSITE_AUDIT ?? "";

/** Opened before any test can replace the file system. */
export const log: AuditLog = auditLog(folder);

const noted = new Set<string>();

/** The command looks into these files for sites that an earlier build has put beyond the switches. */
export function noteLoaded(path: string): void {
  if (noted.has(path) || /[\\/]node_modules[\\/]/.test(path)) return;
  noted.add(path);
  log.write(["loaded", path]);
}
