// An assert module is a module that exports checks: assertsite itself, or a module that the `adopt` option lists.
// This file answers which of its exports is which check.
//
// Exports have dotted names, such as `strict.equal`. The module itself and its default export are both named `""`.
import { BUILT_IN_CHECKS, builtInCheck, helperCheck, NODE_CHECKS, nodeCheck, type CheckDefinition } from "./checks.ts";
import { exportKey, namePattern } from "./names.ts";
import type { Adoption, ModuleAdoption } from "./options.ts";

/** Methods that every function has. A pattern such as `assert.*` must not match them. */
const FUNCTION_METHOD = /(^|\.)(call|apply|bind|toString)$/;

/** An export that the build transforms: a check, or the `DEBUG` flag. */
export type AssertExport = CheckDefinition | "DEBUG";

/** Where several rules match one export, the rule with the highest precedence applies, and then the last one. */
const PRECEDENCE = { pattern: 0, "built-in": 1, "exact-name": 2 };

/** Says which check the exports with one name, or with one pattern of names, are. */
export interface ExportRule {
  /** The name or the pattern. */
  key: string;
  kind: keyof typeof PRECEDENCE;
  /** The `adopt` entry that the rule comes from. */
  entry?: Adoption;
  match(name: string): AssertExport | undefined;
}

export function ruleForName(
  key: string,
  value: AssertExport,
  entry?: Adoption,
  kind: ExportRule["kind"] = "exact-name",
): ExportRule {
  return { key, kind, entry, match: (name) => (name === key ? value : undefined) };
}

/** The rules for assertsite's own exports. `entry` is given for a module that re-exports them. */
export function builtInRules(entry?: Adoption): ExportRule[] {
  return [
    ruleForName("DEBUG", "DEBUG", entry, "built-in"),
    ...BUILT_IN_CHECKS.map((name) => ruleForName(name, builtInCheck(name), entry, "built-in")),
  ];
}

/** The rules for node:assert. Each check is also available under `strict`, as in `assert.strict.equal`. */
export function nodeRules(entry: Adoption, isStrict: boolean): ExportRule[] {
  const { names = ["*"], release }: Partial<ModuleAdoption> = typeof entry === "string" ? {} : entry;
  const adopted = [...NODE_CHECKS.keys()].filter((name) => names.some((pattern) => namePattern(pattern).test(name)));
  return adopted.flatMap((name) => {
    const key = exportKey(name);
    const kind = names.includes(name) ? "exact-name" : "pattern";
    return [
      ruleForName(key, nodeCheck(name, isStrict, release), entry, kind),
      ruleForName(key ? `strict.${key}` : "strict", nodeCheck(name, true, release), entry, kind),
    ];
  });
}

/** The rules for the `names` of an entry that adopts helpers. */
export function helperRules(entry: ModuleAdoption): ExportRule[] {
  const { names = [], release, condition } = entry;
  return names.map((nameOrPattern) => {
    const key = exportKey(nameOrPattern);
    if (!key.includes("*")) return ruleForName(key, helperCheck(nameOrPattern, release, condition), entry);
    const pattern = namePattern(key);
    const match = (name: string): AssertExport | undefined =>
      pattern.test(name) && !FUNCTION_METHOD.test(name) ? helperCheck(name, release, condition) : undefined;
    return { key, kind: "pattern", entry, match };
  });
}

interface AssertModuleDescription {
  key?: string;
  rules?: ExportRule[];
  isPure?: boolean;
  isUnconfirmed?: boolean;
  /** Receives the `adopt` entry of each export that is passed to `recordUse`. */
  usedEntries?: Set<Adoption>;
}

export class AssertModule {
  /** Tells adopted modules apart: a specifier, or a path from the root. It is empty for other modules. */
  readonly key: string;
  /** Whether importing the module is known to have no side effects. */
  readonly isPure: boolean;
  /**
   * Whether it is only a guess that the file uses this module, as for an import that may or may not resolve to a file
   * that re-exports assertsite. Calls through such an import are not transformed, and a guess never causes an error.
   */
  readonly isUnconfirmed: boolean;
  /** Whether the module is assertsite, or is known to re-export it. */
  readonly exportsBuiltIns: boolean;
  /** In rising order of precedence. */
  private readonly rules: readonly ExportRule[];
  private readonly usedEntries?: Set<Adoption>;

  constructor(description: AssertModuleDescription = {}) {
    const { key = "", rules = [], isPure = false, isUnconfirmed = false, usedEntries } = description;
    this.key = key;
    this.isPure = isPure;
    this.isUnconfirmed = isUnconfirmed;
    this.exportsBuiltIns = !isUnconfirmed && rules.some(({ kind }) => kind === "built-in");
    this.rules = rules.toSorted((a, b) => PRECEDENCE[a.kind] - PRECEDENCE[b.kind]);
    this.usedEntries = usedEntries;
  }

  find(name: string): AssertExport | undefined {
    return this.rules.findLast((rule) => rule.match(name))?.match(name);
  }

  /** Whether this export is a check or contains one, as `Debug` contains `Debug.assert`. */
  containsCheck(name: string): boolean {
    if (name === "" || this.find(name)) return true;
    const depth = name.split(".").length;
    return this.rules.some(({ key }) => {
      const segments = key.split(".");
      return segments.length > depth && namePattern(segments.slice(0, depth).join(".")).test(name);
    });
  }

  /** The names and patterns of the checks that this export is or contains, as the `adopt` entries write them. */
  namesUnder(name: string): string[] {
    const keys = this.rules.map(({ key }) => key).filter((key) => name === "" || key.startsWith(`${name}.`));
    return [...new Set([name, ...keys])].filter((key) => this.find(key));
  }

  /** Whether an `adopt` entry lists exactly this name, as opposed to a pattern that matches it. */
  listsByName(name: string): boolean {
    return this.rules.some(({ key, kind }) => kind === "exact-name" && key === name);
  }

  /** Records that the export is called, re-exported or defined, so that its `adopt` entry is not reported as unused. */
  recordUse(name: string): void {
    for (const { entry, match } of this.rules) {
      if (entry && match(name)) this.usedEntries?.add(entry);
    }
  }
}
