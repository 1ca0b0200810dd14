// The interface through which the core resolves aliases. config/aliases.ts implements it.

/** The aliases in a project's tsconfig and package.json files. All files are named by their path from the root. */
export interface Aliases {
  /** The files that a non-relative specifier, such as `@/debug`, may resolve to when `importer` imports it. */
  resolve(specifier: string, importer: string): string[];
  /** The package specifiers that the `imports` field of the importer's package.json maps a `#specifier` to. */
  redirect(specifier: string, importer: string): string[];
  /** The files that the specifier resolves to from any part of the project. */
  resolveAnywhere(specifier: string): string[];
  /** Whether the specifier certainly resolves to none of `files`. Ask this only if `resolve` returned none of them. */
  resolvesElsewhere(specifier: string, importer: string, files: string[]): boolean;
  /** Absolute paths of the files that the aliases were read from. */
  configFiles: string[];
  /** Everything that the answers depend on, as plain data. */
  fingerprint: unknown;
}
