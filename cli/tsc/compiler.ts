// What `assertsite tsc` needs from TypeScript's API. `classic-compiler.ts` implements it for TypeScript 6 and earlier,
// and `native-compiler.ts` for TypeScript 7.
import type { Settings } from "../../core/index.ts";

/** The compiler options that decide what `tsc` writes. */
export interface TscOutputOptions {
  noEmit?: boolean;
  noEmitOnError?: boolean;
  emitDeclarationOnly?: boolean;
  emitBOM?: boolean;
  outFile?: string;
  pretty?: boolean;
}

/** The texts of one source file's JavaScript and source map, by their paths. */
export type EmittedFiles = Map<string, string>;

/** One tsconfig, as one version of TypeScript reads it. */
export interface ProjectEmitter {
  options: TscOutputOptions;
  /** The files that the tsconfig lists. */
  fileNames: readonly string[];
  /** The tsconfigs that it refers to, or their folders. */
  references: string[];
  isIncremental: boolean;
  /** The path that the .tsbuildinfo file has, or would have if the build were incremental. */
  buildInfo: string;
  /**
   * Transforms and compiles, in memory, each source file for which `shouldEmit` returns true. It is called once for
   * every source file of the project. The result is keyed by the source's path.
   */
  emit(settings: Settings, shouldEmit: (source: string, text: string) => boolean): Map<string, EmittedFiles>;
}

/** The methods return `undefined` for input that TypeScript rejects. The real `tsc` then runs, and reports the error. */
export interface TypeScriptCompiler {
  /** The arguments that are neither flags nor their values: source files, or with `--build`, projects. */
  positionalsOf(args: string[]): readonly string[] | undefined;
  openProject(tsconfig: string, args: string[]): ProjectEmitter | undefined;
  close(): void;
}

export function writesJavaScript({ options, fileNames }: ProjectEmitter): boolean {
  return !options.noEmit && !options.emitDeclarationOnly && fileNames.length > 0;
}
