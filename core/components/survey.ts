// Does the work that all the parts of a component share. The parts are planned one at a time, but a site's id depends
// on the identical checks in earlier parts. So all parts are analysed together, once: to start afresh for each part
// would take quadratic time.
import type { ParseError } from "@babel/parser";
import type { Analysis } from "../analyse/analyse.ts";
import { describeCalls } from "../analyse/call-sites.ts";
import { CONSOLE_ASSERT } from "../settings/checks.ts";
import type { Mention, Modules } from "../settings/modules.ts";
import type { Settings } from "../settings/settings.ts";
import { possibleImports } from "../syntax/imports-in-text.ts";
import { countBelow } from "../syntax/tree.ts";
import { analysePart } from "./analyse-part.ts";
import type { Component, ComponentPart } from "./component.ts";

type AnalysesByPart = Map<ComponentPart, Analysis | ParseError>;

/** One version of a component's text. The inputs for all its parts share this object, and so share its survey. */
export class ComponentFile {
  private latestSurvey?: ComponentSurvey;

  constructor(
    private readonly component: Component,
    private readonly text: string,
  ) {}

  survey(name: string, { modules, sitePrefix }: Settings): ComponentSurvey {
    if (this.latestSurvey?.modules !== modules) {
      this.latestSurvey = new ComponentSurvey(this.component, name, this.text, modules, sitePrefix);
    }
    return this.latestSurvey;
  }
}

class ComponentSurvey {
  private readonly explicitMentions: Mention[];
  private readonly explicitOffsets: number[];
  private readonly implicitMentions: Mention[];
  private analyses?: AnalysesByPart;

  constructor(
    private readonly component: Component,
    private readonly name: string,
    private readonly text: string,
    readonly modules: Modules,
    private readonly sitePrefix: string,
  ) {
    const mentions = modules.mentionedIn(text, name);
    this.explicitMentions = mentions.filter(({ isImplicit }) => !isImplicit);
    this.explicitOffsets = this.explicitMentions.map(({ offset }) => offset);
    this.implicitMentions = mentions.filter(({ isImplicit }) => isImplicit);
  }

  mentionsOf({ scripts, template }: ComponentPart): Mention[] {
    const { explicitMentions, explicitOffsets, text } = this;
    const explicit = scripts.flatMap(({ start, end }) =>
      explicitMentions.slice(countBelow(explicitOffsets, start), countBelow(explicitOffsets, end)),
    );
    // An implicit mention is about the whole file. It applies to each part whose code may contain such a check.
    const codeRanges = template === "elsewhere" ? scripts : [...scripts, ...template];
    const implicit = this.implicitMentions.flatMap((mention) => {
      const range = codeRanges.find(
        ({ start, end }) => mention.specifier !== CONSOLE_ASSERT || text.slice(start, end).includes("assert"),
      );
      return range ? { ...mention, offset: range.start } : [];
    });
    return [...explicit, ...implicit];
  }

  /**
   * An import that is outside every script that was found, and so may be in a script that was missed. If a script that
   * was found has an import too, the other one is taken to be plain text, unless it comes after unclosed markup.
   */
  missedImport(): Mention | undefined {
    const { parts, unclosedAt = Infinity } = this.component;
    const inScripts = new Set(parts.flatMap((part) => this.mentionsOf(part)));
    const imports = possibleImports(this.text, this.explicitMentions).filter(({ module }) => !module!.isUnconfirmed);
    const searchStart = imports.some((mention) => inScripts.has(mention)) ? unclosedAt : 0;
    return imports.find((mention) => mention.offset >= searchStart && !inScripts.has(mention));
  }

  analysisOf(part: ComponentPart): Analysis | ParseError {
    this.analyses ??= withSitesOfWholeFile(this.analyseEachPart(), this.sitePrefix);
    return this.analyses.get(part)!;
  }

  private analyseEachPart(): AnalysesByPart {
    const analyses: AnalysesByPart = new Map();
    for (const part of this.component.parts) {
      const mentions = part.obstacle ? [] : this.mentionsOf(part);
      if (mentions.length > 0) analyses.set(part, analysePart(part, this.name, this.text, mentions));
    }
    return analyses;
  }
}

/** Describes the checks of all parts in one go, so that identical checks in different parts get different ids. */
function withSitesOfWholeFile(results: AnalysesByPart, sitePrefix: string): AnalysesByPart {
  const analyses = [...results.values()].filter((result) => "uses" in result);
  if (!analyses[0]) return results;
  const checks = analyses.flatMap(({ uses }) => uses.calls);
  const calls = describeCalls(checks, analyses[0].file, sitePrefix);

  const described = new Map(results);
  let start = 0;
  for (const [part, result] of results) {
    if (!("uses" in result)) continue;
    const end = start + result.uses.calls.length;
    described.set(part, { ...result, calls: calls.slice(start, end) });
    start = end;
  }
  return described;
}
