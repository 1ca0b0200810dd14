// TypeScript 7 has no transformers, but it can compile text that is laid over the file system.
import remapping, { type EncodedSourceMap } from "@jridgewell/remapping";
import { transformText, type Transformed } from "../text/transform.ts";
import { printWarnings } from "../core/index.ts";
import type { OpenProject, OutputOptions } from "./emitter.ts";
import { readText } from "../config/read-text.ts";

// The part of `typescript/sync` that is used. The package that this one is built with does not have it.
interface Parsed {
  options: OutputOptions;
  fileNames: string[];
  projectReferences?: unknown[];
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
  getTsBuildInfoEmitOutputFilePath(options: OutputOptions): string | undefined;
  createSnapshot(request: object): { operation: { createdPrograms: [Program] } };
}

/** Makes TypeScript's map, which leads to the edited text, lead on to the original. */
function composed(json: string, edit: Transformed): string {
  const map = JSON.parse(json) as EncodedSourceMap;
  const { mappings, names, sourcesContent } = remapping([map, edit.map("original") as EncodedSourceMap], () => null);
  return JSON.stringify({ ...map, names, mappings, sourcesContent: map.sourcesContent && sourcesContent });
}

function withOriginalMap(path: string, text: string, edit: Transformed): string {
  if (path.endsWith(".map")) return composed(text, edit);
  return text.replace(/(?<=^\/\/# sourceMappingURL=data:application\/json;base64,)\S+(?=\s*(?![^]))/m, (encoded) => {
    return Buffer.from(composed(Buffer.from(encoded, "base64").toString(), edit)).toString("base64");
  });
}

export const openNative: OpenProject = (load, tsconfig, args) => {
  const { API } = load("typescript/sync") as { API: new (options: { cwd: string }) => Api };
  const { createFileSystemLayer } = load("typescript/fs") as {
    createFileSystemLayer(files: [string, string][]): unknown;
  };
  const api = new API({ cwd: process.cwd() });
  const line = api.parseCommandLine(args);
  if (line.errors.length > 0) return undefined;

  const { options: configured, fileNames: rootFiles, projectReferences } = api.parseConfigFile(tsconfig);
  const options = { ...configured, ...line.options };
  const buildInfo = api.getTsBuildInfoEmitOutputFilePath(options);

  function programOver(files: [string, string][]): Program {
    const createPrograms = [{ rootFiles, compilerOptions: options, options: { projectReferences } }];
    return api.createSnapshot({ createPrograms, fileSystem: createFileSystemLayer(files) }).operation
      .createdPrograms[0];
  }

  return {
    options,
    buildInfo,
    namedFiles: line.fileNames,
    emit(settings) {
      const original = programOver([]);
      const sources = original.getSourceFileNames().filter((path) => {
        return /(?<!\.d)\.[cm]?[jt]sx?$/.test(path) && !original.getSourceFileMetadata(path)?.isFromExternalLibrary;
      });
      const edits = new Map<string, Transformed>();
      for (const path of sources) {
        const edit = transformText(path, readText(path), settings, printWarnings);
        if (edit) edits.set(path, edit);
      }
      const edited = programOver([...edits].map(([path, { code }]) => [path, code]));
      const outputs = new Map<string, string>();
      for (const source of buildInfo ? sources : edits.keys()) {
        const edit = edits.get(source);
        for (const [path, { text }] of edited.getJavaScriptEmit([source]).outputFiles) {
          outputs.set(path, edit ? withOriginalMap(path, text, edit) : text);
        }
      }
      for (const source of sources) outputs.delete(source);
      return outputs;
    },
  };
};
