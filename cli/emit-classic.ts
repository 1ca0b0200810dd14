// TypeScript 5 and 6, which take a transformer.
import type TS from "typescript";
import type { TypeScript } from "../ts-transformer/build.ts";
import { transform } from "../ts-transformer/transform.ts";
import { ENTRY } from "../config/tsconfig.ts";
import type { OpenProject } from "./emitter.ts";

export const openClassic: OpenProject = (load, tsconfig, args) => {
  const ts = load("typescript") as TypeScript;
  const line = ts.parseCommandLine(args);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  // Paths in flags count from the working folder, and this is the public way to have them resolved.
  const paths = Object.fromEntries(Object.entries(line.options).filter(([key]) => /(Dir|File|baseUrl)$/.test(key)));
  const flags = { ...line.options, ...ts.convertCompilerOptionsFromJson(paths, process.cwd()).options };
  const config = line.errors.length === 0 && ts.getParsedCommandLineOfConfigFile(tsconfig, flags, host);
  if (!config) return undefined;

  const { options, fileNames: rootNames, projectReferences } = config;
  const buildInfo = ts.getTsBuildInfoEmitOutputFilePath(options);
  return {
    options,
    buildInfo,
    namedFiles: line.fileNames,
    emit(settings) {
      // A TypeScript that ts-patch has patched would run our entry itself, without the flags.
      const plugins = (options.plugins as { transform?: string }[] | undefined)?.filter(
        (plugin) => plugin.transform !== ENTRY,
      );
      const overrides = {
        plugins,
        noEmitOnError: false,
        declaration: false,
        declarationMap: false,
        isolatedDeclarations: false,
      };
      const program = ts.createProgram({
        rootNames,
        projectReferences,
        options: { ...options, ...overrides } as TS.CompilerOptions,
      });
      const outputs = new Map<string, string>();
      const write: TS.WriteFileCallback = (path, text) =>
        void (/\.[cm]?jsx?(\.map)?$/.test(path) && outputs.set(path, text));
      const before: TS.TransformerFactory<TS.SourceFile> = (context) => (file) =>
        transform(file, settings, ts, context);
      for (const file of program.getSourceFiles()) {
        if (file.isDeclarationFile || program.isSourceFileFromExternalLibrary(file)) continue;
        if (buildInfo || settings.modules.mayBeMentionedIn(file.text))
          program.emit(file, write, undefined, false, { before: [before] });
      }
      for (const { fileName } of program.getSourceFiles()) outputs.delete(fileName);
      return outputs;
    },
  };
};
