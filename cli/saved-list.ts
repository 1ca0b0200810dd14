import { InputError, type ListedSite } from "../core/index.ts";
import { readText } from "../config/read-text.ts";

/** Users keep these files for as long as their logs. Every earlier version has to stay readable. */
const VERSION = 1;

export const writeList = (sites: ListedSite[]): string => JSON.stringify({ version: VERSION, sites }, null, 2);

function isSite(site: Partial<ListedSite> | null): boolean {
  const texts = [site?.id, site?.file, site?.expression, site?.function ?? "", site?.message ?? ""];
  return (
    texts.every((text) => typeof text === "string") && Number.isInteger(site?.line) && Number.isInteger(site?.column)
  );
}

function refuse(path: string, cause: string): never {
  throw new InputError(`${path} is not a saved list: ${cause}. Make one with assertsite list --json.`);
}

function readJson(path: string): { version?: unknown; sites?: ListedSite[] } {
  const text = readText(path);
  try {
    return Object(JSON.parse(text)) as object;
  } catch (error) {
    refuse(path, (error as Error).message);
  }
}

export function readList(path: string): ListedSite[] {
  const { version, sites } = readJson(path);
  if (typeof version === "number" && version > VERSION) {
    throw new InputError(
      `${path} has format version ${version}, and this assertsite reads up to ${VERSION}. Upgrade it.`,
    );
  }
  if (version !== VERSION || !Array.isArray(sites)) refuse(path, 'it lacks "version" or "sites"');
  const broken = sites.findIndex((site) => !isSite(site));
  if (broken !== -1) refuse(path, `sites[${broken}] lacks a field, or has one of the wrong type`);
  return sites;
}
