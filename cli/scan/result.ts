// The result of a scan. `--json` prints the findings and the `notJudged` entries as they are, so do not rename a field
// or a `kind`.

/** Something that a release build never contains. */
export interface ScanFinding {
  kind: "debug-site" | "not-removed" | "untransformed-checks";
  /** The source file, with the position in it. For `untransformed-checks`, this is the built file, with no position. */
  file: string;
  line?: number;
  column?: number;
  /** The built files that contain it. */
  builtFiles: string[];
  message: string;
}

/** Something that scan could not decide, or that may be intended. It rules out the verdict "Clean". */
export interface NotJudged {
  kind:
    | "no-source-map"
    | "damaged-source-map"
    | "unreadable-file"
    | "unclear-mapping"
    | "missing-from-maps"
    | "unidentified-source"
    | "source-problem"
    | "missed-by-include"
    | "unexpected-observed-site";
  /** All the files that it concerns. The message names only the first few. */
  files: string[];
  message: string;
}

export interface ScanResult {
  findings: ScanFinding[];
  notJudged: NotJudged[];
  fileCount: number;
  /** How many of the files have no source map, and match `--ignore`. */
  ignoredCount: number;
  /** How many sites are gone from code that is in the build. */
  removedCount: number;
  observedCount: number;
}
