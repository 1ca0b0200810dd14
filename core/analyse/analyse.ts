// Finds the checks in a parsed file. The result is the same for a debug build and a release build.
import type { Node } from "@babel/types";
import type { AssertModule } from "../settings/assert-module.ts";
import { CONSOLE_ASSERT, NON_NULL } from "../settings/checks.ts";
import { TEST_ASSERT } from "../settings/implicit-checks.ts";
import { THIS_FILE, type Mention } from "../settings/modules.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { describeCalls, type CallSite, type FoundCheck } from "./call-sites.ts";
import { DebugOnly } from "./debug-only.ts";
import { findUnawaitedImports } from "./dynamic-imports.ts";
import { findDefinitions, type ExportDefinition } from "./exports.ts";
import { createFileContext, type FileContext } from "./file-context.ts";
import { findModuleLoads, moduleSystemOf, type ModuleLoad, type ModuleSystem } from "./module-loads.ts";
import { findUses, inSourceOrder, type ModuleUses, type UnfollowedUse } from "./module-uses.ts";
import { findNonNullChecks } from "./non-null.ts";
import { findReachableCode } from "./reachable-code.ts";
import { enclosingFunctionOf } from "./stable-variables.ts";
import { testContextValues } from "./test-context.ts";
import { consoleValues, helpersAmong, shadowedBuiltIns, withOwnHelperCalls } from "./without-import.ts";

export interface Analysis extends FileContext {
  uses: ModuleUses;
  calls: CallSite[];
  debugOnly: DebugOnly;
  /** The calls that the file's adopted helpers may run. */
  callsInAdoptedHelpers: Set<Node>;
  /** The expressions inside functions that load an assert module. */
  localModuleLoads: ReadonlySet<Node>;
  /** Absent for a file that may be a classic script. */
  moduleSystem?: ModuleSystem;
}

/** Everything through which a file may get a check. */
interface CheckSources {
  loads: ModuleLoad[];
  /** The file itself, if it is adopted. */
  thisModule?: AssertModule;
  consoleModule?: AssertModule;
  testContextModule?: AssertModule;
  mayHaveNonNulls: boolean;
}

const NO_SOURCES: CheckSources = { loads: [], mayHaveNonNulls: false };

export function analyse(file: SourceFile, mentions: Mention[], sitePrefix = ""): Analysis {
  const context = createFileContext(file);
  const { scopes, resolver } = context;

  // 1. Find where checks can come from. A file that imports the runtime has already been transformed.
  const allLoads = findModuleLoads(file, resolver, mentions);
  const isTransformed = allLoads.some(({ module }) => !module);
  const sources = isTransformed ? NO_SOURCES : findCheckSources(allLoads, mentions);
  const { loads, thisModule } = sources;
  const needsNoImport = Boolean(thisModule || sources.consoleModule || sources.mayHaveNonNulls);
  const moduleSystem = moduleSystemOf(file, scopes, resolver, loads, needsNoImport);

  // 2. Follow the sources to their calls.
  const definitions = thisModule ? findDefinitions(file, scopes, (name) => thisModule.listsByName(name)) : [];
  const followed = moduleSystem ? followInModule(sources, definitions, context) : followInScript(sources, context);

  // 3. Mark the checks that a helper relies on, and add each `x!`.
  const helpers = thisModule ? helpersAmong(definitions, thisModule).map(({ value }) => value) : [];
  const callsInAdoptedHelpers = findReachableCode(helpers, context).calls;
  const calls = inSourceOrder([
    ...markChecksInHelpers(followed.calls, callsInAdoptedHelpers, context),
    ...(sources.mayHaveNonNulls && moduleSystem ? findNonNullChecks(followed, context) : []),
  ]);

  // 4. Collect the checks that could not be followed, for the warnings.
  const unfollowed = [
    ...followed.unfollowed,
    ...(isTransformed ? [] : findUnawaitedImports(file, scopes, mentions)),
    ...(thisModule?.exportsBuiltIns ? shadowedBuiltIns(thisModule, definitions) : []),
    ...unresolvedImports(allLoads, context),
  ];

  return {
    ...context,
    uses: { ...followed, calls, unfollowed },
    calls: describeCalls(calls, file, sitePrefix),
    callsInAdoptedHelpers,
    debugOnly: new DebugOnly(followed.debugFlags, resolver),
    moduleSystem,
    localModuleLoads: new Set(loads.filter(({ path }) => enclosingFunctionOf(path)).map(({ path }) => path.node)),
  };
}

function findCheckSources(loads: ModuleLoad[], mentions: Mention[]): CheckSources {
  const implicitModule = (name: string): AssertModule | undefined =>
    mentions.find(({ isImplicit, specifier }) => isImplicit && specifier === name)?.module;
  return {
    loads: loads.filter(({ module }) => !module!.isUnconfirmed),
    thisModule: implicitModule(THIS_FILE),
    consoleModule: implicitModule(CONSOLE_ASSERT),
    testContextModule: implicitModule(TEST_ASSERT),
    mayHaveNonNulls: implicitModule(NON_NULL) !== undefined,
  };
}

function followInModule(sources: CheckSources, definitions: ExportDefinition[], context: FileContext): ModuleUses {
  const { loads, thisModule, consoleModule, testContextModule } = sources;
  const uses = findUses(loads, context, [
    ...(consoleModule ? consoleValues(consoleModule, context) : []),
    ...(testContextModule ? testContextValues(testContextModule, context) : []),
  ]);
  return thisModule ? { ...uses, calls: withOwnHelperCalls(uses.calls, thisModule, definitions, context) } : uses;
}

/** A classic script cannot load the runtime, so its imported checks are left as they are. Only `console` is followed. */
function followInScript({ loads, consoleModule }: CheckSources, context: FileContext): ModuleUses {
  const uses = findUses([], context, consoleModule ? consoleValues(consoleModule, context) : []);
  const skippedLoads = loads.map(({ path }): UnfollowedUse => ({
    path,
    reason: path.node.type === "AwaitExpression" ? "awaited" : "script",
  }));
  return { ...uses, unfollowed: [...uses.unfollowed, ...skippedLoads] };
}

function markChecksInHelpers(
  checks: FoundCheck[],
  callsInAdoptedHelpers: Set<Node>,
  context: FileContext,
): FoundCheck[] {
  const callsInKeptCode = findReachableCode(context.keepComments.keptWrappers(checks), context).calls;
  return checks.map((found) => {
    const { node } = found.path;
    return { ...found, isInHelper: callsInAdoptedHelpers.has(node) || callsInKeptCode.has(node) };
  });
}

/** The imports that may or may not resolve to a file that re-exports assertsite, and that supply a built-in name. */
function unresolvedImports(loads: ModuleLoad[], context: FileContext): UnfollowedUse[] {
  function suppliesBuiltInName(load: ModuleLoad): boolean {
    const { calls, debugFlags, unfollowed } = findUses([load], context);
    return calls.length + debugFlags.length + unfollowed.length > 0;
  }
  return loads
    .filter((load) => load.module?.isUnconfirmed && suppliesBuiltInName(load))
    .map(({ path, specifier }) => ({ path, reason: "unresolved", name: specifier }));
}
