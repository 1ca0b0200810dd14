import type { Keeper, Need } from "../../core/queries/audit.ts";
import type { ListedSite, Warning } from "../../core/index.ts";
import { isTestFile } from "../../runtime/test-file.ts";
import { placeOf, printable } from "../../runtime/report/text.ts";
import type { JudgedSite } from "./findings.ts";
import type { Remedy } from "./fix.ts";
import { count, some } from "./words.ts";

/** All that an audit has learnt. */
export interface Result {
  sites: JudgedSite[];
  needsDebug: boolean;
  /** About the asserts that cannot be followed. */
  warnings: Warning[];
  /** With `--fix`, by key. */
  remedies?: Map<string, Remedy>;
}

type Finding = Need | "unreached";

/** Beyond this many, `--json` has the list. */
const MAX_UNREACHED = 10;

const SPARE = "These failed in a test that passes without them too. They may be validation all the same:";

const KEPT_BY: Record<Keeper, string> = {
  entry: 'by release: "keep" in the adopt option. Take that out to have them judged',
  comment: "by the keep comment",
  helper: "that an adopted helper, or code with the keep comment, rests on",
  kind: "as invariant or unreachable",
  use: "for how they are used, such as inside a try: see docs/release.md",
};

const isJudged = ({ isRemoved, isHelper }: JudgedSite): boolean => isRemoved && !isHelper;

const findingOf = (site: JudgedSite): Finding | undefined =>
  site.need ?? (isJudged(site) && site.runs === 0 ? "unreached" : undefined);

export const asListed = (site: JudgedSite): ListedSite & { runs: number; finding?: Finding; call?: string } => ({
  ...site.listed,
  runs: site.runs,
  finding: findingOf(site),
  call: findingOf(site) && site.text,
});

const unfixedIn = ({ sites, remedies }: Result): number =>
  sites.filter(({ key, need }) => need && !remedies?.get(key)?.isFixed).length;

export const isSafe = (result: Result): boolean => !result.needsDebug && unfixedIn(result) === 0;

function lineOf({ listed, key, text }: JudgedSite, { remedies }: Result): string {
  const note = remedies?.get(key)?.note;
  return `  ${printable(`${placeOf(listed)}: ${text}`)}${note ? `  [${note}]` : ""}`;
}

function conclusionOf(result: Result): string {
  const { needsDebug, remedies } = result;
  if (needsDebug) {
    return (
      "Not safe: the tests need code that runs only where DEBUG is true, so no site could be judged. " +
      "Move that code out of its condition, or skip those tests unless DEBUG is true."
    );
  }
  const left = unfixedIn(result);
  if (left > 0) {
    const wayOut = remedies ? "Mend what is not fixed by hand." : "Run this again with --fix.";
    return `Not safe: the tests need ${count(left, "site")} that a release build removes. ${wayOut}`;
  }
  if (remedies?.size) return `Fixed ${count(remedies.size, "site")}. With that, the tests pass as a release build.`;
  if (!result.sites.some((site) => isJudged(site) && site.runs > 0)) return "So the audit had no site to judge.";
  const safe = result.warnings.length > 0 ? "The other sites are safe" : "Safe";
  return `${safe} as far as the tests show: they pass as a release build.`;
}

function keptIn({ sites }: Result, keepers: Keeper[]): string[] {
  return keepers.flatMap((keeper) => {
    const { length } = sites.filter(
      (site) => site.keptBy === keeper && !site.isHelper && !isTestFile(site.listed.file),
    );
    return length > 0 ? [`It keeps ${count(length, "site")} ${KEPT_BY[keeper]}.`] : [];
  });
}

function helpersIn({ sites }: Result): string[] {
  const files = new Set(sites.filter((site) => site.isHelper && site.isRemoved).map(({ listed }) => listed.file));
  const title = "Only tests lead to these files, so they count as the tests' helpers, and their checks stayed on:";
  return files.size > 0 ? [title, ...[...files].map((file) => `  ${printable(file)}`), ""] : [];
}

function unjudgedIn({ warnings }: Result): string[] {
  if (warnings.length === 0) return [];
  const files = printable(some([...new Set(warnings.map(({ file }) => file))]));
  return [
    `The audit could not judge the calls that it warned of, in or through ${files}.`,
    "Do as the warnings say, or let `assertsite init` list the files that pass on asserts. Then audit again.",
  ];
}

export function summaryOf(result: Result): string {
  function section(finding: Finding, title: string, most = Infinity): string[] {
    const lines = result.sites.filter((site) => findingOf(site) === finding).map((site) => lineOf(site, result));
    const more = lines.length > most ? [`  and ${lines.length - most} more: see --json`] : [];
    return lines.length > 0 ? [title, ...lines.slice(0, most), ...more, ""] : [];
  }

  const removed = result.sites.filter(isJudged);
  const ran = removed.filter(({ runs }) => runs > 0).length;
  const spare = removed.filter(({ hasFailed, need }) => hasFailed && !need && !result.needsDebug);
  const untried = removed.filter(({ hasFailed, need }) => !hasFailed && !need).length;
  return [
    ...section("throw", "The tests need these to throw, so they are validation:"),
    ...section("work", "The tests need the arguments of these to be evaluated:"),
    ...(spare.length > 0 ? [SPARE, ...spare.map((site) => lineOf(site, result)), ""] : []),
    ...section("unreached", "No test ran these, so the audit cannot speak for them:", MAX_UNREACHED),
    ...helpersIn(result),
    ...(removed.length > 0
      ? [
          `A release build removes ${count(removed.length, "site")}, and the tests ran ${ran}.`,
          ...keptIn(result, ["entry"]),
        ]
      : [
          "A release build removes no site outside the tests.",
          ...keptIn(result, ["entry", "comment", "helper", "kind", "use"]),
        ]),
    ...(untried > 0 ? [`No test made ${count(untried, "removed site")} fail: those may be validation too.`] : []),
    ...unjudgedIn(result),
    conclusionOf(result),
  ].join("\n");
}
