// The JSON format that `list --json` and `audit --json` write, and that `explain --list` reads.
import { readText } from "../config/read-text.ts";
import { badSavedList } from "../core/diagnostics/catalogue/commands.ts";
import { InputError, type ListedSite } from "../core/index.ts";

/** Users keep these files for as long as their logs, so every earlier version must stay readable. */
const FORMAT_VERSION = 1;

export function writeList(sites: ListedSite[]): string {
  return JSON.stringify({ version: FORMAT_VERSION, sites }, null, 2);
}

export function readList(path: string): ListedSite[] {
  const { version, sites } = readJson(path);
  if (typeof version === "number" && version > FORMAT_VERSION) {
    throw new InputError(badSavedList.tooNew(path, version, FORMAT_VERSION));
  }
  if (version !== FORMAT_VERSION || !Array.isArray(sites)) throw new InputError(badSavedList.missingField(path));
  const badIndex = sites.findIndex((site) => !isValidSite(site));
  if (badIndex !== -1) throw new InputError(badSavedList.badSite(path, badIndex));
  return sites;
}

function readJson(path: string): { version?: unknown; sites?: ListedSite[] } {
  const text = readText(path);
  try {
    return (JSON.parse(text) ?? {}) as object;
  } catch (error) {
    throw new InputError(badSavedList.notJson(path, (error as Error).message));
  }
}

/** Checks the fields that `explain` prints. */
function isValidSite(site: Partial<ListedSite> | null): boolean {
  if (!site) return false;
  const texts = [site.id, site.file, site.expression, site.function ?? "", site.message ?? ""];
  return texts.every((text) => typeof text === "string") && [site.line, site.column].every(Number.isInteger);
}
