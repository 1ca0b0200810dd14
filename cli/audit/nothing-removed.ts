// Recognises a project from which a release build removes nothing, so that the audit does not run its tests in vain.
import { basename, dirname, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { CONFIG_FILE } from "../../config/index.ts";
import { packagesFrom } from "../../config/installed-packages.ts";
import { readText } from "../../config/read-text.ts";
import { auditNoChecks } from "../../core/diagnostics/catalogue/audit-and-run.ts";
import type { Settings } from "../../core/index.ts";
import type { AuditedFile, AuditedSite } from "../../core/queries/audit.ts";
import { isDependency } from "../../core/settings/dependencies.ts";
import { SCRIPT_EXTENSIONS } from "../../core/settings/file-types.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import { isTestFile } from "../../runtime/test-file.ts";
import { listText } from "../../text/transform.ts";
import type { LaunchedProject } from "../launch/index.ts";
import { sourcesOf } from "../sources.ts";
import { NoVerdictError } from "./no-verdict.ts";
import { readSource, type AuditedSource } from "./sources.ts";

/** Whether a release build removes a check, a message or `DEBUG` code. */
export function losesCodeInRelease({ sites, readsDebug }: Pick<AuditedFile, "sites" | "readsDebug">): boolean {
  return readsDebug || sites.some(({ isRemoved, dropsMessage }) => isRemoved || dropsMessage);
}

/** Whether the site is an expectation of a test, such as `assert.equal(total, 3)` in cart.test.js. */
export const isTestExpectation = (site: AuditedSite): boolean => !site.isRemoved && isTestFile(site.listed.file);

/** Returns all the sources if they show that a release build removes nothing. Otherwise the tests have to be run. */
export function sourcesIfNothingIsRemoved({ settings, config }: LaunchedProject): AuditedSource[] | undefined {
  const sources: AuditedSource[] = [];
  for (const { path } of sourcesOf(settings, config.outDir)) {
    const source = attempt(() => readSource(path, settings));
    if (!source || losesCodeInRelease(source)) return undefined;
    sources.push(source);
  }
  return mayRemoveMore(settings) ? undefined : sources;
}

/** Matches `assertsite/vite`, and every other entry point except those that cannot be given options. */
const INTEGRATION_WITH_OPTIONS =
  /(?<![\w/-])assertsite\/(?!(register|internal|testing|chai|mocha|vitest|jest|node-test|eslint|package\.json)\b)\w/;

/** A quoted path into a parent folder, as in an import or in the `paths` of a tsconfig. */
const PATH_TO_PARENT = /["'`]((?:\.\/)?\.\.(?:\/[^"'`\n]*)?)["'`]/g;

/**
 * Whether a release build may remove more than the sources under the root show. Only running the tests can reveal that.
 *
 * - The project may have options that `settings` does not include: those of a plugin in a Vite or Babel configuration,
 *   or those of a workspace's own config file.
 * - It may load code from outside the root, such as another package of a monorepo. That code loses its checks too.
 */
function mayRemoveMore({ root, configFiles, nameOf }: Settings): boolean {
  const patterns = [`**/*.{${SCRIPT_EXTENSIONS.join(",")},vue,svelte,astro,json,yaml,yml,toml}`, "**/.*rc"];
  const ignore = ["**/node_modules/**", "**/.git/**"];
  const alreadyRead = new Set(configFiles.map((path) => nameOf(path)));
  const isOutsideRoot = (path: string): boolean => /^\.\.(\/|$)/.test(nameOf(path)) && !isDependency(nameOf(path));

  const hasLinkedPackage = [...packagesFrom(root)].some(([name, path]) => name !== "assertsite" && isOutsideRoot(path));
  if (hasLinkedPackage) return true;

  return globSync(patterns, { cwd: root, ignore, dot: true, absolute: true }).some((path) => {
    const text = attempt(() => readText(path)) ?? "";
    const parentPaths = Array.from(text.matchAll(PATH_TO_PARENT), ([, target]) => resolve(dirname(path), target!));
    if (parentPaths.some(isOutsideRoot)) return true;
    return !alreadyRead.has(nameOf(path)) && (basename(path) === CONFIG_FILE || INTEGRATION_WITH_OPTIONS.test(text));
  });
}

/** A project with no checks at all has probably not adopted its assert functions, so it gets an error and not exit 0. */
export function refuseProjectWithoutChecks(sources: AuditedSource[]): void {
  const hasChecks = ({ sites }: AuditedSource): boolean => !sites.every(isTestExpectation);
  const hasNonNullChecks = ({ path, settings }: AuditedSource): boolean =>
    listText(path, readText(path), settings).some(({ kind }) => kind === "x!");
  if (!sources.some(hasChecks) && !sources.some(hasNonNullChecks)) throw new NoVerdictError(auditNoChecks.inSources());
}
