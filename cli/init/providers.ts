import type { Analysis } from "../../core/analysis/analyse.ts";
import { findDefinitions } from "../../core/analysis/exports.ts";
import { OWN_CHECKS } from "../../core/settings/checks.ts";
import type { ModuleAdoption } from "../../core/settings/options.ts";
import { isFunction } from "../../core/syntax/tree.ts";

/** The checks that other files can import from one of the project's files. */
export class Provider {
  /** Ours, under their own names. */
  readonly own = new Set<string>();
  /** Those of ours that a release build removes, under other names. */
  readonly renamed = new Set<string>();
  /** What the file makes itself: helpers, and functions that happen to have a name of ours. */
  readonly made = new Set<string>();
  /** Other files' helpers and other packages' asserts. */
  readonly passed = new Set<string>();

  get size(): number {
    return this.own.size + this.renamed.size + this.made.size + this.passed.size;
  }

  learn({ uses, file, scopes }: Analysis): void {
    const definitions = findDefinitions(file, scopes).filter(({ value }) => isFunction(value.node));
    const functions = new Set(definitions.map(({ name }) => name));
    for (const { as, check } of uses.handedOn) {
      if (functions.has(as)) continue;
      if (check === "DEBUG") {
        if (as === check) this.own.add(as);
      } else if (check.kind === as) this.own.add(as);
      else if (check.kind === "adopted" ? !check.keep : ["assert", "fail", "trace"].includes(check.kind)) {
        this.renamed.add(as);
      } else this.passed.add(as);
    }
    if (this.own.size > 0) for (const name of OWN_CHECKS) if (functions.has(name)) this.made.add(name);
  }

  /** `isCalled` narrows what is passed on to what the project has a use for. */
  entries(module: string, isCalled: (name: string) => boolean = () => true): ModuleAdoption[] {
    const isBarrel = this.own.size > 0;
    // `reexports` claims all our names, and the barrel may get one of them from elsewhere.
    const others = isBarrel ? OWN_CHECKS : [];
    const passed = [...this.passed, ...others].filter((name) => !this.own.has(name) && !this.renamed.has(name));
    const kept = new Set([...this.made, ...passed.filter(isCalled)]);
    const spelt = (names: Set<string>): string[] => [...names].map((name) => name || "default").sort();
    const barrel = isBarrel && { reexports: "assertsite" as const };
    const removed = this.renamed.size > 0 && { names: spelt(this.renamed) };
    return [
      ...(barrel || removed ? [{ module, ...barrel, ...removed }] : []),
      ...(kept.size > 0 ? [{ module, names: spelt(kept), release: "keep" as const }] : []),
    ];
  }
}
