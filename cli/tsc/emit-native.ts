// TypeScript 7 has no transformers, but it can compile text that is laid over the file system.
import remapping, { type EncodedSourceMap } from "@jridgewell/remapping";
import type { Transformed } from "../../text/mapped.ts";
import { findSourceMapComment, inlineMapText } from "../../text/source-map-comment.ts";
import { transformText } from "../../text/transform.ts";
import { printWarnings } from "../../core/index.ts";
import type { Compiler, Emitter, OutputOptions, Outputs } from "./emitter.ts";
import { readText } from "../../config/read-text.ts";

// The part of `typescript/sync` that is used. The package that this one is built with does not have it.
interface Parsed {
  options: OutputOptions;
  fileNames: string[];
  projectReferences?: { path: string }[];
  errors: unknown[];
}

interface Program {
  getSourceFileNames(): string[];
  getSourceFileMetadata(file: string): { isFromExternalLibrary: boolean } | undefined;
  getJavaScriptEmit(files: string[]): { outputFiles: Map<string, { text: string; sourceFileName?: string }> };
}

interface Api {
  parseCommandLine(args: string[]): Parsed;
  parseConfigFile(path: string): Parsed;
  getTsBuildInfoEmitOutputFilePath(options: object): string | undefined;
  createSnapshot(request: object): { operation: { createdPrograms: [Program] } };
  close(): void;
}

type Layer = (files: [string, string][]) => unknown;

/** Makes TypeScript's map, which leads to the edited text, lead on to the original. */
function composed(json: string, edit: Transformed): string {
  const map = JSON.parse(json) as EncodedSourceMap;
  const { mappings, names, sourcesContent } = remapping([map, edit.map("original") as EncodedSourceMap], () => null);
  return JSON.stringify({ ...map, names, mappings, sourcesContent: map.sourcesContent && sourcesContent });
}

function withOriginalMap(path: string, text: string, edit: Transformed): string {
  if (path.endsWith(".map")) return composed(text, edit);
  const comment = findSourceMapComment(text);
  const inline = comment && inlineMapText(comment.url);
  if (!comment || !inline) return text;
  const url = `data:application/json;base64,${Buffer.from(composed(inline, edit)).toString("base64")}`;
  return text.slice(0, comment.urlStart) + url + text.slice(comment.urlStart + comment.url.length);
}

function emitterOf(api: Api, layer: Layer, config: Parsed): Emitter {
  const { options, fileNames: rootFiles, projectReferences } = config;

  // As in an editor, the sources of referenced projects would otherwise be part of this one, and be emitted with it.
  const compilerOptions = { ...options, disableSourceOfProjectReferenceRedirect: true };

  function programOver(files: [string, string][]): Program {
    const createPrograms = [{ rootFiles, compilerOptions, options: { projectReferences } }];
    return api.createSnapshot({ createPrograms, fileSystem: layer(files) }).operation.createdPrograms[0];
  }

  return {
    options,
    fileNames: rootFiles,
    references: (projectReferences ?? []).map(({ path }) => path),
    isIncremental: api.getTsBuildInfoEmitOutputFilePath(options) !== undefined,
    buildInfo: api.getTsBuildInfoEmitOutputFilePath({ ...options, incremental: true })!,
    emit(settings, isWanted) {
      const original = programOver([]);
      const sources = original.getSourceFileNames().filter((path) => {
        return /(?<!\.d)\.[cm]?[jt]sx?$/.test(path) && !original.getSourceFileMetadata(path)?.isFromExternalLibrary;
      });
      const wanted = new Map<string, { text: string; edit?: Transformed }>();
      for (const path of sources) {
        const text = readText(path);
        if (isWanted(path, text))
          wanted.set(path, {
            text,
            edit: transformText(path, text, settings, (warnings) =>
              printWarnings(settings.usage.withNoticeOnce(warnings)),
            ),
          });
      }
      const edited = programOver([...wanted].map(([path, { text, edit }]) => [path, edit?.code ?? text]));
      const isSource = new Set(sources);
      function outputsOf(source: string): Outputs {
        const { edit } = wanted.get(source)!;
        const files = [...edited.getJavaScriptEmit([source]).outputFiles].filter(([path]) => !isSource.has(path));
        return new Map(files.map(([path, { text }]) => [path, edit ? withOriginalMap(path, text, edit) : text]));
      }
      return new Map(sources.map((source) => [source, wanted.has(source) ? outputsOf(source) : undefined]));
    },
  };
}

export function nativeCompiler(load: NodeJS.Require): Compiler {
  const { API } = load("typescript/sync") as { API: new (options: { cwd: string }) => Api };
  const { createFileSystemLayer } = load("typescript/fs") as { createFileSystemLayer: Layer };
  const api = new API({ cwd: process.cwd() });
  return {
    namesIn(args) {
      const { errors, fileNames } = api.parseCommandLine(args);
      return errors.length === 0 ? fileNames : undefined;
    },
    open(tsconfig, args) {
      const config = api.parseConfigFile(tsconfig);
      const options = { ...config.options, ...api.parseCommandLine(args).options };
      return emitterOf(api, createFileSystemLayer, { ...config, options });
    },
    close: () => api.close(),
  };
}
