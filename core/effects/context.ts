// What the parts of the side-effect analysis share while they work on one file. create-context.ts builds it.
import type { Node } from "@babel/types";
import type { CallSite } from "../analyse/call-sites.ts";
import type { DebugOnly } from "../analyse/debug-only.ts";
import type { KeepComments } from "../analyse/keep-comment.ts";
import type { Resolver } from "../analyse/resolver.ts";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import type { Path } from "../syntax/tree.ts";
import type { FactListener, ValueUse } from "./facts.ts";
import type { FileIndex } from "./file-index.ts";
import type { MemberIndex } from "./member-index.ts";
import type { Summaries } from "./summaries.ts";
import type { ValueTracer } from "./value-tracer.ts";

/** Writes such as `hooks[key] = f`. Each is listed under its object's dotted name, and under that object's holders. */
export type DynamicWrites = Map<Node | string, Path>;

export interface EffectContext {
  file: SourceFile;
  scopes: Scopes;
  resolver: Resolver;
  debugOnly: DebugOnly;
  keepComments: KeepComments;
  /** The file's checks, by the node of the call. */
  checks: Map<Node, CallSite>;
  summaries: Summaries;
  members: MemberIndex;
  values: ValueTracer;
  /** This needs a walk of the whole file, so it is computed at its first use. */
  fileIndex(): FileIndex;
  /** This is computed at its first use too. */
  dynamicWrites(): DynamicWrites;
  /** Whether the user has declared this callee or function to be pure. See declared-pure.ts. */
  isDeclaredPure(path: Path): boolean;
  /**
   * Reports what happens when the value of an expression is called, constructed, mutated or advanced. The rules are
   * mutually recursive, and they call each other through this method so that their files need not import each other.
   */
  analyseUse(expression: Path, use: ValueUse, report: FactListener): void;
}
