// Works out from a source map which of one source's removable sites are still in the built code.
//
// A mapping into a site proves nothing by itself, because a release build may map its own code to a call that it has
// removed. So a site counts as present only if the built code has the same token as the source at such a mapping: the
// name of the callee, or a token of the code that should be gone.
import type { RemovedDebugFlag, RemovedSite } from "../../core/queries/removed-sites.ts";
import type { OffsetRange } from "../../core/syntax/source-file.ts";
import { LineIndex } from "./line-index.ts";
import type { DecodedMapping } from "./mappings.ts";

/** What one map shows of the sites of one source. A site in none of the lists has no trace in the built code. */
export interface TracedSites {
  /** These are in the built code. */
  present: RemovedSite[];
  /** These may be in the built code. */
  unclear: RemovedSite[];
  /** These are gone from code that is itself in the build. */
  removed: RemovedSite[];
}

// Bits that say what is known about an offset in the source.
/** Some built code is mapped to this offset. */
const MAPPED = 1;
/** That code is the token which the source has here, or the map says that it is that token renamed. */
const SAME_TOKEN = 2;
/** That code is the literal `true`. */
const BECAME_TRUE = 4;
/** That code is the literal `false`. */
const BECAME_FALSE = 8;

/** Even a correct map has a few mappings that do not fit, such as those of code that a tool has added. */
const MAX_MISFIT_RATIO = 0.1;

const WORD_CHARACTER = /[\w$]/;
/** TypeScript compiles an imported `DEBUG` to `assertsite_1.DEBUG`, which counts as the word `DEBUG`. */
const WORD_OR_STRING = /(?:[\w$]{1,100}\.(?=DEBUG\b))?(?<word>[\w$]{1,100})|["'`](?<stringStart>[^"'`\\\n]{1,20})/y;

/** A boolean constant, after any punctuation: `false`, `!1`, ` && !(false)`, or `DEBUG: false` from `{ DEBUG }`. */
const BOOLEAN_CONSTANT =
  /(?:DEBUG(?=:))?[\s[{,:=?&|+]{0,20}(?<prefix>[!( ]{0,10})(?<literal>true|false|(?<=!)[01])(?![\w$.])/y;

const isInsideWord = (text: string, offset: number): boolean =>
  WORD_CHARACTER.test(text[offset] ?? "") && WORD_CHARACTER.test(text[offset - 1] ?? "");

/** The word at an offset, or the start of the string there. Strings compare equal whichever quotes they have. */
function tokenAt(text: string, offset: number): string | undefined {
  WORD_OR_STRING.lastIndex = offset;
  const { word, stringStart } = WORD_OR_STRING.exec(text)?.groups ?? {};
  return stringStart === undefined ? word : `"${stringStart}`;
}

function booleanBitAt(code: string, offset: number): number {
  BOOLEAN_CONSTANT.lastIndex = offset;
  const groups = BOOLEAN_CONSTANT.exec(code)?.groups;
  if (!groups) return 0;
  const isTruthy = groups.literal === "true" || groups.literal === "1";
  const isNegated = groups.prefix!.replace(/[^!]/g, "").length % 2 === 1;
  return isTruthy === isNegated ? BECAME_FALSE : BECAME_TRUE;
}

/** Call `add` for each mapping into the source, and then `classify`. */
export class SiteTracer {
  private readonly sourceLines: LineIndex;
  /** The bits above, for each offset in the source. */
  private readonly evidence: Uint8Array;
  private mappingCount = 0;
  private misfitCount = 0;
  /** Some maps only say which line the code comes from, which cannot tell a call from its neighbours. */
  private hasColumns = false;
  private previous?: DecodedMapping;

  constructor(
    private readonly sourceText: string,
    private readonly builtCode: string,
  ) {
    this.sourceLines = new LineIndex(sourceText);
    this.evidence = new Uint8Array(sourceText.length + 1);
  }

  /** `builtOffset` is undefined if the built code does not have the mapping's position. */
  add(mapping: DecodedMapping, builtOffset: number | undefined): void {
    const { sourceText, builtCode, previous } = this;
    const { sourceLine, sourceColumn, originalName } = mapping;
    this.mappingCount++;
    this.hasColumns ||= sourceLine === previous?.sourceLine && sourceColumn !== previous.sourceColumn;
    this.previous = mapping;

    const sourceOffset = this.sourceLines.offsetOf(sourceLine, sourceColumn);
    if (
      sourceOffset === undefined ||
      builtOffset === undefined ||
      isInsideWord(sourceText, sourceOffset) !== isInsideWord(builtCode, builtOffset)
    ) {
      this.misfitCount++;
      return;
    }
    const token = isInsideWord(sourceText, sourceOffset) ? undefined : tokenAt(sourceText, sourceOffset);
    const isSameToken = token !== undefined && (token === originalName || token === tokenAt(builtCode, builtOffset));
    this.evidence[sourceOffset]! |= MAPPED | (isSameToken ? SAME_TOKEN : 0) | booleanBitAt(builtCode, builtOffset);
  }

  /** A file is transformed as a whole or not at all, so clear evidence about one site also settles the others. */
  classify(sites: RemovedSite[]): TracedSites {
    const none: TracedSites = { present: [], unclear: [], removed: [] };
    if (this.mappingCount === 0) return none;
    if (!this.hasColumns || this.misfitCount > this.mappingCount * MAX_MISFIT_RATIO) return { ...none, unclear: sites };

    const undecided = sites.filter((site) => !this.isReplacedFlag(site));
    const mapped = undecided.filter(
      (site) => this.isPresent(site) || this.hasAny(MAPPED, [site.range, ...site.discarded]),
    );
    if (mapped.some((site) => this.isPresent(site))) return { ...none, present: mapped };

    // A replaced flag shows that the file was transformed. The code under `if (false)` may still be there.
    if (undecided.length < sites.length) return { ...none, removed: sites };

    const withStrayMappings = mapped.filter((site) => this.hasAny(MAPPED, site.discarded));
    if (withStrayMappings.length > 0) return { ...none, unclear: withStrayMappings };

    // The function around a site is in the build, and the code that the site would have left in it is not.
    const enclosing = new Map(
      sites.filter((site) => site.isTraceable).map((site) => [site.enclosing.start, site.enclosing]),
    );
    if (this.hasAny(MAPPED, [...enclosing.values()])) return { ...none, removed: sites };

    // A call that keeps all its arguments looks much the same either way, once a minifier has renamed or inlined it.
    // A flag that only picks a value can be folded into other code without any mapping.
    const isUnclear = (site: RemovedSite): boolean =>
      !site.isTraceable && (site.kind === "debug-flag" || this.hasAny(MAPPED, [site.range]));
    return { ...none, unclear: sites.filter(isUnclear) };
  }

  private hasAny(bit: number, ranges: OffsetRange[]): boolean {
    return ranges.some(({ start, end }) => this.evidence.subarray(start, end).some((bits) => bits & bit));
  }

  private isPresent(site: RemovedSite): boolean {
    if (site.kind !== "debug-flag") return this.hasAny(SAME_TOKEN, [site.calleeName, ...site.discarded]);
    return this.hasValueOf("debug", site) || this.hasAny(SAME_TOKEN, [site.range, ...site.discarded]);
  }

  /** Whether the site is a read of `DEBUG` that has become `false`, or has been folded to its release branch. */
  private isReplacedFlag(site: RemovedSite): boolean {
    if (site.kind !== "debug-flag" || this.hasValueOf("debug", site)) return false;
    const { releaseBranch, range, discarded } = site;
    // Without its release branch, a `false` may be what a minifier made of the untransformed `DEBUG ? false : x`.
    if (releaseBranch && !this.hasAny(MAPPED, [releaseBranch])) return false;
    if (this.hasValueOf("release", site)) return true;
    return releaseBranch !== undefined && !this.hasAny(SAME_TOKEN, [range]) && !this.hasAny(MAPPED, discarded);
  }

  /** Whether the flag, or a negation of it, has become the literal that it equals in this kind of build. */
  private hasValueOf(build: "debug" | "release", { releaseValues }: RemovedDebugFlag): boolean {
    return releaseValues.some(({ range, value: releaseValue }) => {
      const value = build === "release" ? releaseValue : !releaseValue;
      return this.hasAny(value ? BECAME_TRUE : BECAME_FALSE, [range]);
    });
  }
}
