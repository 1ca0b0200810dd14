// Emits transformed JavaScript with TypeScript 7. Its API accepts no transformers, but it can compile files from a
// layer in memory. So each source is transformed as text, and the edited text is put in that layer.
import remapping, { type EncodedSourceMap } from "@jridgewell/remapping";
import type { Transformed } from "../../text/mapped.ts";
import { findSourceMapComment, inlineMapText } from "../../text/source-map-comment.ts";
import { transformText } from "../../text/transform.ts";
import { printWarnings, type Warning } from "../../core/index.ts";
import { DECLARATION_FILE, SCRIPT_FILE } from "../../core/settings/file-types.ts";
import type { EmittedFiles, ProjectEmitter, TscOutputOptions, TypeScriptCompiler } from "./compiler.ts";
import { logResult } from "../../config/log.ts";
import { readText } from "../../config/read-text.ts";

// The parts of TypeScript 7.1's `typescript/sync` that are used here. assertsite is built with TypeScript 6, which
// does not have these types.
interface NativeParsedConfig {
  options: TscOutputOptions;
  fileNames: string[];
  projectReferences?: { path: string }[];
  errors: unknown[];
}

interface NativeProgram {
  getSourceFileNames(): string[];
  getSourceFileMetadata(file: string): { isFromExternalLibrary: boolean } | undefined;
  getJavaScriptEmit(files: string[]): { outputFiles: Map<string, { text: string; sourceFileName?: string }> };
}

interface NativeApi {
  parseCommandLine(args: string[]): NativeParsedConfig;
  parseConfigFile(path: string): NativeParsedConfig;
  getTsBuildInfoEmitOutputFilePath(options: object): string | undefined;
  createSnapshot(request: object): { operation: { createdPrograms: [NativeProgram] } };
  close(): void;
}

type CreateFileLayer = (files: [path: string, text: string][]) => unknown;

/** TypeScript's source map points into the edited text. The result points into the original text. */
function composeMaps(json: string, edit: Transformed): string {
  const map = JSON.parse(json) as EncodedSourceMap;
  const { mappings, names, sourcesContent } = remapping([map, edit.map("original") as EncodedSourceMap], () => null);
  return JSON.stringify({ ...map, names, mappings, sourcesContent: map.sourcesContent && sourcesContent });
}

/** Corrects an emitted file that is a source map, or that has one inline. */
function withOriginalMap(path: string, text: string, edit: Transformed): string {
  if (path.endsWith(".map")) return composeMaps(text, edit);
  const comment = findSourceMapComment(text);
  const inline = comment && inlineMapText(comment.url);
  if (!comment || !inline) return text;
  const url = `data:application/json;base64,${Buffer.from(composeMaps(inline, edit)).toString("base64")}`;
  return text.slice(0, comment.urlStart) + url + text.slice(comment.urlStart + comment.url.length);
}

function createEmitter(api: NativeApi, createLayer: CreateFileLayer, config: NativeParsedConfig): ProjectEmitter {
  const { options, fileNames: rootFiles, projectReferences } = config;

  // By default the API treats the sources of referenced projects as part of this one, as an editor does, and emits them.
  const compilerOptions = { ...options, disableSourceOfProjectReferenceRedirect: true };

  function createProgramWith(files: [string, string][]): NativeProgram {
    const createPrograms = [{ rootFiles, compilerOptions, options: { projectReferences } }];
    return api.createSnapshot({ createPrograms, fileSystem: createLayer(files) }).operation.createdPrograms[0];
  }

  return {
    options,
    fileNames: rootFiles,
    references: (projectReferences ?? []).map(({ path }) => path),
    isIncremental: api.getTsBuildInfoEmitOutputFilePath(options) !== undefined,
    buildInfo: api.getTsBuildInfoEmitOutputFilePath({ ...options, incremental: true })!,
    emit(settings, shouldEmit) {
      const original = createProgramWith([]);
      const sources = original.getSourceFileNames().filter((path) => {
        const hasCode = SCRIPT_FILE.test(path) && !DECLARATION_FILE.test(path);
        return hasCode && !original.getSourceFileMetadata(path)?.isFromExternalLibrary;
      });
      const selected = sources.flatMap((path) => {
        const text = readText(path);
        if (!shouldEmit(path, text)) return [];
        let warnings: Warning[] = [];
        const edit = transformText(path, text, settings, (found) => (warnings = found));
        printWarnings(settings.usage.withNoticeOnce(warnings));
        logResult(settings, path, text, edit, warnings);
        return { path, edit, text: edit?.code ?? text };
      });

      const edited = createProgramWith(selected.map(({ path, text }) => [path, text]));
      const sourcePaths = new Set(sources);
      return new Map(selected.map(({ path, edit }) => [path, emitFile(edited, path, edit, sourcePaths)]));
    },
  };
}

function emitFile(
  program: NativeProgram,
  source: string,
  edit: Transformed | undefined,
  sourcePaths: Set<string>,
): EmittedFiles {
  const outputs: EmittedFiles = new Map();
  for (const [path, { text }] of program.getJavaScriptEmit([source]).outputFiles) {
    // With `allowJs` and no `outDir`, the output's path is that of a source file, which must not be replaced.
    if (!sourcePaths.has(path)) outputs.set(path, edit ? withOriginalMap(path, text, edit) : text);
  }
  return outputs;
}

export function nativeCompiler(load: NodeJS.Require): TypeScriptCompiler {
  const { API } = load("typescript/sync") as { API: new (options: { cwd: string }) => NativeApi };
  const { createFileSystemLayer } = load("typescript/fs") as { createFileSystemLayer: CreateFileLayer };
  const api = new API({ cwd: process.cwd() });
  return {
    positionalsOf(args) {
      const { errors, fileNames } = api.parseCommandLine(args);
      return errors.length === 0 ? fileNames : undefined;
    },
    openProject(tsconfig, args) {
      const config = api.parseConfigFile(tsconfig);
      const options = { ...config.options, ...api.parseCommandLine(args).options };
      return createEmitter(api, createFileSystemLayer, { ...config, options });
    },
    close: () => api.close(),
  };
}
