import { existsSync, readFileSync, writeFileSync } from "node:fs";
import type { Settings } from "../../core/index.ts";

/** The compiler options that decide what `tsc` writes. */
export interface OutputOptions {
  noEmit?: boolean;
  noEmitOnError?: boolean;
  emitDeclarationOnly?: boolean;
  emitBOM?: boolean;
  outFile?: string;
  pretty?: boolean;
}

/** A source's JavaScript and source map, by path. */
export type Outputs = Map<string, string>;

/** A project as one version of TypeScript sees it. */
export interface Emitter {
  options: OutputOptions;
  /** The files that the tsconfig lists. */
  fileNames: readonly string[];
  /** The tsconfigs that it refers to, or their folders. */
  references: string[];
  isIncremental: boolean;
  /** Where `tsc` keeps what it knows of the last build, if it keeps it. */
  buildInfo: string;
  /** Every source that has JavaScript, with that transformed if the source is wanted. */
  emit(settings: Settings, isWanted: (source: string, text: string) => boolean): Map<string, Outputs | undefined>;
}

/** One version of TypeScript. Its methods return nothing for what it rejects, which `tsc` is left to report. */
export interface Compiler {
  /** The arguments that are not flags. */
  namesIn(args: string[]): readonly string[] | undefined;
  open(tsconfig: string, args: string[]): Emitter | undefined;
  close(): void;
}

export const writesScripts = ({ options, fileNames }: Emitter): boolean =>
  !options.noEmit && !options.emitDeclarationOnly && fileNames.length > 0;

/** Replaces a file that `tsc` has written. One that is right already keeps its time, for whatever watches it. */
export function replaceOutput(path: string, text: string, { emitBOM }: OutputOptions): void {
  const marked = emitBOM && !path.endsWith(".map") && !text.startsWith("\uFEFF") ? `\uFEFF${text}` : text;
  if (existsSync(path) && readFileSync(path, "utf8") !== marked) writeFileSync(path, marked);
}
