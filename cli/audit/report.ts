// Puts the result of an audit into words, and into the JSON of `--json`.
import type { ListedSite } from "../../core/index.ts";
import type { AuditedSite, Need } from "../../core/queries/audit.ts";
import { placeOf, printable } from "../../runtime/report/text.ts";
import type { Colours } from "../colour.ts";
import type { JudgedSite } from "./judged-sites.ts";
import { isTestExpectation } from "./nothing-removed.ts";
import type { AuditResult } from "./verdict.ts";
import { count, quoteOutput, some } from "../words.ts";

/** These strings are part of the JSON format. `"work"` means that the site's arguments have to be evaluated. */
type SiteFinding = Need | "unreached";

function findingOf({ need, isRemoved, runs }: JudgedSite): SiteFinding | undefined {
  if (need) return need;
  return isRemoved && runs === 0 ? "unreached" : undefined;
}

/** A site as `--json` prints it. Users store this format, so a field can be added but never changed. */
export function asJsonSite(site: JudgedSite): ListedSite & { runs: number; finding?: SiteFinding; call?: string } {
  const finding = findingOf(site);
  return { ...site.listed, runs: site.runs, finding, call: finding && site.text };
}

export function formatSummary(result: AuditResult, colours: Colours): string {
  const paragraphs = [
    ...siteLists(result),
    failedReleaseOutput(result),
    [...totals(result), ...unjudgedCalls(result), conclusion(result, colours)],
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

const MAX_UNREACHED_LISTED = 10;

function siteLists({ sites, fixResults, verdict }: AuditResult): string[][] {
  function list(title: string, listedSites: JudgedSite[], limit = Infinity): string[] {
    if (listedSites.length === 0) return [];
    const lines = listedSites.slice(0, limit).map(({ listed, key, text }) => {
      const note = fixResults?.get(key)?.note;
      return `  ${printable(`${placeOf(listed)}: ${text}`)}${note ? `  [${note}]` : ""}`;
    });
    if (listedSites.length > limit) lines.push(`  and ${listedSites.length - limit} more: see --json`);
    return [title, ...lines];
  }
  const withFinding = (finding: SiteFinding): JudgedSite[] => sites.filter((site) => findingOf(site) === finding);
  const wereSitesJudged = verdict.kind !== "needs-debug-code";
  const failedButNotNeeded = sites.filter((site) => wereSitesJudged && site.isRemoved && site.hasFailed && !site.need);

  return [
    list("The tests need these checks to throw, so they are validation:", withFinding("throw")),
    list("The tests need the arguments of these checks to be evaluated:", withFinding("work")),
    list(
      "These checks failed in a test, but it also passes without them. They may still be validation:",
      failedButNotNeeded,
    ),
    list(
      "No test ran these checks, so the audit says nothing about them:",
      withFinding("unreached"),
      MAX_UNREACHED_LISTED,
    ),
  ];
}

function failedReleaseOutput({ verdict }: AuditResult): string[] {
  if (verdict.kind !== "release-build-fails" || !verdict.output.trim()) return [];
  return ["On the real release build, the command printed:", quoteOutput(verdict.output)];
}

function totals({ sites }: AuditResult): string[] {
  const removed = sites.filter(({ isRemoved }) => isRemoved);
  if (removed.length === 0) return keptSiteCounts(sites);

  const ran = removed.filter(({ runs }) => runs > 0);
  const neverFailed = ran.filter(({ hasFailed, need }) => !hasFailed && !need);
  const lines = [`A release build removes ${count(removed.length, "site")}, and the tests ran ${ran.length}.`];
  if (neverFailed.length > 0) {
    lines.push(
      `${count(neverFailed.length, "site")} ran but never failed. A check that no test makes fail may still be validation.`,
    );
  }
  // Of all the reasons for keeping a site, this is the one that users are meant to remove in time.
  return [...lines, ...keptSiteCounts(sites.filter(({ keepReason }) => keepReason === "adopt-entry"))];
}

function describeKeepReason(reason: AuditedSite["keepReason"]): string {
  switch (reason) {
    case "adopt-entry":
      return 'because of release: "keep" in the adopt option. Take that out to have such calls judged';
    case "keep-comment":
      return "because of the keep comment";
    case "inside-helper":
      return "that an adopted helper, or code with the keep comment, relies on";
    case "fatal":
      return "written as invariant or unreachable";
    default:
      return "because of how they are used, for example inside a try. See docs/release.md";
  }
}

function keptSiteCounts(sites: JudgedSite[]): string[] {
  const keptSites = sites.filter((site) => site.keepReason && !isTestExpectation(site));
  const countsByReason = new Map<string, number>();
  for (const { keepReason } of keptSites) {
    const reason = describeKeepReason(keepReason);
    countsByReason.set(reason, (countsByReason.get(reason) ?? 0) + 1);
  }
  return [...countsByReason].map(([reason, total]) => `A release build keeps ${count(total, "site")} ${reason}.`);
}

function unjudgedCalls({ warnings }: AuditResult): string[] {
  if (warnings.length === 0) return [];
  const files = printable(some([...new Set(warnings.map(({ file }) => file))]));
  return [
    `The audit could not judge the calls that it warned about, which are in or imported through ${files}.`,
    "Follow the warnings, or let `assertsite init` list the files that re-export asserts. Then audit again.",
  ];
}

function conclusion({ verdict, warnings, fixResults }: AuditResult, { green, red, yellow }: Colours): string {
  const notSafe = red("Not safe");
  const fixed = `Fixed ${count(fixResults?.size ?? 0, "site")}`;
  switch (verdict.kind) {
    case "safe": {
      const safe = green(warnings.length > 0 ? "The other sites are safe" : "Safe");
      return `${safe} as far as the tests show: they pass without each removed check, and on a real release build.`;
    }
    case "nothing-removed":
      return "A release build removes nothing from this project, so there is nothing to audit.";
    case "no-removable-site-ran":
      return "The tests pass on a real release build, but they ran none of the sites that it removes.";
    case "fixed":
      return `${green(fixed)}. The tests now pass on a real release build.`;
    case "fixed-but-not-rebuilt":
      return `${yellow(fixed)}, but the tests ran built files that do not have the fix yet. Build again, then audit again.`;
    case "needs-sites": {
      const nextStep = fixResults ? "Fix the remaining sites by hand." : "Run this again with --fix.";
      return `${notSafe}: the tests need ${count(verdict.unfixedCount, "site")} that a release build removes. ${nextStep}`;
    }
    case "needs-debug-code":
      return (
        `${notSafe}: the tests need code that runs only when DEBUG is true, so no site could be judged. ` +
        "Move that code out of its condition, or skip those tests unless DEBUG is true."
      );
    case "release-build-fails":
      return (
        `${notSafe}: the tests fail on a real release build, and no single removed check explains that. ` +
        'Look for a test that expects the error or the message of a check that is kept. With messages: "drop", ' +
        "invariant throws neither."
      );
  }
}
