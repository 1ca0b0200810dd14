// `assertsite/babel-plugin`: the Babel plugin. It passes Babel's tree to the core, and applies the plan that it gets back.
import type { BabelFile, ConfigAPI, PluginObj, PluginPass, types } from "@babel/core";
import { checkBabel } from "../config/index.ts";
import { logFile, logUnchanged } from "../config/log.ts";
import { liveSettings, type LiveSettings } from "../config/reloader.ts";
import { integrationSetup } from "../core/diagnostics/catalogue/integrations.ts";
import { checkOptions, InputError, planFile, printWarnings, type Options, type Settings } from "../core/index.ts";
import { applyPlan } from "./apply.ts";
import { currentCacheKey, withCacheKey } from "./cache-key.ts";
import { warnOfStaleCache, type BabelInvocation } from "./cache-warning.ts";
import { stampFileFor, writeStampFiles } from "./loader-stamp.ts";

/** `addExternalDependency` was added in Babel 7.17. */
type BabelApi = ConfigAPI & { types: typeof types; addExternalDependency?(path: string): void };

/** The Babel plugin. */
export default function assertsite(babel: object, options?: Options): object {
  const api = babel as BabelApi;
  checkBabel(api);
  const hasModeOption = checkOptions(options).mode !== undefined;
  const envName = api.env().trim();

  const reloaders = new Map<string, LiveSettings>();
  function settingsFor(root: string, isCovered = false, file?: string): Settings {
    const key = JSON.stringify([root, isCovered, process.env.NODE_ENV]);
    if (!reloaders.has(key)) {
      reloaders.set(key, liveSettings(options, { root, isCovered, isProduction: envName === "production" }));
    }
    return reloaders.get(key)!.current(file);
  }

  // Dependencies have to be declared now, but Babel gives its root only with the first file. So the working directory
  // is used as the root, and `warnOfStaleCache` reports any config file that is missed as a result.
  const cwd = process.cwd();
  const cwdSettings = settingsFor(cwd);
  api.cache.invalidate(() => settingsFor(cwd).fingerprint);
  const caller = api.caller((given) => given?.name);
  const stampFile = caller === "babel-loader" ? stampFileFor(envName) : undefined;
  for (const path of cwdSettings.configFiles.concat(stampFile ?? [])) api.addExternalDependency?.(path);
  const invocation: BabelInvocation = { caller, envName, hasModeOption, declaredFiles: cwdSettings.configFiles };
  let lastSettings: Settings | undefined;

  // `pre` runs before the visitors of all plugins. So the calls are still as the user wrote them, in any plugin order.
  function pre(this: PluginPass, file: BabelFile): void {
    const { root, filename, plugins } = file.opts;
    const path = filename ?? "unknown";
    const isCovered = plugins?.some((plugin) => (plugin as { key?: string }).key?.includes("istanbul"));
    const settings = settingsFor(root ?? cwd, isCovered, filename ?? undefined);

    // The plugin may be listed twice, or be given a transformed tree along with the original text.
    const { program } = file.ast;
    if (program.extra?.isAssertsiteDone) return logFile(settings, path, "already-transformed");
    if (!file.code && program.body.length > 0) throw new InputError(integrationSetup.treeWithoutText());
    if (settings !== lastSettings) warnOfStaleCache(invocation, settings);
    lastSettings = settings;

    const plan = planFile({ path, text: file.code, tree: file.ast }, settings);
    printWarnings(settings.usage.withNoticeOnce(plan.warnings));
    if (plan.edits.length === 0) return logUnchanged(settings, path, file.code, plan.warnings);
    this.set("finish", applyPlan(plan, file.path, api.types));
    program.extra = { ...program.extra, isAssertsiteDone: true };
    logFile(settings, path, "transformed");
  }

  function post(this: PluginPass): void {
    (this.get("finish") as (() => void) | undefined)?.();
  }

  return {
    name: "assertsite",
    visitor: {},
    post,
    pre: withCacheKey(pre, () => cwdSettings.fingerprint),
  } satisfies PluginObj;
}

// On a cache hit the plugin is loaded but never called, so these two steps happen when this module is loaded.
withCacheKey(assertsite, () => currentCacheKey().fingerprint);
writeStampFiles();
