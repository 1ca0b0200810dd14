import type { Node } from "@babel/types";
import { Resolver } from "./resolver.ts";
import { CONSOLE_ASSERT, NON_NULL } from "../settings/checks.ts";
import { TEST_ASSERT } from "../settings/implicit-checks.ts";
import { THIS_FILE, type Mention } from "../settings/modules.ts";
import { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { findUses, type ModuleUses } from "./module-uses.ts";
import { DebugOnly } from "./debug-only.ts";
import { findDefinitions } from "./exports.ts";
import { consoleValues, foreignExports, helpersAmong, withOwnCalls } from "./without-import.ts";
import { keptWrappers } from "./keep-comment.ts";
import { enclosingFunctionOf } from "./stable-variables.ts";
import { findNonNulls } from "./non-null.ts";
import { findOrigins, moduleSystemOf, type ModuleSystem, type Origin } from "./module-loads.ts";
import { promisedChecks } from "./dynamic-imports.ts";
import { reachOf } from "./reachable-code.ts";
import { describeCalls, type CallSite } from "./call-sites.ts";
import { testAssertValues } from "./test-context.ts";

/** What is known of a file's asserts, whichever build is made of it. */
export interface Analysis {
  file: SourceFile;
  scopes: Scopes;
  resolver: Resolver;
  uses: ModuleUses;
  calls: CallSite[];
  debugOnly: DebugOnly;
  /** The calls that the file's adopted helpers rest on. */
  callsInAdoptedHelpers: Set<Node>;
  /** Where the file gets hold of assert modules. */
  origins: ReadonlySet<Node>;
  /** Whether any of those is inside a function. */
  hasLocalOrigins: boolean;
  /** Absent for a file that may be a classic script. */
  moduleSystem?: ModuleSystem;
}

/** The imports that may or may not lead to a listed barrel, and that the file takes one of assertsite's names from. */
function unresolved(
  origins: Origin[],
  mentions: Mention[],
  file: SourceFile,
  scopes: Scopes,
): ModuleUses["unfollowed"] {
  return origins.flatMap((origin) => {
    if (!origin.module?.isUnconfirmed) return [];
    const { calls, debugFlags, unfollowed } = findUses([origin], file, scopes);
    const { path } = origin;
    const name = mentions.find(({ offset }) => offset > path.node.start!)!.specifier;
    return calls.length + debugFlags.length + unfollowed.length > 0 ? { path, reason: "unresolved", name } : [];
  });
}

export function analyse(file: SourceFile, mentions: Mention[], sitePrefix = ""): Analysis {
  const scopes = new Scopes(file);
  const resolver = new Resolver(scopes);
  const found = findOrigins(
    file,
    resolver,
    mentions.filter(({ isImplicit }) => !isImplicit),
  );
  const isTransformed = found.some(({ module }) => !module);
  const implicit = (specifier: string) =>
    isTransformed ? undefined : mentions.find((one) => one.isImplicit && one.specifier === specifier)?.module;
  const [itself, global, ofTests, nonNull] = [THIS_FILE, CONSOLE_ASSERT, TEST_ASSERT, NON_NULL].map(implicit);
  const origins = isTransformed ? [] : found.filter(({ module }) => !module!.isUnconfirmed);

  const moduleSystem = moduleSystemOf(file, scopes, resolver, origins, [itself, global, nonNull].some(Boolean));
  const values = [
    ...(global ? consoleValues(global, file, scopes) : []),
    ...(ofTests && moduleSystem ? testAssertValues(ofTests, scopes) : []),
  ];
  const uses = findUses(moduleSystem ? origins : [], file, scopes, values);
  const definitions = itself ? findDefinitions(file, scopes, (name) => itself.listsByName(name)) : [];
  if (itself && moduleSystem) uses.calls = withOwnCalls(uses.calls, itself, definitions, file, scopes);
  const helpers = itself ? helpersAmong(definitions, itself).map(({ value }) => value) : [];
  const { calls: callsInAdoptedHelpers } = reachOf(helpers, scopes, resolver);
  const { calls: behindKept } = reachOf(keptWrappers(uses.calls, file), scopes, resolver);
  for (const call of uses.calls)
    call.isInHelper = callsInAdoptedHelpers.has(call.path.node) || behindKept.has(call.path.node);
  if (nonNull && moduleSystem) {
    uses.calls = [...uses.calls, ...findNonNulls(uses, file)].sort((a, b) => a.path.node.start! - b.path.node.start!);
  }
  if (!moduleSystem)
    for (const { path } of origins)
      uses.unfollowed.push({ path, reason: path.node.type === "AwaitExpression" ? "awaited" : "script" });
  if (!isTransformed)
    for (const path of promisedChecks(file, scopes, mentions)) uses.unfollowed.push({ path, reason: "awaited" });
  if (itself?.exportsBuiltIns) uses.unfollowed.push(...foreignExports(itself, definitions));
  uses.unfollowed.push(...unresolved(found, mentions, file, scopes));
  return {
    file,
    scopes,
    resolver,
    uses,
    calls: describeCalls(uses.calls, file, sitePrefix),
    callsInAdoptedHelpers,
    debugOnly: new DebugOnly(uses.debugFlags, scopes),
    moduleSystem,
    origins: new Set(origins.map(({ path }) => path.node)),
    hasLocalOrigins: origins.some(({ path }) => enclosingFunctionOf(path)),
  };
}
