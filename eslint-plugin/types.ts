// The part of ESLint's plugin interface that assertsite uses. It is written out here, and not imported, because oxlint
// can load the plugin in a project that does not have ESLint.

export interface LintContext {
  cwd: string;
  filename: string;
  /** Differs from `filename` for a block of code that a processor has taken out of a file. */
  physicalFilename: string;
  sourceCode: { text: string };
  languageOptions: { parser?: { name?: string } };
  report(report: LintReport): void;
}

/** Lines count from 1, and columns from 0. */
interface LintPosition {
  line: number;
  column: number;
}

export interface LintReport {
  message: string;
  loc: { start: LintPosition; end: LintPosition };
  suggest: { desc: string; fix(): { range: [number, number]; text: string }[] }[];
}

export interface LintRule {
  meta: { type: "problem"; docs: { description: string }; hasSuggestions: boolean; schema: [] };
  /** `context` is a `LintContext`. ESLint's type for a plugin would reject that, since it allows for binary files. */
  create(context: object): { Program(program: object): void };
}

export interface LintPlugin {
  meta: { name: string; version: string };
  /** By the code of the diagnostic, such as `"side-effect"`. */
  rules: Record<string, LintRule>;
  configs: {
    /** Turns on every rule but `default-adoption`. */
    recommended: { name: string; plugins: Record<string, object>; rules: Record<string, "error"> };
  };
}
