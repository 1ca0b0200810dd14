import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { CONFIG_FILE, nearestConfigFile } from "../../config/config-file.ts";
import { realPath } from "../../config/real-path.ts";
import { findTsconfigOptions } from "../../config/tsconfig.ts";
import { InputError, printWarnings } from "../../core/index.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import { printable } from "../../runtime/report/text.ts";
import { projectFiles } from "./files.ts";
import { setUpLines } from "./set-up.ts";
import { adoptedLines, coverageLines, inline } from "./summary.ts";
import { survey, type Survey } from "./survey.ts";

const KEPT = [
  "// These stay in a release build, since some of their calls may validate input. To have them removed,",
  '// take out "release": "keep", and let `npx assertsite audit -- <your test command>` find those that must stay.',
];

/** With no comma after the last entry, which an editor that takes the file for plain JSON would mark. */
function configText({ entries }: Survey): string {
  const sorted = entries.toSorted((a, b) => Number(!!a.release) - Number(!!b.release));
  const firstKept = sorted.find(({ release }) => release);
  const items = sorted.map((entry) => [...(entry === firstKept ? KEPT : []), inline(entry)].join("\n    "));
  const adopt = ['"node:assert"', ...items].join(",\n    ");
  return `{\n  "$schema": "./node_modules/assertsite/schema.json",\n  "adopt": [\n    ${adopt}\n  ]\n}\n`;
}

const INSTALL = "A build needs the package itself:\n  npm install assertsite";

/** `assertsite init` */
export function init(): number {
  const root = realPath(process.cwd());
  const existing = nearestConfigFile(root);
  if (existing) throw new InputError(`${existing} exists already. Edit it, or delete it and run init again.`);
  const tsconfig = findTsconfigOptions();

  const { manifests, sources } = projectFiles(root);
  const found = survey(root, sources);
  const path = join(root, CONFIG_FILE);
  try {
    writeFileSync(path, configText(found), { flag: "wx" });
  } catch (error) {
    throw new InputError(
      `${path} cannot be written (${(error as NodeJS.ErrnoException).code}). Check the folder's permissions.`,
    );
  }

  const paragraphs = [
    [`Wrote ${CONFIG_FILE}.`, ...adoptedLines(found)].join("\n"),
    coverageLines(found).join("\n"),
    ...(attempt(() => createRequire(path).resolve("assertsite")) ? [] : [INSTALL]),
    ...setUpLines(root, manifests, sources),
  ];
  console.log(printable(paragraphs.join("\n\n")));
  for (const problem of found.problems) console.warn(problem);
  printWarnings(found.warnings);
  if (tsconfig.options?.adopt) {
    console.warn(
      printable(`assertsite: ${tsconfig.path} has an adopt option, which wins over this file's. Move it here.`),
    );
  }
  return 0;
}
