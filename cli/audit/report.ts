import type { Need } from "../../core/audit.ts";
import type { ListedSite, Warning } from "../../core/index.ts";
import { clip, printable } from "../../runtime/text.ts";
import { placeOf } from "../list.ts";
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

const findingOf = ({ need, isRemoved, runs }: JudgedSite): Finding | undefined =>
  need ?? (isRemoved && runs === 0 ? "unreached" : undefined);

export const asListed = (site: JudgedSite): ListedSite & { runs: number; finding?: Finding } => ({
  ...site.listed,
  runs: site.runs,
  finding: findingOf(site),
});

const unfixedIn = ({ sites, remedies }: Result): number =>
  sites.filter(({ key, need }) => need && !remedies?.get(key)?.isFixed).length;

export const isSafe = (result: Result): boolean => !result.needsDebug && unfixedIn(result) === 0;

function lineOf({ listed, key }: JudgedSite, { remedies }: Result): string {
  const what = clip((listed.expression || listed.message || listed.kind).replace(/\s+/g, " "), 80);
  const note = remedies?.get(key)?.note;
  return `  ${printable(`${placeOf(listed)}: ${what}`)}${note ? `  [${note}]` : ""}`;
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
  const safe = result.warnings.length > 0 ? "The other sites are safe" : "Safe";
  return remedies?.size
    ? `Fixed ${count(remedies.size, "site")}. With that, the tests pass as a release build.`
    : `${safe} as far as the tests show: they pass as a release build.`;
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

  const removed = result.sites.filter(({ isRemoved }) => isRemoved);
  const ran = removed.filter(({ runs }) => runs > 0).length;
  const spare = removed.filter(({ hasFailed, need }) => hasFailed && !need && !result.needsDebug);
  const untried = removed.filter(({ hasFailed, need }) => !hasFailed && !need).length;
  return [
    ...section("throw", "The tests need these to throw, so they are validation:"),
    ...section("work", "The tests need the arguments of these to be evaluated:"),
    ...(spare.length > 0 ? [SPARE, ...spare.map((site) => lineOf(site, result)), ""] : []),
    ...section("unreached", "No test ran these, so the audit cannot speak for them:", MAX_UNREACHED),
    `A release build removes ${count(removed.length, "site")}, and the tests ran ${ran}.`,
    ...(untried > 0 ? [`No test made ${count(untried, "removed site")} fail: those may be validation too.`] : []),
    ...unjudgedIn(result),
    conclusionOf(result),
  ].join("\n");
}
