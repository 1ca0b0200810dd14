import type { Settings } from "../core/index.ts";

/** The compiler options that decide what `tsc` writes. */
export interface OutputOptions {
  noEmit?: boolean;
  noEmitOnError?: boolean;
  emitDeclarationOnly?: boolean;
  emitBOM?: boolean;
  outFile?: string;
}

/** A project as one version of TypeScript sees it. */
export interface Emitter {
  options: OutputOptions;
  /** Set for an incremental build. */
  buildInfo?: string;
  /** Source files named on the command line. */
  namedFiles: readonly string[];
  /**
   * The transformed JavaScript and its source maps, by path. It has the files with asserts, and in an incremental
   * build all files, since `tsc` would leave some as an earlier build with other settings made them.
   */
  emit(settings: Settings): Map<string, string>;
}

/** Returns nothing when TypeScript rejects the flags or cannot read the tsconfig, which `tsc` is left to report. */
export type OpenProject = (load: NodeJS.Require, tsconfig: string, args: string[]) => Emitter | undefined;
