// Transforms one TypeScript source file: asks the core for a plan, and applies it.
import { resolve, win32 } from "node:path";
import type TS from "typescript";
import { logFile, logUnchanged } from "../config/log.ts";
import { planFile, printWarnings, type Settings } from "../core/index.ts";
import { applyPlan } from "./apply.ts";
import { substitutePlaceholders, type TypeScript } from "./build.ts";

/**
 * Marks a transformed file. The transformer may run twice: once from a tsconfig through ts-patch, and once from ts-jest
 * or ts-loader. The mark is a property, because TypeScript copies properties when another transformer updates the file.
 */
const TRANSFORMED_MARK = "isAssertsiteDone";

export function transform(
  file: TS.SourceFile,
  settings: Settings,
  ts: TypeScript,
  context: TS.TransformationContext,
): TS.SourceFile {
  const path = win32.isAbsolute(file.fileName) ? file.fileName : resolve(file.fileName);
  if (TRANSFORMED_MARK in file) {
    logFile(settings, path, "already-transformed");
    return file;
  }
  const plan = planFile({ path, text: file.text }, settings);
  printWarnings(settings.usage.withNoticeOnce(plan.warnings));
  if (plan.edits.length === 0) {
    logUnchanged(settings, path, file.text, plan.warnings);
    return file;
  }
  const transformed = applyPlan(plan, file, ts, context);
  logFile(settings, path, "transformed");
  return Object.assign(transformed, { [TRANSFORMED_MARK]: true });
}

export function transformerFor(settings: Settings, ts: TypeScript): TS.TransformerFactory<TS.SourceFile> {
  return (context) => {
    substitutePlaceholders(ts, context);
    return (file) => transform(file, settings, ts, context);
  };
}
