// A test whose checks are off passes whatever the code does. So the audit has to tell what checks from what is checked.
import { join, relative, resolve } from "node:path";
import { findScript, isInside } from "../../config/folders.ts";
import type { AuditedSite } from "../../core/queries/audit.ts";
import type { Settings } from "../../core/index.ts";
import { isTestFile } from "../../runtime/test-file.ts";
import { entriesOf, packageAround, readImports } from "./import-graph.ts";
import type { RunLog } from "./run-log.ts";
import { createTracer } from "./tracer.ts";

/**
 * - `"product"` is judged first, while all else stays on.
 * - `"unsure …"` may be either. Those of one name are judged together, while the others stay on.
 * - `"test"` is judged last.
 * - `"helper"` always stays on.
 */
export type Role = "product" | `unsure ${string}` | "test" | "helper";

/** Names that runners take for tests, beyond those that a release build does. */
const TEST_NAME = /(^|\/)((specs?|e2e)\/|(tests?|test-[^/]*|[^/]*[-_](test|spec))\.\w+$)/;

const PRODUCT_FOLDER = /(^|[\\/])(src|lib|dist)[\\/]/;

const hasTestName = (file: string): boolean => isTestFile(file) || TEST_NAME.test(file);

/** The roles of the files that are not the product's, or may not be, by name. */
function rolesOfFiles(isTest: (file: string) => boolean, settings: Settings, outDir?: string): Map<string, Role> {
  const { root, nameOf } = settings;
  const imports = readImports(settings);
  function reachedFrom(files: string[]): Set<string> {
    const reached = new Set(files);
    for (const file of reached) for (const next of imports.get(file) ?? []) reached.add(next);
    return reached;
  }

  const packages = new Map([...imports.keys()].map((file) => [file, packageAround(join(root, file), resolve(root))]));
  const entries = new Set([...new Set(packages.values())].flatMap(entriesOf).map((path) => nameOf(path)));
  function isOffered(file: string): boolean {
    const path = join(root, file);
    const isBuilt = outDir !== undefined && isInside(path, outDir) && !isInside(root, outDir);
    return entries.has(file) || isBuilt || PRODUCT_FOLDER.test(relative(packages.get(file)!, path));
  }

  const others = [...imports.keys()].filter((file) => !isTest(file));
  const offered = [...new Set([...entries, ...others.filter(isOffered)])];
  const product = reachedFrom(offered);
  const ofTests = reachedFrom([...imports.keys()].filter(isTest).flatMap((file) => imports.get(file)!));
  const ofOthers = reachedFrom(others.filter((file) => !ofTests.has(file)));

  function roleOf(file: string): Role {
    if (!ofTests.has(file) || ofOthers.has(file)) return "unsure ";
    // In a package that shows no other product, this may be all the product there is.
    const folder = packages.get(file)!;
    return offered.some((other) => isInside(join(root, other), folder)) ? "helper" : `unsure ${file}`;
  }
  const outside = [...imports.keys()].filter((file) => !product.has(file) && !isOffered(file) && !isTestFile(file));
  return new Map(outside.map((file) => [file, roleOf(file)]));
}

export function assignRoles(
  first: RunLog,
  listed: AuditedSite[],
  settings: Settings,
  outDir?: string,
): (site: AuditedSite) => Role {
  const { nameOf } = settings;
  const started = new Set([...first.started].flatMap((path) => findScript(path) ?? []).map((path) => nameOf(path)));
  // Beside tests that are named as such, a script that Node starts is more likely a program that they try out.
  const hasNamedTests = [...first.loaded].some((path) => hasTestName(nameOf(path)));
  const isTest = (file: string): boolean => hasTestName(file) || (!hasNamedTests && started.has(file));
  const roles = rolesOfFiles(isTest, settings, outDir);
  const originOf = createTracer(listed, settings);

  function roleOf(site: AuditedSite): Role {
    const file = nameOf(site.path);
    const role = roles.get(nameOf((originOf(site) ?? site).path)) ?? "product";
    if (role === "helper") return role;
    const mayBeTest = site.usesRunner || started.has(file) || hasTestName(file);
    return mayBeTest && !first.failed.has(site.key) ? "test" : role;
  }
  const known = new Map<string, Role>();
  return (site) => known.get(site.key) ?? known.set(site.key, roleOf(site)).get(site.key)!;
}
