// Records which entries of the options have matched something, for the warnings about those that match nothing.
// This is the one part of the settings that changes during a build. No file's output depends on it.
import type { Warning } from "../diagnostics/problems.ts";
import type { GlobEntry } from "./file-choice.ts";
import type { Adoption, ModuleAdoption } from "./options.ts";

export class Usage {
  /** The `adopt` entries that have matched an export. */
  readonly adoptions = new Set<Adoption>();
  /** The `include` and `observe` globs that have matched a file. */
  readonly globs = new Set<GlobEntry>();

  private hasGivenNotice = false;

  constructor(private readonly adopt: readonly Adoption[]) {}

  /** A plain string such as `"node:assert"` is left out: it cannot be misspelt, and is often listed just in case. */
  unusedAdoptions(): ModuleAdoption[] {
    return this.adopt.filter((entry) => typeof entry === "object").filter((entry) => !this.adoptions.has(entry));
  }

  /** Each file's plan has the `default-adoption` notice. This leaves it out if the build has already shown it. */
  withNoticeOnce(warnings: Warning[]): Warning[] {
    return warnings.filter(({ code }) => {
      if (code !== "default-adoption") return true;
      const isFirst = !this.hasGivenNotice;
      this.hasGivenNotice = true;
      return isFirst;
    });
  }

  /** Runs `action`, and returns the indexes in `adopt` of the entries that it matched. */
  adoptionsUsedBy(action: () => void): number[] {
    const before = [...this.adoptions];
    this.adoptions.clear();
    try {
      action();
      return this.adopt.flatMap((entry, index) => (this.adoptions.has(entry) ? index : []));
    } finally {
      for (const entry of before) this.adoptions.add(entry);
    }
  }

  /** Counts the entries at these indexes as matched, for a file whose result comes from a cache. */
  addAdoptions(indexes: number[]): void {
    for (const index of indexes) this.adoptions.add(this.adopt[index]!);
  }
}
