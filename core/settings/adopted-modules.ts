// Answers which assert module a specifier or a file is: assertsite itself, or a module that `adopt` lists.
// A "barrel" is a file that re-exports assertsite, and that an entry lists with `reexports`.
import { posix } from "node:path";
import type { Aliases } from "./aliases.ts";
import { AssertModule, builtInRules, helperRules, nodeRules, type ExportRule } from "./assert-module.ts";
import { isNodeAssert, NODE_SPECIFIERS } from "./checks.ts";
import { markFolder, type ModuleFiles } from "./module-files.ts";
import type { Adoption } from "./options.ts";
import { isPath, isRelative, pathKey, type NameOf } from "./paths.ts";
import type { Usage } from "./usage.ts";

interface ProjectLayout {
  nameOf: NameOf;
  aliases: Aliases;
  files: ModuleFiles;
}

export class AdoptedModules {
  /** The keys are bare specifiers, such as `node:assert`, and paths from the root, such as `./src/debug.js`. */
  private readonly byKey = new Map<string, AssertModule>();
  private readonly barrelFiles: string[];
  /** For each barrel that is listed by an alias that only the bundler knows, the last segment of that alias. */
  private readonly unresolvedBarrelNames: string[];
  readonly hasBarrels: boolean;

  constructor(
    adopt: Adoption[],
    private readonly project: ProjectLayout,
    usage: Usage,
  ) {
    this.byKey.set("assertsite", new AssertModule({ rules: builtInRules(), isPure: true }));
    for (const [key, rules] of this.rulesByKey(adopt)) {
      this.byKey.set(key, new AssertModule({ key, rules, isPure: isNodeAssert(key), usedEntries: usage.adoptions }));
    }

    const barrels = adopt.flatMap((entry) => (typeof entry === "object" && entry.reexports ? [entry.module] : []));
    this.hasBarrels = barrels.length > 0;
    this.barrelFiles = barrels.flatMap((barrel) => this.filesOfEntry(barrel));
    this.unresolvedBarrelNames = barrels
      .filter((barrel) => this.filesOfEntry(barrel).length === 0)
      .map((barrel) => posix.basename(pathKey(barrel)));
  }

  get keys(): string[] {
    return [...this.byKey.keys()];
  }

  /** The assert module at a path from the root, which may lack its extension. */
  atPath(path: string): AssertModule | undefined {
    const key = this.project.files.resolve(path);
    return key === undefined ? undefined : this.byKey.get(key);
  }

  /** The paths from the root, with or without an extension, that an import in `importer` may resolve to. */
  targetsOf(specifier: string, importer: string): string[] {
    if (!isRelative(specifier)) return this.project.aliases.resolve(specifier, importer);
    return [markFolder(posix.join(posix.dirname(importer), specifier), specifier)];
  }

  /** The assert module that a specifier names directly. This is much cheaper than `resolveWithAliases`. */
  resolve(specifier: string, importer: string): AssertModule | undefined {
    return isRelative(specifier) ? this.atPath(this.targetsOf(specifier, importer)[0]!) : this.byKey.get(specifier);
  }

  resolveWithAliases(specifier: string, importer: string): AssertModule | undefined {
    const direct = this.resolve(specifier, importer);
    // The pure modules are assertsite and node:assert, whose names always mean those modules.
    if (isRelative(specifier) || direct?.isPure) return direct;
    const aliased = this.targetsOf(specifier, importer).map((target) => this.atPath(target));
    const redirected = this.project.aliases
      .redirect(specifier, importer)
      .map((other) => this.resolveWithAliases(other, importer));
    return [...aliased, direct, ...redirected].find(Boolean);
  }

  /** Whether a file may be the barrel behind an alias that only the bundler knows. Only the names can be compared. */
  mayBeUnresolvedBarrel(file: string): boolean {
    return this.unresolvedBarrelNames.some((name) => pathKey(file).split("/").includes(name));
  }

  /** Whether an import that resolves to no known assert module could still resolve to a barrel in the bundler. */
  mayResolveToBarrel(specifier: string, importer: string): boolean {
    if (this.targetsOf(specifier, importer).some((target) => this.mayBeUnresolvedBarrel(target))) return true;
    if (isRelative(specifier)) return false;
    const { aliases } = this.project;
    const redirected = aliases.redirect(specifier, importer);
    if (redirected.length > 0) return redirected.some((other) => this.mayResolveToBarrel(other, importer));
    return !aliases.resolvesElsewhere(specifier, importer, this.barrelFiles);
  }

  /** Several entries may name one module, so the rules are collected before the modules are created. */
  private rulesByKey(adopt: Adoption[]): Map<string, ExportRule[]> {
    const byKey = new Map<string, ExportRule[]>();
    const add = (key: string, rules: ExportRule[]) => byKey.set(key, [...(byKey.get(key) ?? []), ...rules]);
    for (const entry of adopt) {
      if (isNodeAssert(typeof entry === "string" ? entry : entry.module)) {
        for (const key of NODE_SPECIFIERS) add(key, nodeRules(entry, key.endsWith("/strict")));
      } else if (typeof entry === "object") {
        const rules = [...(entry.reexports ? builtInRules(entry) : []), ...helperRules(entry)];
        for (const key of this.keysOfEntry(entry.module)) add(key, rules);
      }
    }
    return byKey;
  }

  private keysOfEntry(module: string): Set<string> {
    const files = this.filesOfEntry(module).flatMap((path) => this.project.files.adopt(path));
    // A `module` that starts with `/` is both a path and a specifier, because Vite allows imports such as `/src/debug`.
    return new Set(isRelative(module) ? files : [module, ...files]);
  }

  private filesOfEntry(module: string): string[] {
    const { nameOf, aliases } = this.project;
    return isPath(module) ? [markFolder(nameOf(module), module)] : aliases.resolveAnywhere(module);
  }
}
