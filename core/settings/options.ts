// The types of the options that users write. `check-options.ts` validates them, and `settings.ts` applies the defaults.

/** An entry of `adopt` that names a module. */
export interface ModuleAdoption {
  /** A package, an alias, or a path that starts with `./` or `../` and is relative to `root`. */
  module: string;
  /**
   * Exports that throw when their check fails: `"ok"`, `"default"`, `"Debug.assert"`, `"assert*"`.
   * A top-level function counts even if its file does not export it. Optional for `node:assert`, and with `reexports`.
   */
  names?: string[];
  /** Whether a release build removes the calls of `names`, as it does by default. */
  release?: "remove" | "keep";
  /**
   * The index, from 0, of the argument that is the condition in the functions of `names`.
   * Set this only if those functions do nothing when the check passes.
   */
  condition?: number;
  /** The module re-exports assertsite's exports under their original names. */
  reexports?: "assertsite";
}

/** Assert functions from elsewhere that are treated as checks, like the built-in ones. */
export type Adoption = "node:assert" | "console.assert" | "x!" | ModuleAdoption;

/** The options that every integration accepts. */
export interface Options {
  /** By default `"release"` if the build tool's mode or `NODE_ENV` is `production`, and otherwise `"debug"`. */
  mode?: "debug" | "release";
  /** The folder that `site.file`, globs and adopted paths are relative to. By default the build tool's project root. */
  root?: string;
  /**
   * A name to put before each site's file name. It changes the site's id. With `"my-lib"`, a file is
   * `my-lib/src/index.ts`.
   */
  prefix?: string;
  /** Globs of the files to transform. By default all. A glob such as `"node_modules/my-lib"` overrides the default `exclude`. */
  include?: string[];
  /** Globs of the files to leave alone. By default those in `node_modules`. */
  exclude?: string[];
  /** Other assert functions to treat as checks. A list replaces the default, which is `["node:assert"]`. */
  adopt?: Adoption[];
  /** With `false`, the values of operands are not recorded for reports. */
  values?: boolean;
  /** What a release build does with an assert that seems to have a side effect. By default `"keep"`, with a warning. */
  effects?: "keep" | "error" | "drop";
  /** Functions without side effects, named as they are written in calls: `"checkTree"`, `"geometry.*"`. */
  pure?: string[];
  /** More names whose strings and bytes a report hides, or `false` to hide nothing. */
  redact?: string[] | false;
  /** With `"drop"`, an `invariant` in a release build keeps only its id, and not its message. */
  messages?: "keep" | "drop";
  /** In a release build, observes the checks of all files, or of these globs. An observed check reports and never throws. */
  observe?: boolean | string[];
}
