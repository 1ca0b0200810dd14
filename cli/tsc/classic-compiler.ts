// Emits transformed JavaScript with TypeScript 6 and earlier, whose API accepts a transformer.
import type TS from "typescript";
import { TRANSFORMER_MODULE } from "../../config/tsconfig.ts";
import type { TypeScript } from "../../ts-transformer/build.ts";
import { transformerFor } from "../../ts-transformer/transform.ts";
import type { EmittedFiles, ProjectEmitter, TypeScriptCompiler } from "./compiler.ts";

const JAVASCRIPT_OR_MAP = /\.[cm]?jsx?(\.map)?$/;

/** Parsing the declaration files is most of the work, and they are the same for each project and after each edit. */
const parsedDeclarations = new Map<string, TS.SourceFile>();

export function classicCompiler(load: NodeJS.Require): TypeScriptCompiler {
  const ts = load("typescript") as TypeScript;
  return {
    positionalsOf(args) {
      const { errors, fileNames } = ts.parseCommandLine(args);
      return errors.length === 0 ? fileNames : undefined;
    },
    openProject(tsconfig, args) {
      const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
      const config = ts.getParsedCommandLineOfConfigFile(tsconfig, optionsFromFlags(ts, args), host);
      return config && createEmitter(ts, config);
    },
    close() {},
  };
}

/** A path in a flag is relative to the working folder. `convertCompilerOptionsFromJson` is the public way to resolve it. */
function optionsFromFlags(ts: TypeScript, args: string[]): TS.CompilerOptions {
  const { options } = ts.parseCommandLine(args);
  const paths = Object.fromEntries(Object.entries(options).filter(([key]) => /(Dir|File|baseUrl)$/.test(key)));
  return { ...options, ...ts.convertCompilerOptionsFromJson(paths, process.cwd()).options };
}

function createEmitter(ts: TypeScript, config: TS.ParsedCommandLine): ProjectEmitter {
  const { options, fileNames, projectReferences = [] } = config;
  return {
    options,
    fileNames,
    references: projectReferences.map(({ path }) => path),
    isIncremental: ts.getTsBuildInfoEmitOutputFilePath(options) !== undefined,
    buildInfo: ts.getTsBuildInfoEmitOutputFilePath({ ...options, incremental: true })!,
    emit(settings, shouldEmit) {
      const program = createProgram(ts, config);
      const transformers = { before: [transformerFor(settings, ts)] };
      const emitted = new Map<string, EmittedFiles>();
      for (const file of program.getSourceFiles()) {
        if (file.isDeclarationFile || program.isSourceFileFromExternalLibrary(file)) continue;
        if (shouldEmit(file.fileName, file.text)) emitted.set(file.fileName, emitFile(program, file, transformers));
      }
      return emitted;
    },
  };
}

function emitFile(program: TS.Program, file: TS.SourceFile, transformers: TS.CustomTransformers): EmittedFiles {
  const outputs: EmittedFiles = new Map();
  const collect: TS.WriteFileCallback = (path, text) => {
    // With `allowJs` and no `outDir`, the output's path is that of a source file, which must not be replaced.
    if (JAVASCRIPT_OR_MAP.test(path) && !program.getSourceFile(path)) outputs.set(path, text);
  };
  program.emit(file, collect, undefined, false, transformers);
  return outputs;
}

/** A program that only emits JavaScript. Errors and declarations are left to the real `tsc`. */
function createProgram(ts: TypeScript, config: TS.ParsedCommandLine): TS.Program {
  // If ts-patch 4 has patched TypeScript, it would run assertsite's entry in the tsconfig too, without the flags.
  const plugins = (config.options.plugins as { transform?: string }[] | undefined)?.filter(
    (plugin) => plugin.transform !== TRANSFORMER_MODULE,
  );
  const options = {
    ...config.options,
    plugins,
    noEmitOnError: false,
    declaration: false,
    declarationMap: false,
    isolatedDeclarations: false,
  } as TS.CompilerOptions;
  const host = createCachingHost(ts, options);
  return ts.createProgram({ rootNames: config.fileNames, projectReferences: config.projectReferences, options, host });
}

function createCachingHost(ts: TypeScript, options: TS.CompilerOptions): TS.CompilerHost {
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (path, parseOptions, ...rest) => {
    const key = JSON.stringify([path, parseOptions, options.moduleResolution]);
    const cached = parsedDeclarations.get(key);
    if (cached && cached.text === host.readFile(path)) return cached;
    const file = getSourceFile(path, parseOptions, ...rest);
    if (file?.isDeclarationFile) parsedDeclarations.set(key, file);
    return file;
  };
  return host;
}
