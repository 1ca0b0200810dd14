// `assertsite init`: finds the asserts that a project has, writes a config file that adopts them, and prints what is
// left to do. Start reading at survey.ts for the first part, and at set-up.ts for the advice about tools.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CONFIG_FILE, nearestConfigFile } from "../../config/config-file.ts";
import { realPath } from "../../config/real-path.ts";
import { findTsconfigOptions } from "../../config/tsconfig.ts";
import { adoptOverridden, configNotWritten } from "../../core/diagnostics/catalogue/commands.ts";
import { InputError } from "../../core/index.ts";
import { printable } from "../../runtime/report/text.ts";
import { printError, printProblems } from "../output.ts";
import { configText } from "./config-text.ts";
import { findProjectFiles } from "./files.ts";
import { setUpParagraphs } from "./set-up.ts";
import { adoptedLines, coverageLines, nextStepParagraphs } from "./summary.ts";
import { surveyProject } from "./survey.ts";

export function init(): number {
  const root = realPath(process.cwd());
  const existing = nearestConfigFile(root);
  if (existing) throw new InputError(configNotWritten.exists(existing));
  const tsconfig = findTsconfigOptions();

  const files = findProjectFiles(root);
  const survey = surveyProject(root, files.sources);
  writeNewFile(join(root, CONFIG_FILE), configText(survey.entries));

  const paragraphs = [
    [`Wrote ${CONFIG_FILE}.`, ...adoptedLines(survey)].join("\n"),
    coverageLines(survey).join("\n"),
    ...setUpParagraphs(root, files),
    ...nextStepParagraphs(survey),
  ];
  console.log(printable(paragraphs.join("\n\n")));
  for (const error of survey.errors) printError(error);
  printProblems(survey.warnings);
  if (tsconfig.options?.adopt) printProblems([adoptOverridden.byTsconfig(tsconfig.path!)]);
  return 0;
}

function writeNewFile(path: string, text: string): void {
  try {
    writeFileSync(path, text, { flag: "wx" });
  } catch (error) {
    throw new InputError(configNotWritten.cannotWrite(path, String((error as NodeJS.ErrnoException).code)));
  }
}
