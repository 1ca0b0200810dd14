import type { Node } from "@babel/types";
import type { DebugOnly } from "../analyse/debug-only.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import type { Path } from "../syntax/tree.ts";
import type { Sink, Summaries, Use } from "./facts.ts";
import type { Members } from "./members.ts";
import type { Survey } from "./survey.ts";
import type { Values } from "./values.ts";
import type { Resolver } from "../analyse/resolver.ts";

/** Writes that may replace any method, by the holders of their object and by that object's spelling. */
export type Replacements = Map<Node | string, Path>;

/** What the parts of the analysis share while they read one file. */
export interface Reader {
  file: SourceFile;
  scopes: Scopes;
  checks: Map<Node, CallSite>;
  debugOnly: DebugOnly;
  summaries: Summaries;
  resolver: Resolver;
  members: Members;
  values: Values;
  /** These two take a walk of the whole file, so they are made at first use. */
  survey(): Survey;
  replacements(): Replacements;
  /** Whether the user has said that calling this callee or function changes nothing. */
  isPromisedPure(path: Path): boolean;
  /** Sends `sink` what comes of using an expression's value in this way. */
  use(path: Path, use: Use, sink: Sink): void;
}
