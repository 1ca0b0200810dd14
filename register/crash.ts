// What Node prints when nothing catches an error.
import { existsSync } from "node:fs";
import Module from "node:module";
import { resolve } from "node:path";
import { readText } from "../config/read-text.ts";
import { isMainThread } from "../config/threads.ts";
import type { Settings } from "../core/index.ts";
import { vm } from "../core/load.ts";
import { skipsDependencies } from "../core/settings/file-choice.ts";
import { withRealFs } from "../runtime/platform/real-fs.ts";
import { printable, width } from "../runtime/report/text.ts";
import type { Failure } from "../runtime/types.ts";

const LONGEST_LINE = 300;

/** Without source maps, a stack has the columns of the edited text, and a crash quotes a line of it. */
export function useSourceMaps(settings: Settings): void {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(" ");
  if (process.sourceMapsEnabled || flags.includes("--no-enable-source-maps")) return;
  // source-map-support is in charge, and @swc-node/register stops giving it maps once Node's are on.
  if (Error.prepareStackTrace && Error.prepareStackTrace.name !== "ErrorPrepareStackTrace") return;
  if (Module.setSourceMapsSupport) Module.setSourceMapsSupport(true, { nodeModules: !skipsDependencies(settings) });
  else process.setSourceMapsEnabled(true);
}

/** Node quotes no line for an error that it has put one on already, as it does when a script throws it. */
function markAsQuoted(error: Error): void {
  try {
    vm().runInNewContext("throw error", { error });
  } catch {
    // That is the same error.
  }
}

/** Node quotes the line of the `throw`, which is in our runtime or in its own. The assert's line says more. */
export function quoteFailedAsserts(settings: Settings): void {
  if (!isMainThread) return;
  process.on("uncaughtExceptionMonitor", (error: (Error & { failure?: Failure }) | undefined) => {
    if (process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback()) return;
    const site = error?.failure?.site;
    if (!site || typeof site.file !== "string" || Object.isFrozen(error)) return;
    const path = resolve(settings.root, site.file.slice(settings.sitePrefix.length));
    const { stack } = error;
    // A site that a library was built with counts from another root.
    if (!stack?.includes(`${path}:${site.line}:`) || !withRealFs(() => existsSync(path))) return;
    const line = withRealFs(() => readText(path)).split(/\r\n?|[\n\u2028\u2029]/)[site.line - 1] ?? "";
    const shown = (text: string): string => printable(text.replaceAll("\t", "  "));
    const arrow = `${" ".repeat(width(shown(line.slice(0, site.column - 1))))}^`;
    markAsQuoted(error);
    error.stack =
      line.length > LONGEST_LINE ? stack : `${printable(path)}:${site.line}\n${shown(line)}\n${arrow}\n\n${stack}`;
  });
}
