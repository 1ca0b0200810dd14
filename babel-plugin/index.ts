import type { BabelFile, ConfigAPI, PluginObj, types } from "@babel/core";
import { loadSettings } from "../config/index.ts";
import { InputError, planFile, printWarnings, type Options, type Settings } from "../core/index.ts";
import { applyPlan } from "./apply.ts";

/** The Babel plugin, for Babel 7 and 8. */
export default function assertsite(babel: object, options?: Options): object {
  const api = babel as ConfigAPI & { types: typeof types };
  api.assertVersion("^7.0.0 || ^8.0.0");
  api.cache.using(() => process.env.NODE_ENV);
  const isProduction = api.env("production");

  // The project root is known only with the first file. Bad options are refused before that.
  const byRoot = new Map<string, Settings>();
  function settingsFor(root: string): Settings {
    if (!byRoot.has(root)) byRoot.set(root, loadSettings(options, { root, isProduction }));
    return byRoot.get(root)!;
  }
  settingsFor(process.cwd());

  return {
    name: "assertsite",
    visitor: {},
    // Before any visitor, so that the order of plugins does not matter and the calls are still as written.
    pre(file: BabelFile) {
      const { root, filename } = file.opts;
      // The plugin may be listed twice, or be handed a tree again along with its old text.
      const { program } = file.ast;
      if (program.extra?.isAssertsiteDone) return;
      if (!file.code && program.body.length > 0) {
        throw new InputError(
          "sites are read from the source text. Pass it to transformFromAst as the second argument.",
        );
      }
      const plan = planFile(
        { path: filename ?? "unknown", text: file.code, tree: file.ast },
        settingsFor(root ?? process.cwd()),
      );
      printWarnings(plan.warnings);
      if (plan.edits.length === 0) return;
      applyPlan(plan, file.path, api.types);
      program.extra = { ...program.extra, isAssertsiteDone: true };
    },
  } satisfies PluginObj;
}
