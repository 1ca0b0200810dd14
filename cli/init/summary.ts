// What `init` says of the config that it wrote.
import type { ModuleAdoption } from "../../core/settings/options.ts";
import { asModule } from "../../core/diagnostics/not-transformed.ts";
import { clip } from "../../runtime/report/text.ts";
import type { Lookalike, Obstacle } from "./lookalikes.ts";
import type { Survey } from "./survey.ts";

/** How many functions are named for each obstacle. */
const MAX_NAMED = 5;

const WAYS: Record<Obstacle, string> = {
  console: 'Add "console.assert" to adopt. A release build then removes these:',
  imported: "init cannot tell which file these come from. Add { module, names } to adopt, spelt as they are imported:",
  assigned: "These variables are assigned more than once. Declare each once, with const:",
  script: "These files may be classic scripts, which cannot load the runtime. Give each an import or a require:",
  local:
    "These are no import and no plain top-level function. Make each one of those, and add { module, names } to adopt:",
  method: "A method cannot be adopted. Make each a top-level function, or check with assertsite's assert inside it:",
};

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const inline = (entry: ModuleAdoption): string =>
  `{ ${Object.entries(entry)
    .map(([key, value]) => `"${key}": ${JSON.stringify(value).replaceAll('","', '", "')}`)
    .join(", ")} }`;

export function adoptedLines({ entries, guesses, nodeCalls }: Survey): string[] {
  const lines = entries.map(({ module, names = [], release, reexports, condition }) => {
    const what = [...(reexports ? ["passes on assertsite's exports"] : []), ...names].join(", ");
    const guess = guesses.has(module) ? ` (taken for ${asModule(guesses.get(module)!)}: check that)` : "";
    const tested = condition === undefined ? "" : ` (condition: ${condition})`;
    return `  ${module}${guess}: ${what}${tested}${release ? ", kept in release until you decide" : ""}`;
  });
  if (nodeCalls > 0) {
    lines.push(
      `  node:assert: ${counted(nodeCalls, "call")}. A release build removes them, any that validate input too.`,
      "    Find those with: npx assertsite audit -- <your test command>",
    );
  }
  return lines;
}

/** One line for each function, the most called first. */
function gapLines(gaps: Lookalike[]): string[] {
  const byCallee = new Map<string, Lookalike[]>();
  for (const gap of gaps) if (!byCallee.get(gap.callee)?.push(gap)) byCallee.set(gap.callee, [gap]);
  const lines = [...byCallee]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([callee, calls]) => {
      const { file, line, column } = calls[0]!.place;
      const rest = calls.length > 1 ? ` and ${calls.length - 1} more` : "";
      return `    ${clip(callee, 60)} at ${file}:${line}:${column}${rest}`;
    });
  const others = lines.splice(MAX_NAMED).length;
  return others > 0 ? [...lines, `    and ${counted(others, "other function")}`] : lines;
}

export function coverageLines({ sites, gaps, nonNulls }: Survey): string[] {
  const lines = [`That gives ${counted(sites, "site")} outside your tests.`];
  if (gaps.length > 0) lines.push(`Not covered: ${counted(gaps.length, "assert-like call")}.`);
  for (const [obstacle, way] of Object.entries(WAYS)) {
    const held = gaps.filter((gap) => gap.obstacle === obstacle);
    if (held.length > 0) lines.push(`  ${way}`, ...gapLines(held));
  }
  if (nonNulls > 0) {
    lines.push(
      `${counted(nonNulls, "non-null assertion")} (x!) could be checked too. To try that:`,
      "  npx assertsite run --adopt 'x!' -- npm test",
    );
  }
  return lines;
}
