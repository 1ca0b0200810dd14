import type { BabelFile, ConfigAPI, PluginObj, PluginPass, types } from "@babel/core";
import { checkBabel } from "../config/index.ts";
import { liveSettings, type LiveSettings } from "../config/reloader.ts";
import { checkOptions, InputError, planFile, printWarnings, type Options, type Settings } from "../core/index.ts";
import { applyPlan } from "./apply.ts";
import { currentKey, withKey } from "./cache-key.ts";
import { warnOfCache, type Run } from "./cache-warning.ts";
import { stampFor, writeStamps } from "./loader-stamp.ts";

/** Babel has `addExternalDependency` from 7.17 on. */
type Api = ConfigAPI & { types: typeof types; addExternalDependency?(path: string): void };

/** The Babel plugin. */
export default function assertsite(babel: object, options?: Options): object {
  const api = babel as Api;
  checkBabel(api);
  const hasMode = checkOptions(options).mode !== undefined;
  const envName = api.env().trim();

  const reloaders = new Map<string, LiveSettings>();
  function settingsFor(root: string, isCovered = false, file?: string): Settings {
    const key = JSON.stringify([root, isCovered, process.env.NODE_ENV]);
    if (!reloaders.has(key))
      reloaders.set(key, liveSettings(options, { root, isCovered, isProduction: envName === "production" }));
    return reloaders.get(key)!.current(file);
  }

  // The project root is known only with the first file, and caches and watchers have to be told before that.
  const cwd = process.cwd();
  const declared = settingsFor(cwd);
  api.cache.invalidate(() => settingsFor(cwd).fingerprint);
  const caller = api.caller((given) => given?.name);
  const stamp = caller === "babel-loader" ? stampFor(envName) : undefined;
  for (const path of declared.configFiles.concat(stamp ?? [])) api.addExternalDependency?.(path);
  const run: Run = { caller, envName, hasMode, declared: declared.configFiles };
  let checked: Settings | undefined;

  // Before any visitor, so that the order of plugins does not matter and the calls are still as written.
  function pre(this: PluginPass, file: BabelFile): void {
    const { root, filename, plugins } = file.opts;
    // The plugin may be listed twice, or be handed a tree again along with its old text.
    const { program } = file.ast;
    if (program.extra?.isAssertsiteDone) return;
    if (!file.code && program.body.length > 0) {
      throw new InputError("sites are read from the source text. Pass it to transformFromAst as the second argument.");
    }
    const isCovered = plugins?.some((plugin) => (plugin as { key?: string }).key?.includes("istanbul"));
    const settings = settingsFor(root ?? cwd, isCovered, filename ?? undefined);
    if (settings !== checked) warnOfCache(run, (checked = settings));
    const plan = planFile({ path: filename ?? "unknown", text: file.code, tree: file.ast }, settings);
    printWarnings(settings.usage.withNoticeOnce(plan.warnings));
    if (plan.edits.length === 0) return;
    this.set("finish", applyPlan(plan, file.path, api.types));
    program.extra = { ...program.extra, isAssertsiteDone: true };
  }

  function post(this: PluginPass): void {
    (this.get("finish") as (() => void) | undefined)?.();
  }

  return { name: "assertsite", visitor: {}, post, pre: withKey(pre, () => declared.fingerprint) } satisfies PluginObj;
}

withKey(assertsite, () => currentKey().fingerprint);
writeStamps();
