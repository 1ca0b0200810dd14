/** What a project's tsconfig and package.json files say of specifiers. Files are named as `site.file` spells them. */
export interface Aliases {
  /** The files that a specifier which is not relative may stand for in `importer`. */
  resolve(specifier: string, importer: string): string[];
  /** The specifiers of packages that the `imports` of the importer's package.json put in the place of a `#specifier`. */
  redirect(specifier: string, importer: string): string[];
  /** The files that it stands for in any part of the project. */
  resolveAnywhere(specifier: string): string[];
  /** Whether it is known not to lead to one of `files`, where `resolve` gave none of them. */
  leadsElsewhere(specifier: string, importer: string, files: string[]): boolean;
  /** Absolute paths of the files that this was read from. */
  configFiles: string[];
  /** All that the answers depend on, as plain data. */
  fingerprint: unknown;
}
