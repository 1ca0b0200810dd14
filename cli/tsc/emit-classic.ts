// TypeScript before 7, which takes a transformer.
import type TS from "typescript";
import type { TypeScript } from "../../ts-transformer/build.ts";
import { transformerFor } from "../../ts-transformer/transform.ts";
import { TRANSFORMER_MODULE } from "../../config/tsconfig.ts";
import type { Compiler, Emitter, Outputs } from "./emitter.ts";

/** Parsing the libraries is most of the work, and they are the same for each project and after each edit. */
const declarations = new Map<string, TS.SourceFile>();

function createProgram(ts: TypeScript, config: TS.ParsedCommandLine): TS.Program {
  // A TypeScript that ts-patch has patched would run our entry itself, without the flags.
  const plugins = (config.options.plugins as { transform?: string }[] | undefined)?.filter(
    (plugin) => plugin.transform !== TRANSFORMER_MODULE,
  );
  const overrides = {
    plugins,
    noEmitOnError: false,
    declaration: false,
    declarationMap: false,
    isolatedDeclarations: false,
  };
  const options = { ...config.options, ...overrides } as TS.CompilerOptions;
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (path, how, ...rest) => {
    const key = JSON.stringify([path, how, options.moduleResolution]);
    const known = declarations.get(key);
    if (known && known.text === host.readFile(path)) return known;
    const file = getSourceFile(path, how, ...rest);
    if (file?.isDeclarationFile) declarations.set(key, file);
    return file;
  };
  return ts.createProgram({ rootNames: config.fileNames, projectReferences: config.projectReferences, options, host });
}

function emitterOf(ts: TypeScript, config: TS.ParsedCommandLine): Emitter {
  const { options, fileNames, projectReferences = [] } = config;
  return {
    options,
    fileNames,
    references: projectReferences.map(({ path }) => path),
    isIncremental: ts.getTsBuildInfoEmitOutputFilePath(options) !== undefined,
    buildInfo: ts.getTsBuildInfoEmitOutputFilePath({ ...options, incremental: true })!,
    emit(settings, isWanted) {
      const program = createProgram(ts, config);
      const before = [transformerFor(settings, ts)];
      function outputsOf(file: TS.SourceFile): Outputs {
        const outputs: Outputs = new Map();
        const write: TS.WriteFileCallback = (path, text) => {
          if (/\.[cm]?jsx?(\.map)?$/.test(path) && !program.getSourceFile(path)) outputs.set(path, text);
        };
        program.emit(file, write, undefined, false, { before });
        return outputs;
      }
      return new Map(
        program
          .getSourceFiles()
          .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file))
          .map((file) => [file.fileName, isWanted(file.fileName, file.text) ? outputsOf(file) : undefined]),
      );
    },
  };
}

export function classicCompiler(load: NodeJS.Require): Compiler {
  const ts = load("typescript") as TypeScript;
  return {
    namesIn(args) {
      const { errors, fileNames } = ts.parseCommandLine(args);
      return errors.length === 0 ? fileNames : undefined;
    },
    open(tsconfig, args) {
      const { options } = ts.parseCommandLine(args);
      const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
      // Paths in flags count from the working folder, and this is the public way to have them resolved.
      const paths = Object.fromEntries(Object.entries(options).filter(([key]) => /(Dir|File|baseUrl)$/.test(key)));
      const flags = { ...options, ...ts.convertCompilerOptionsFromJson(paths, process.cwd()).options };
      const config = ts.getParsedCommandLineOfConfigFile(tsconfig, flags, host);
      return config && emitterOf(ts, config);
    },
    close() {},
  };
}
