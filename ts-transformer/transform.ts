import { resolve, win32 } from "node:path";
import type TS from "typescript";
import { planFile, printWarnings, type Settings } from "../core/index.ts";
import { applyPlan } from "./apply.ts";
import { substitutePlaceholders, type TypeScript } from "./build.ts";

/**
 * With ts-patch installed, a tsconfig's entry and the one given to ts-jest or ts-loader may both run.
 * The mark is a property, since TypeScript copies those when another transformer updates the file.
 */
const DONE = "isAssertsiteDone";

export function transform(
  file: TS.SourceFile,
  settings: Settings,
  ts: TypeScript,
  context: TS.TransformationContext,
): TS.SourceFile {
  if (DONE in file) return file;
  const path = win32.isAbsolute(file.fileName) ? file.fileName : resolve(file.fileName);
  const plan = planFile({ path, text: file.text }, settings);
  printWarnings(settings.usage.withNoticeOnce(plan.warnings));
  if (plan.edits.length === 0) return file;
  return Object.assign(applyPlan(plan, file, ts, context), { [DONE]: true });
}

export function transformerFor(settings: Settings, ts: TypeScript): TS.TransformerFactory<TS.SourceFile> {
  return (context) => {
    substitutePlaceholders(ts, context);
    return (file) => transform(file, settings, ts, context);
  };
}
