// Vite and Rolldown can test a file's text in native code, so that one with no assert never reaches JavaScript.
import type { Settings } from "../core/index.ts";

interface Hook {
  filter?: { code?: unknown };
}

/**
 * The result is to be told of each build before the bundler reads `hook`, with no settings if those may change while it
 * runs. One plugin object may serve several builds, so the filter stays only as long as it is right for all of them.
 */
export function filtering(hook: Hook): (settings: Settings | undefined) => void {
  let first: { clues?: string[] } | undefined;
  return (settings) => {
    const clues = settings?.modules.requiredTexts;
    // A user may have given the hook a filter of their own.
    const isFree = !Array.isArray(hook.filter) && hook.filter?.code === undefined;
    if (!first && clues && isFree) hook.filter = { ...hook.filter, code: clues };
    first ??= { clues };
    if (hook.filter && hook.filter.code === first.clues && `${clues}` !== `${first.clues}`) delete hook.filter.code;
  };
}
