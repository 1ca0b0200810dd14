import type { Node } from "@babel/types";
import { Variables } from "../effects/variables.ts";
import { CONSOLE_ASSERT, NON_NULL } from "../settings/checks.ts";
import { TEST_ASSERT } from "../settings/implicit.ts";
import { ITSELF, type Mention } from "../settings/modules.ts";
import { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { findUses, type Uses } from "./bindings.ts";
import { DebugOnly } from "./debug-only.ts";
import { findDefinitions } from "./exports.ts";
import { consoleValues, foreignExports, helpersAmong, withOwnCalls } from "./implicit.ts";
import { keptWrappers } from "./keep-comment.ts";
import { functionAround } from "./locals.ts";
import { findNonNulls } from "./non-null.ts";
import { findOrigins, loaderOf, type Loader, type Origin } from "./origins.ts";
import { promisedChecks } from "./promised.ts";
import { reachOf } from "./reach.ts";
import { describeCalls, type Call } from "./sites.ts";
import { testAssertValues } from "./test-context.ts";

/** What is known of a file's asserts, whichever build is made of it. */
export interface Analysis {
  file: SourceFile;
  scopes: Scopes;
  variables: Variables;
  uses: Uses;
  calls: Call[];
  debugOnly: DebugOnly;
  /** The calls that the file's adopted helpers rest on. */
  behindAdopted: Set<Node>;
  /** Where the file gets hold of assert modules. */
  origins: ReadonlySet<Node>;
  /** Whether any of those is inside a function. */
  hasLocalOrigins: boolean;
  /** Absent for a file that may be a classic script. */
  loader?: Loader;
}

/** The imports that may or may not lead to a listed barrel, and that the file takes one of assertsite's names from. */
function unresolved(origins: Origin[], mentions: Mention[], file: SourceFile, scopes: Scopes): Uses["lost"] {
  return origins.flatMap((origin) => {
    if (!origin.module?.isSuspect) return [];
    const { calls, flags, lost } = findUses([origin], file, scopes);
    const { path } = origin;
    const name = mentions.find(({ offset }) => offset > path.node.start!)!.specifier;
    return calls.length + flags.length + lost.length > 0 ? { path, reason: "unresolved", name } : [];
  });
}

export function analyse(file: SourceFile, mentions: Mention[], sitePrefix = ""): Analysis {
  const scopes = new Scopes(file);
  const variables = new Variables(scopes);
  const found = findOrigins(
    file,
    variables,
    mentions.filter(({ isImplicit }) => !isImplicit),
  );
  const isTransformed = found.some(({ module }) => !module);
  const implicit = (specifier: string) =>
    isTransformed ? undefined : mentions.find((one) => one.isImplicit && one.specifier === specifier)?.module;
  const [itself, global, ofTests, nonNull] = [ITSELF, CONSOLE_ASSERT, TEST_ASSERT, NON_NULL].map(implicit);
  const origins = isTransformed ? [] : found.filter(({ module }) => !module!.isSuspect);

  const loader = loaderOf(file, scopes, variables, origins, [itself, global, nonNull].some(Boolean));
  const values = [
    ...(global ? consoleValues(global, file, scopes) : []),
    ...(ofTests && loader ? testAssertValues(ofTests, scopes) : []),
  ];
  const uses = findUses(loader ? origins : [], file, scopes, values);
  const definitions = itself ? findDefinitions(file, scopes, (name) => itself.spellsOut(name)) : [];
  if (itself && loader) uses.calls = withOwnCalls(uses.calls, itself, definitions, file, scopes);
  const helpers = itself ? helpersAmong(definitions, itself).map(({ value }) => value) : [];
  const { calls: behindAdopted } = reachOf(helpers, scopes, variables);
  const { calls: behindKept } = reachOf(keptWrappers(uses.calls, file), scopes, variables);
  for (const call of uses.calls) call.isInHelper = behindAdopted.has(call.path.node) || behindKept.has(call.path.node);
  if (nonNull && loader) {
    uses.calls = [...uses.calls, ...findNonNulls(uses, file)].sort((a, b) => a.path.node.start! - b.path.node.start!);
  }
  if (!loader)
    for (const { path } of origins)
      uses.lost.push({ path, reason: path.node.type === "AwaitExpression" ? "awaited" : "script" });
  if (!isTransformed)
    for (const path of promisedChecks(file, scopes, mentions)) uses.lost.push({ path, reason: "awaited" });
  if (itself?.isOwn) uses.lost.push(...foreignExports(itself, definitions));
  uses.lost.push(...unresolved(found, mentions, file, scopes));
  return {
    file,
    scopes,
    variables,
    uses,
    calls: describeCalls(uses.calls, file, sitePrefix),
    behindAdopted,
    debugOnly: new DebugOnly(uses.flags, scopes),
    loader,
    origins: new Set(origins.map(({ path }) => path.node)),
    hasLocalOrigins: origins.some(({ path }) => functionAround(path)),
  };
}
