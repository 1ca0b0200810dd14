// Makes stack traces, and what Node prints for an uncaught error, point to the user's source.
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
import type { Failure, Site } from "../runtime/types.ts";
import { nodeFlags } from "./node-flags.ts";

/** A longer line is probably minified, and is not quoted. */
const MAX_QUOTED_LINE_LENGTH = 300;

/** Without source maps, a stack trace has the columns of the transformed text, and a crash quotes a line of that text. */
export function enableSourceMaps(settings: Settings): void {
  if (process.sourceMapsEnabled || nodeFlags().some((flag) => flag.includes("--no-enable-source-maps"))) return;
  // A library such as source-map-support formats the stack traces. @swc-node/register 1.12 stops giving maps to that
  // library once Node's own support is on.
  if (Error.prepareStackTrace && Error.prepareStackTrace.name !== "ErrorPrepareStackTrace") return;
  if (Module.setSourceMapsSupport) Module.setSourceMapsSupport(true, { nodeModules: !skipsDependencies(settings) });
  else process.setSourceMapsEnabled(true);
}

/** Node quotes a line only once for each error, and counts an error that a `vm` script has thrown as quoted. */
function preventNodeFromQuoting(error: Error): void {
  try {
    vm().runInNewContext("throw error", { error });
  } catch {
    // This is the error that was passed in.
  }
}

/** The site's line with an arrow under the call, laid out as Node does it. Returns "" for a very long line. */
function quoteSite(path: string, site: Site): string {
  const line = withRealFs(() => readText(path)).split(/\r\n?|[\n\u2028\u2029]/)[site.line - 1] ?? "";
  if (line.length > MAX_QUOTED_LINE_LENGTH) return "";
  const forTerminal = (text: string): string => printable(text.replaceAll("\t", "  "));
  const indent = " ".repeat(width(forTerminal(line.slice(0, site.column - 1))));
  return `${printable(path)}:${site.line}\n${forTerminal(line)}\n${indent}^\n\n`;
}

const willBeHandled = (): boolean =>
  process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback();

/**
 * Node quotes the line of the `throw`, which is in assertsite's runtime or in Node's. This quotes the assert's line
 * instead.
 */
export function quoteFailedAssertOnCrash(settings: Settings): void {
  if (!isMainThread) return;
  process.on("uncaughtExceptionMonitor", (error: (Error & { failure?: Failure }) | undefined) => {
    if (willBeHandled()) return;
    const site = error?.failure?.site;
    if (!site || typeof site.file !== "string" || Object.isFrozen(error)) return;
    const path = resolve(settings.root, site.file.slice(settings.sitePrefix.length));
    const { stack } = error;
    // A site in a prebuilt library is relative to the library's root, so `path` may name an unrelated file.
    if (!stack?.includes(`${path}:${site.line}:`) || !withRealFs(() => existsSync(path))) return;
    const quotation = quoteSite(path, site);
    preventNodeFromQuoting(error);
    error.stack = quotation + stack;
  });
}
