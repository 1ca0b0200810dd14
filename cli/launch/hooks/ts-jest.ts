// The transformer that a launch adds to ts-jest's `astTransformers`.
//
// Jest's other transformers are simply given transformed text (see jest.ts). That does not work for ts-jest 29, which
// type-checks each file against the text that it was given for the other files. Transformed text has lost its `asserts`
// narrowing and some of its inferred types, so it would cause false type errors.
import type TS from "typescript";
import { checkTypeScript } from "../../../config/index.ts";
import type { TypeScript } from "../../../ts-transformer/build.ts";
import { transformerFor } from "../../../ts-transformer/transform.ts";
import { jestSettings, markTransformedByTsJest } from "./jest.ts";

export const name = "assertsite-launch";

/** ts-jest uses this in its cache key. It never has to change, because each launch starts with an empty cache. */
export const version = 1;

export function factory(compiler: { configSet: { compilerModule: TypeScript } }): TS.TransformerFactory<TS.SourceFile> {
  const ts = compiler.configSet.compilerModule;
  checkTypeScript(ts);
  return (context) => {
    const transform = transformerFor(jestSettings(), ts)(context);
    return (sourceFile) => {
      markTransformedByTsJest(sourceFile.fileName);
      return transform(sourceFile);
    };
  };
}
