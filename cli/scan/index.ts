import { InputError } from "../../core/index.ts";
import { printable } from "../../runtime/report/text.ts";
import { count } from "../audit/words.ts";
import { configFor, settingsFor, type Flags } from "../flags.ts";
import { examine, type Examined } from "./examine.ts";
import { judge, type Judgement } from "./judge.ts";
import { outputsAt } from "./outputs.ts";
import { Sources } from "./sources.ts";

const MOST_LINES = 50;

const firstOf = (lines: string[]): string[] =>
  lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), `and ${lines.length - MOST_LINES} more`] : lines;

function summaryOf({ findings, doubts }: Judgement, outputs: Examined[]): string {
  const files = count(outputs.length, "file");
  if (findings.length > 0) {
    const advice = "Check the mode, and that the tool runs our plugin. If it was given options, scan needs them too.";
    return `Not a release build: ${count(findings.length, "finding")} in ${files}.\n${advice}`;
  }
  if (doubts.length > 0) return `No findings in ${files}, but not all could be judged.`;
  const observed = new Set(outputs.flatMap(({ sites }) => sites.map(({ id }) => id))).size;
  const aside = observed > 0 ? `, but for ${count(observed, "observed site")}` : "";
  return `Clean: nothing that a release build removes is in ${files}${aside}.`;
}

/** `assertsite scan` */
export function scan(flags: Flags): number {
  if (flags.rest.length === 0) throw new InputError("scan needs what was built, as in: assertsite scan dist");
  const config = configFor(flags);
  const settings = settingsFor({ ...flags, values: { ...flags.values, mode: "release" } }, config);
  const sources = new Sources(settings, config.outDir);
  const paths = outputsAt(flags.rest);
  const outputs = paths.flatMap((path) => examine(path, sources) ?? []);
  if (outputs.length === 0) {
    throw new InputError(
      `nothing to scan: no JavaScript is in ${flags.rest.join(", ")}. Build first, and name the output's folder.`,
    );
  }
  const judgement = judge(outputs, sources.ofProject(paths), settings);
  const { findings, doubts } = judgement;
  const lines = [...firstOf(findings), ...firstOf(doubts).map((doubt) => `Not judged: ${doubt}`)];
  for (const line of lines) console.log(printable(line).replaceAll("\n", " "));
  console.log(summaryOf(judgement, outputs));
  return findings.length > 0 ? 1 : 0;
}
