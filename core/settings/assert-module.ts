import {
  BUILT_IN_CHECKS,
  builtInCheck,
  helperCheck,
  NODE_CHECKS,
  nodeCheck,
  type CheckDefinition,
  type ReleaseOption,
} from "./checks.ts";
import { exportKey, namePattern } from "./names.ts";
import type { Adoption, ModuleAdoption } from "./options.ts";

/** What every function has, which a pattern never means. */
const FUNCTION_METHOD = /(^|\.)(call|apply|bind|toString)$/;

type Export = CheckDefinition | "DEBUG";

/** What an `adopt` entry says of the exports that a name or a pattern stands for. */
interface Rule {
  key: string;
  entry?: Adoption;
  /** Of the rules that match, the highest wins: a name that is spelt out, then one of ours, then a pattern. */
  rank: 0 | 1 | 2;
  exportAt(name: string): Export | undefined;
}

/** A module that has checks. Exports go by dotted names. The module itself and its default export are both `""`. */
export class AssertModule {
  /** Whether importing it is known to do nothing. */
  isPure = false;
  /** Whether it has assertsite's own exports. */
  isOwn = false;
  /** Whether it only may be a file that passes on assertsite's exports, so that its calls are not to be touched. */
  isUnconfirmed = false;
  private readonly rules: Rule[] = [];

  /** `key` tells adopted modules apart. `used` gains each entry whose export is found: called, handed on or defined. */
  constructor(
    readonly key = "",
    private readonly used = new Set<Adoption | undefined>(),
  ) {}

  find(name: string): Export | undefined {
    return this.rules.findLast((rule) => rule.exportAt(name))?.exportAt(name);
  }

  /** Whether a check is this part of the module or lies under it. */
  leadsToCheck(name: string): boolean {
    if (name === "" || this.find(name)) return true;
    const depth = name.split(".").length;
    return this.rules.some(({ key }) => {
      const steps = key.split(".");
      return steps.length > depth && namePattern(steps.slice(0, depth).join(".")).test(name);
    });
  }

  /** The checks that are this part of the module or lie under it, as the entries spell them. */
  namesUnder(name: string): string[] {
    const keys = this.rules.map(({ key }) => key).filter((key) => name === "" || key.startsWith(`${name}.`));
    return [...new Set([name, ...keys])].filter((key) => this.find(key));
  }

  /** Whether an entry gives this name, and not by a pattern. */
  listsByName(name: string): boolean {
    return this.rules.some(({ key, rank }) => rank === 2 && key === name);
  }

  noteUse(name: string): void {
    for (const rule of this.rules) if (rule.exportAt(name)) this.used.add(rule.entry);
  }

  addOwn(entry?: Adoption): this {
    this.isOwn = true;
    this.add("DEBUG", "DEBUG", entry, 1);
    for (const kind of BUILT_IN_CHECKS) this.add(kind, builtInCheck(kind), entry, 1);
    return this;
  }

  addNode(names: string[], release: ReleaseOption, isStrict: boolean, entry: Adoption): void {
    this.isPure = true;
    for (const name of NODE_CHECKS.keys()) {
      if (!names.some((pattern) => namePattern(pattern).test(name))) continue;
      const key = exportKey(name);
      const rank = names.includes(name) ? 2 : 0;
      this.add(key, nodeCheck(name, isStrict, release), entry, rank);
      this.add(key ? `strict.${key}` : "strict", nodeCheck(name, true, release), entry, rank);
    }
  }

  addNames({ names = [], release, condition }: ModuleAdoption, entry: Adoption): void {
    const checkFor = (name: string): CheckDefinition => helperCheck(name, release, condition);
    for (const name of names) {
      const key = exportKey(name);
      if (!key.includes("*")) this.add(key, checkFor(name), entry);
      else {
        const pattern = namePattern(key);
        const exportAt = (found: string): Export | undefined =>
          pattern.test(found) && !FUNCTION_METHOD.test(found) ? checkFor(found) : undefined;
        this.addRule({ key, entry, rank: 0, exportAt });
      }
    }
  }

  add(key: string, value: Export, entry?: Adoption, rank: Rule["rank"] = 2): this {
    this.addRule({ key, entry, rank, exportAt: (name) => (name === key ? value : undefined) });
    return this;
  }

  private addRule(rule: Rule): void {
    this.rules.splice(this.rules.findLastIndex(({ rank }) => rank <= rule.rank) + 1, 0, rule);
  }
}
