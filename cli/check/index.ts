// `assertsite check`: reports every warning that a build would give, and builds nothing.
import { loadLintSettings, unmatchedAfterBuild } from "../../config/index.ts";
import { readText } from "../../config/read-text.ts";
import { InputError, type Problem, type Settings } from "../../core/index.ts";
import { checkFile } from "../../core/queries/check.ts";
import { inputsOf } from "../../text/transform.ts";
import { configFor, optionsOf, type Flags } from "../flags.ts";
import { helperWarnings, sourcesOf, type ProjectSourceFile } from "../sources.ts";
import { formatJson, formatText } from "./report.ts";

export function check(flags: Flags): number {
  const paths = flags.rest;
  const tsconfig = configFor(flags);
  const settings = loadLintSettings({ ...tsconfig.options, ...optionsOf(flags) }, tsconfig.root);
  const files = sourcesOf(settings, tsconfig.outDir, paths);

  const results = files.map((file) => checkSourceFile(file, settings));
  const isComplete = results.every(({ isChecked }) => isChecked);
  const problems = [
    ...unmatchedAfterBuild(settings, paths.length === 0 && isComplete),
    ...[...results.flatMap((result) => result.problems), ...helperWarnings(files, settings)].sort(byPosition),
  ];

  console.log(flags.values.json ? formatJson(problems) : formatText(problems, files));
  if (!isComplete) return 2;
  return problems.length > 0 ? 1 : 0;
}

/** A file that cannot be read or parsed gets that as its problem, so that the other files are still checked. */
function checkSourceFile(
  { name, path }: ProjectSourceFile,
  settings: Settings,
): { problems: Problem[]; isChecked: boolean } {
  try {
    const warnings = inputsOf(name, readText(path))
      .flatMap((input) => checkFile(input, settings))
      // This function refers to the file's syntax tree. Keeping it would keep the trees of all files in memory.
      .map(({ suggest: _suggest, ...warning }) => warning);
    return { problems: settings.usage.withNoticeOnce(warnings), isChecked: true };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problems: error.problems.map((problem) => ({ file: name, ...problem })), isChecked: false };
  }
}

function byPosition(a: Problem, b: Problem): number {
  if (a.file !== b.file) return a.file! < b.file! ? -1 : 1;
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}
