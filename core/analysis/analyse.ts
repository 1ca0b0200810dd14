import type { Mention } from "../settings/modules.ts";
import { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { findUses, type Uses } from "./bindings.ts";
import { findOrigins, loaderOf } from "./origins.ts";
import { describeCalls, type Call } from "./sites.ts";

/** What is known of a file's asserts, whichever build is made of it. */
export interface Analysis {
  file: SourceFile;
  scopes: Scopes;
  uses: Uses;
  calls: Call[];
  loader: "import" | "require";
}

export function analyse(file: SourceFile, mentions: Mention[]): Analysis {
  const scopes = new Scopes(file);
  const found = findOrigins(file, scopes, mentions);
  const isTransformed = found.some(({ module }) => !module);
  const origins = isTransformed ? [] : found;
  const loader = loaderOf(file, scopes, origins);
  const uses = findUses(loader ? origins : [], file, scopes);
  if (!loader) for (const { path } of origins) uses.lost.push({ path, reason: "awaited" });
  return { file, scopes, uses, calls: describeCalls(uses.calls, file), loader: loader ?? "import" };
}
