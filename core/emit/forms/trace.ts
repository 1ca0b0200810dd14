// The `trace` form: a debug build hands the message to the listeners, with its site.
//
//   trace("saved", order)    tracedAt("site", "saved", order)
import { failureArguments, prepareNotes } from "../notes.ts";
import type { SiteWriter } from "../site-writer.ts";

export function emitTrace(site: SiteWriter): void {
  site.dropCallee();
  const notes = prepareNotes(site, site.call.args);
  site.replaceCall(site.callRuntime("tracedAt", failureArguments(site, "trace", notes)));
}
