// An entry of ts-jest's `astTransformers`. ts-jest checks each file against the text that it was given for the others,
// and edited text has lost its narrowing and some of its inferred types. So it keeps the sources, and gets this.
import type TS from "typescript";
import { checkTypeScript } from "../../../config/index.ts";
import type { TypeScript } from "../../../ts-transformer/build.ts";
import { transformerFor } from "../../../ts-transformer/transform.ts";
import { currentSettings } from "./jest.ts";

export const name = "assertsite-launch";

/** For ts-jest's cache, which each launch starts afresh. */
export const version = 1;

export function factory(compiler: { configSet: { compilerModule: TypeScript } }): TS.TransformerFactory<TS.SourceFile> {
  const ts = compiler.configSet.compilerModule;
  checkTypeScript(ts);
  return (context) => transformerFor(currentSettings(), ts)(context);
}
