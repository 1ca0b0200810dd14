// The text of the config file that `init` writes.
import type { ModuleAdoption } from "../../core/settings/options.ts";

const COMMENT_ON_KEPT_ENTRIES = [
  "// A release build keeps the calls of these functions, because some of them may validate input. To remove the calls,",
  '// delete "release": "keep", and run `npx assertsite audit -- <your test command>` to find those that must stay.',
];

/** The last entry has no comma after it, because an editor that takes the file for plain JSON would mark that. */
export function configText(entries: ModuleAdoption[]): string {
  const removed = entries.filter(({ release }) => release !== "keep").map(formatEntry);
  const kept = entries.filter(({ release }) => release === "keep").map(formatEntry);
  if (kept.length > 0) kept[0] = [...COMMENT_ON_KEPT_ENTRIES, kept[0]].join("\n    ");
  const adopt = ['"node:assert"', ...removed, ...kept].join(",\n    ");
  return `{\n  "$schema": "./node_modules/assertsite/schema.json",\n  "adopt": [\n    ${adopt}\n  ]\n}\n`;
}

/** For example: `{ "module": "devlop", "names": ["ok", "equal"] }` */
function formatEntry(entry: ModuleAdoption): string {
  const fields = Object.entries(entry).map(([key, value]) => {
    const json = Array.isArray(value)
      ? `[${value.map((item) => JSON.stringify(item)).join(", ")}]`
      : JSON.stringify(value);
    return `"${key}": ${json}`;
  });
  return `{ ${fields.join(", ")} }`;
}
