// Warns about files that a bundler does not let the plugin transform.
import type { DiagnosticMessage } from "../core/diagnostics/define.ts";
import type { Problem, Settings } from "../core/index.ts";
import { previewTransform } from "../text/cached.ts";

/** Returns `message` as a warning about the file, if this is a release build that would have changed the file. */
export function warningsIfAssertsStay(
  path: string,
  text: string,
  settings: Settings,
  message: DiagnosticMessage,
): Problem[] {
  if (settings.mode !== "release" || !previewTransform(path, text, settings)) return [];
  return [{ file: settings.nameOf(path), line: 1, column: 1, ...message }];
}

/**
 * Analog's Angular plugin compiles TypeScript files from disk, and so discards the edits. With `fastCompile` it compiles
 * the text that it is given, and has another plugin name.
 */
export function isCompiledFromDiskByAnalog(path: string, plugins: readonly { name: string }[] = []): boolean {
  return /\.[cm]?ts$/.test(path) && plugins.some(({ name }) => name === "@analogjs/vite-plugin-angular");
}
