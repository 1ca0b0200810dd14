import type { Analysis } from "../../core/analyse/analyse.ts";
import { findDefinitions } from "../../core/analyse/exports.ts";
import { BUILT_IN_CHECKS } from "../../core/settings/checks.ts";
import type { ModuleAdoption } from "../../core/settings/options.ts";
import { isFunction } from "../../core/syntax/tree.ts";
import type { Helper } from "./helpers.ts";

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
  /** The file's helpers that it does not export. */
  readonly hidden = new Set<string>();
  private readonly conditions = new Map<string, number | undefined>();

  get size(): number {
    return this.own.size + this.renamed.size + this.made.size + this.passed.size;
  }

  addHelper({ name, condition, isExported }: Helper): void {
    (isExported ? this.made : this.hidden).add(name);
    this.noteCondition(name, condition);
  }

  /** A name that may stand for several functions has a condition only if they agree, and a pattern has none. */
  private noteCondition(name: string, condition: number | undefined): void {
    const agrees = !this.conditions.has(name) || this.conditions.get(name) === condition;
    this.conditions.set(name, agrees && !name.includes("*") ? condition : undefined);
  }

  learn({ uses, file, scopes }: Analysis): void {
    const definitions = findDefinitions(file, scopes).filter(({ value }) => isFunction(value.node));
    const functions = new Set(definitions.map(({ name }) => name));
    for (const { as, check } of uses.exportedChecks) {
      if (functions.has(as)) continue;
      if (check === "DEBUG") {
        if (as === check) this.own.add(as);
      } else if (check.kind === as) this.own.add(as);
      else if (check.release.startsWith("remove")) {
        this.renamed.add(as);
      } else {
        this.passed.add(as);
        this.noteCondition(as, check.family === "helper" && check.hasKnownShape ? check.firstChecked : undefined);
      }
    }
    if (this.own.size > 0) for (const name of BUILT_IN_CHECKS) if (functions.has(name)) this.made.add(name);
  }

  /** `isCalled` narrows what is hidden or passed on to what the project has a use for. */
  entries(module: string, isCalled: (name: string) => boolean = () => true): ModuleAdoption[] {
    const isBarrel = this.own.size > 0;
    // `reexports` claims all our names, and the barrel may get one of them from elsewhere.
    const others = isBarrel ? BUILT_IN_CHECKS : [];
    const passed = [...this.passed, ...this.hidden, ...others].filter(
      (name) => !this.own.has(name) && !this.renamed.has(name),
    );
    const kept = new Set([...this.made, ...passed.filter(isCalled)]);
    const conditions = new Set([...kept].map((name) => this.conditions.get(name)));
    const spelt = (names: Iterable<string>): string[] => [...names].map((name) => name || "default").sort();
    const barrel = isBarrel && { reexports: "assertsite" as const };
    const removed = this.renamed.size > 0 && { names: spelt(this.renamed) };
    return [
      ...(barrel || removed ? [{ module, ...barrel, ...removed }] : []),
      ...[...conditions].sort().map((condition) => ({
        module,
        names: spelt([...kept].filter((name) => this.conditions.get(name) === condition)),
        ...(condition !== undefined && { condition }),
        release: "keep" as const,
      })),
    ];
  }
}
