// Vite 8 and Rolldown 1 can search a file's text in native code before they call a hook. With such a filter, a file
// that mentions no assert never reaches JavaScript.
import { isLogging } from "../config/log.ts";
import type { Settings } from "../core/index.ts";

interface FilterableHook {
  filter?: { code?: unknown };
}

/**
 * Returns a function to call for each build, before the bundler reads `hook`. Pass it the build's settings, or nothing
 * if they may change during the build, as in watch mode. One plugin object may serve several builds, so the filter is
 * removed as soon as one of them needs a different filter.
 */
export function createCodeFilterUpdater(hook: FilterableHook): (settings: Settings | undefined) => void {
  let firstBuild: { requiredTexts?: string[] } | undefined;
  return (settings) => {
    // The log has to list the files that the filter would hide.
    const requiredTexts = isLogging() ? undefined : settings?.modules.requiredTexts;
    if (!firstBuild) {
      firstBuild = { requiredTexts };
      const hasUserFilter = Array.isArray(hook.filter) || hook.filter?.code !== undefined;
      if (requiredTexts && !hasUserFilter) hook.filter = { ...hook.filter, code: requiredTexts };
    } else if (hook.filter && hook.filter.code === firstBuild.requiredTexts) {
      if (String(requiredTexts) !== String(firstBuild.requiredTexts)) delete hook.filter.code;
    }
  };
}
