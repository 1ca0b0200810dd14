// What `init` has found out about the checks that one file defines or re-exports, and the `adopt` entries for them.
import type { Analysis } from "../../core/analyse/analyse.ts";
import { findDefinitions } from "../../core/analyse/exports.ts";
import { BUILT_IN_CHECKS, type CheckDefinition } from "../../core/settings/checks.ts";
import { namePattern } from "../../core/settings/names.ts";
import type { ModuleAdoption } from "../../core/settings/options.ts";
import { isFunction } from "../../core/syntax/tree.ts";
import type { FoundHelper } from "./helpers.ts";

/** Each set holds dotted export names. The empty name is the default export. */
export class FileChecks {
  /** assertsite's exports, re-exported under their own names. */
  private readonly builtIns = new Set<string>();
  /** Built-in checks that a release build removes, re-exported under other names. */
  private readonly renamedBuiltIns = new Set<string>();
  /** The file's exported helpers, and its functions that happen to have the name of a built-in check. */
  private readonly defined = new Set<string>();
  /** The helpers of other files, and the asserts of other packages. */
  private readonly reexported = new Set<string>();
  private readonly privateHelpers = new Set<string>();
  /** Functions that look like helpers but have a side effect, whether the file defines or re-exports them. */
  readonly leftOut = new Set<string>();
  private readonly conditions = new Map<string, number | undefined>();

  /** A barrel is a file that re-exports assertsite. */
  get isBarrel(): boolean {
    return this.builtIns.size > 0;
  }

  /** This only grows, so the survey can tell from it whether a round has found anything. */
  get exportCount(): number {
    const sets = [this.builtIns, this.renamedBuiltIns, this.defined, this.reexported, this.leftOut];
    return sets.reduce((sum, { size }) => sum + size, 0);
  }

  has(name: string): boolean {
    return this.defined.has(name) || this.reexported.has(name) || this.leftOut.has(name);
  }

  addHelper({ name, condition, isExported }: FoundHelper): void {
    (isExported ? this.defined : this.privateHelpers).add(name);
    this.recordCondition(name, condition);
  }

  /** For an export of which nothing is known, except that the project calls it like an assert. */
  addByName(name: string): void {
    this.reexported.add(name);
  }

  /** Adds the checks that the file re-exports. `leftOutChecks` represent functions that must not be adopted. */
  addReexports({ uses, file, scopes }: Analysis, leftOutChecks: Set<unknown>): void {
    const functions = findDefinitions(file, scopes).filter(({ value }) => isFunction(value.node));
    const functionNames = new Set(functions.map(({ name }) => name));
    for (const { as: name, check } of uses.exportedChecks) {
      // The file's own function takes precedence over an `export *`.
      if (functionNames.has(name)) continue;
      if (leftOutChecks.has(check)) this.leftOut.add(name);
      else this.addReexport(name, check);
    }
    if (!this.isBarrel) return;
    for (const name of BUILT_IN_CHECKS) if (functionNames.has(name)) this.defined.add(name);
  }

  private addReexport(name: string, check: CheckDefinition | "DEBUG"): void {
    if (check === "DEBUG") {
      if (name === "DEBUG") this.builtIns.add(name);
    } else if (check.kind === name) {
      this.builtIns.add(name);
    } else if (check.release.startsWith("remove")) {
      this.renamedBuiltIns.add(name);
    } else {
      this.reexported.add(name);
      this.recordCondition(name, check.family === "helper" && check.hasKnownShape ? check.firstChecked : undefined);
    }
  }

  /** A name that may refer to several functions has a condition only if they all agree. A pattern never has one. */
  private recordCondition(name: string, condition: number | undefined): void {
    const agrees = !this.conditions.has(name) || this.conditions.get(name) === condition;
    this.conditions.set(name, agrees && !name.includes("*") ? condition : undefined);
  }

  /**
   * The entries that adopt this file's checks under the specifier `module`. A private or re-exported function is
   * listed only if `isCalled` says that the project calls it.
   */
  adoptEntries(module: string, isCalled: (name: string) => boolean): ModuleAdoption[] {
    return [...this.builtInEntries(module), ...this.keptEntries(module, isCalled)];
  }

  private builtInEntries(module: string): ModuleAdoption[] {
    if (!this.isBarrel && this.renamedBuiltIns.size === 0) return [];
    const entry: ModuleAdoption = { module };
    if (this.isBarrel) entry.reexports = "assertsite";
    if (this.renamedBuiltIns.size > 0) entry.names = asOptionNames([...this.renamedBuiltIns]);
    return [entry];
  }

  /** One entry for each value of `condition`. */
  private keptEntries(module: string, isCalled: (name: string) => boolean): ModuleAdoption[] {
    // `reexports` claims the names of all built-in checks, but a barrel may export, say, a logger's `trace`. Listing
    // such a name as kept stops a release build from removing its calls.
    const claimedNames = this.isBarrel ? BUILT_IN_CHECKS : [];
    const candidates = [...this.reexported, ...this.privateHelpers, ...claimedNames].filter(
      (name) => !this.builtIns.has(name) && !this.renamedBuiltIns.has(name),
    );
    const kept = [...new Set([...this.defined, ...candidates.filter(isCalled)])].filter(
      (name) => claimedNames.some((claimed) => claimed === name) || !this.coversLeftOut(name),
    );
    const conditions = new Set(kept.map((name) => this.conditions.get(name)));
    return [...conditions].sort().map((condition) => ({
      module,
      names: asOptionNames(kept.filter((name) => this.conditions.get(name) === condition)),
      ...(condition !== undefined && { condition }),
      release: "keep",
    }));
  }

  private coversLeftOut(nameOrPattern: string): boolean {
    return [...this.leftOut].some((name) => namePattern(nameOrPattern).test(name));
  }
}

/** Export names as the `names` of an `adopt` entry has them. */
export const asOptionNames = (names: string[]): string[] => names.map((name) => name || "default").sort();
