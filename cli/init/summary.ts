// What `init` prints about the config file that it has written: what is adopted, what is not, and what to do next.
import { asModule } from "../../core/diagnostics/not-transformed.ts";
import { excerpt, type SourcePosition } from "../../core/diagnostics/problems.ts";
import { CONFIG_FILE } from "../../config/config-file.ts";
import { clip } from "../../runtime/report/text.ts";
import { count } from "../words.ts";
import type { AssertLikeCall, CalleeOrigin } from "./assert-like-calls.ts";
import type { LeftOutFunction, ProjectSurvey } from "./survey.ts";

/** How many functions are named under each piece of advice. */
const MAX_FUNCTIONS_NAMED = 5;

const AUDIT_COMMAND = "npx assertsite audit -- <your test command>";

const ADVICE_FOR_UNCOVERED: Record<CalleeOrigin, string> = {
  console: 'Add "console.assert" to adopt. A release build then removes these calls:',
  import:
    "init cannot tell which file these come from. Add { module, names } to adopt, with the module written as it is imported:",
  "reassigned-variable": "These variables are assigned more than once. Declare each once, with const:",
  "classic-script":
    "These files may be classic scripts, which cannot load the runtime. Give each file an import or a require:",
  local:
    "These functions are neither imported nor declared at the top level. Move each there, and add { module, names } to adopt:",
  method: "A method cannot be adopted. Make each a top-level function, or check with assertsite's assert inside it:",
};

const formatPosition = ({ file, line, column }: SourcePosition): string => `${file}:${line}:${column}`;

export function adoptedLines({ entries, guessedAliases, nodeAssertCount }: ProjectSurvey): string[] {
  const lines = entries.map(({ module, names = [], release, reexports, condition }) => {
    const guess = guessedAliases.get(module);
    return [
      `  ${module}`,
      guess ? ` (assumed to be ${asModule(guess)}; check that it is)` : "",
      `: ${[...(reexports ? ["re-exports assertsite"] : []), ...names].join(", ")}`,
      condition === undefined ? "" : ` (condition: ${condition})`,
      release ? ", kept in a release build" : "",
    ].join("");
  });
  if (nodeAssertCount > 0) {
    lines.push(
      `  node:assert: ${count(nodeAssertCount, "call")}. A release build removes such calls, even those that validate input.`,
      `    Find those with: ${AUDIT_COMMAND}`,
    );
  }
  return lines;
}

export function coverageLines({ siteCount, uncoveredCalls, leftOut, nonNullCount }: ProjectSurvey): string[] {
  const lines = [`That gives ${count(siteCount, "site")} outside your tests.`];
  if (uncoveredCalls.length > 0) lines.push(`Not covered: ${count(uncoveredCalls.length, "assert-like call")}.`);
  for (const [origin, advice] of Object.entries(ADVICE_FOR_UNCOVERED)) {
    const calls = uncoveredCalls.filter((call) => call.origin === origin);
    if (calls.length > 0) lines.push(`  ${advice}`, ...uncoveredLines(calls));
  }
  if (leftOut.length > 0) {
    lines.push(
      `Left out: ${count(leftOut.length, "function")} with a side effect even when the check passes. ` +
        "Removing a call would remove that too.",
      ...leftOut.map(leftOutLine),
    );
  }
  if (nonNullCount > 0) {
    lines.push(
      `${count(nonNullCount, "non-null assertion")} (x!) could be checked too. To try that:`,
      "  npx assertsite run --non-null -- npm test",
    );
  }
  return lines;
}

function leftOutLine({ file, name, sideEffect }: LeftOutFunction): string {
  const functionName = name ? `${name} in ${file}` : `the default export of ${file}`;
  return `  ${functionName}, because of ${excerpt(sideEffect.code)} at ${formatPosition(sideEffect.position)}`;
}

/** One line for each function, starting with the one that is called most often. */
function uncoveredLines(calls: AssertLikeCall[]): string[] {
  const byCallee = new Map<string, { first: AssertLikeCall; total: number }>();
  for (const call of calls) {
    const { first = call, total = 0 } = byCallee.get(call.callee) ?? {};
    byCallee.set(call.callee, { first, total: total + 1 });
  }
  const functions = [...byCallee.values()].sort((a, b) => b.total - a.total);
  const lines = functions.slice(0, MAX_FUNCTIONS_NAMED).map(({ first, total }) => {
    const others = total > 1 ? ` and ${total - 1} more` : "";
    return `    ${clip(first.callee, 60)} at ${formatPosition(first.position)}${others}`;
  });
  const unnamedCount = functions.length - lines.length;
  return unnamedCount > 0 ? [...lines, `    and ${count(unnamedCount, "other function")}`] : lines;
}

/**
 * The advice on how to get calls removed. Without it, a user could set everything up and find that the release build
 * has not changed.
 */
export function nextStepParagraphs({ removableCount, keptHelperCount }: ProjectSurvey): string[] {
  if (keptHelperCount === 0) return [];
  const situation =
    removableCount === 0
      ? "A release build removes none of your checks yet, so it may be identical to a build without assertsite."
      : `A release build still keeps the ${count(keptHelperCount, "call")} of the functions that init adopted.`;
  const lines = [
    situation,
    'init wrote "release": "keep" for each function, because some calls may validate input. To remove the calls:',
    `  1. Delete "release": "keep" from the entries in ${CONFIG_FILE}.`,
    `  2. Find the calls that must stay: ${AUDIT_COMMAND}`,
  ];
  return [lines.join("\n")];
}
