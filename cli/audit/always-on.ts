// Finds built files whose checks the audit cannot switch off, although a release build of their sources removes them.
//
// The audit's hook transforms each file as the tests load it. That works for the output of plain `tsc`, which still
// imports its assert functions. But a bundler may have copied `assert` into the bundle, where it is just another local
// function. Such checks stay on in every run, including the last one, so the tests would pass whatever they need.
import { dirname } from "node:path";
import { findUpward, isFile } from "../../config/folders.ts";
import { readManifest } from "../../config/package-maps.ts";
import { readText } from "../../config/read-text.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import type { LaunchedProject } from "../launch/index.ts";
import { UNTRANSFORMED_MARK } from "../scan/check-access.ts";
import { examineFile, sourceEvidenceOf } from "../scan/examine.ts";
import { scanSettingsFor } from "../scan/index.ts";
import { readSourceMap } from "../scan/source-map.ts";
import { ScannedSources } from "../scan/sources.ts";
import { hasSwitches } from "./built-files.ts";
import { losesCodeInRelease } from "./nothing-removed.ts";
import { readSource, type AuditedSource } from "./sources.ts";

/** A linked copy of assertsite is not under `node_modules`, so its runtime is among the loaded files. */
function isPartOfAssertsite(path: string): boolean {
  const manifest = findUpward(dirname(path), "package.json");
  return manifest !== undefined && readManifest(manifest).name === "assertsite";
}

/** Returns those of `loadedFiles` that have such checks. */
export function findBuildsWithChecksAlwaysOn(
  { flags, settings }: LaunchedProject,
  loadedFiles: string[],
  sources: AuditedSource[],
  auditFolder: string,
): string[] {
  const paths = loadedFiles.filter(
    (path) => isFile(path) && !isPartOfAssertsite(path) && !hasSwitches(path, auditFolder),
  );
  const mapped = new Set(paths.filter((path) => attempt(() => readSourceMap(path, readText(path)))));
  // Without a map, the only evidence is a copy of the built-in checks, and nothing shows that they are not called.
  const unmapped = paths.filter(
    (path) => !mapped.has(path) && UNTRANSFORMED_MARK.test(attempt(() => readText(path)) ?? ""),
  );
  if (mapped.size === 0) return unmapped;

  const scannedSources = new ScannedSources(scanSettingsFor(flags), [...mapped]);
  // The options of a plugin, which scan does not know, may keep the checks of a file.
  const unchangedNames = new Set(
    sources.filter((source) => !losesCodeInRelease(source)).map(({ path }) => settings.nameOf(path)),
  );

  /** Compares the sites that the source map shows in the file with those that the hook finds there. */
  function hasHiddenSites(path: string): boolean {
    const name = settings.nameOf(path);
    const examined = examineFile(path, name, scannedSources);
    const present = (examined ? sourceEvidenceOf(examined) : [])
      .filter(({ source }) => source.role === "included" && !unchangedNames.has(source.name))
      .flatMap((evidence) => evidence.present);
    const calls = present.filter(({ kind }) => kind !== "debug-flag");
    const hasDebugCode = calls.length < present.length;

    const seenByHook = settings.covers(name) ? attempt(() => readSource(path, settings)) : undefined;
    return calls.length > (seenByHook?.sites.length ?? 0) || (hasDebugCode && !seenByHook?.readsDebug);
  }
  return [...unmapped, ...[...mapped].filter(hasHiddenSites)];
}
