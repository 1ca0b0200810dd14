// How an entry of the catalogue is written. The entries themselves are in `catalogue/`.

/** The text of one warning or error, with the code of its catalogue entry. */
export interface DiagnosticMessage {
  code: string;
  message: string;
}

/** What the reference page says about a diagnostic. */
export interface DiagnosticDescription {
  /** Lower case with hyphens. Users write it in ignore comments and lint configurations, so it never changes. */
  code: string;
  severity: "warning" | "error";
  /** One sentence that says what the diagnostic means. */
  summary: string;
  /** A short program or command that causes it. */
  example?: string;
  /** What the user can do about it, one sentence for each way. */
  fixes: string[];
}

type MessageTexts = Record<string, (...details: never[]) => string>;

/** A catalogue entry: its description, and a function for each situation in which it is reported. */
export type Diagnostic<Texts extends MessageTexts = {}> = { description: DiagnosticDescription } & {
  [Situation in keyof Texts]: (...details: Parameters<Texts[Situation]>) => DiagnosticMessage;
};

/**
 * Creates a catalogue entry. Each message says what happened and what to do about it.
 *
 *     export const missingFile = defineDiagnostic(
 *       { code: "missing-file", severity: "error", summary: "A file does not exist.", fixes: ["Correct the path."] },
 *       { inConfig: (path: string) => `${path} does not exist. Correct the path in the config file.` },
 *     );
 *
 *     throw new InputError(missingFile.inConfig("src/a.ts"));
 */
export function defineDiagnostic<Texts extends MessageTexts>(
  description: DiagnosticDescription,
  texts: Texts,
): Diagnostic<Texts> {
  const situations = Object.entries(texts).map(([situation, text]) => [
    situation,
    (...details: never[]): DiagnosticMessage => ({ code: description.code, message: text(...details) }),
  ]);
  return { description, ...Object.fromEntries(situations) } as Diagnostic<Texts>;
}
