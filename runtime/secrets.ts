// The secrets of the text that is being made. Outside `withSecrets` there are none.
import { isString } from "./reflect.ts";
import { clip } from "./text.ts";
import type { Hints } from "./types.ts";

export const REDACTED = "[redacted]";

/** How far into a string secrets are looked for: far more than a report shows, so that no cut splits one. */
const MAX_SEARCHED = 12_000;

/** Unset until `withSecrets` runs. */
let names: RegExp | false;

/** The strings and bytes that have been met under a secret's name. */
export let found: unknown[] = [];

/** Runs `action`, which must not throw, with the names that the build's `redact` option gives. */
export function withSecrets<Result>({ redact = [] }: Hints = {}, action: () => Result): Result {
  // A custom inspection may itself make a report.
  const outer = [names, found] as const;
  names =
    redact &&
    RegExp(
      // Matched against a name's words. A `token` or a `key` alone is no secret: parsers and maps have those.
      "pass ?(word|wd|phrase)|secret(?!ar)|authorization|cookie|credential|raw headers|process env $" +
        "| (api|access|private|env .*) ?(key|token)| (refresh|auth|id|bearer|session) ?token" +
        // Whole words only, or "ssn" would be found in `className`.
        redact.map((name) => `| ${name.match(/\p{L}/gu)?.join(" ?")}s? `).join(""),
      "i",
    );
  found = [];
  const result = action();
  [names, found] = outer;
  return result;
}

/** `x-api-key`, `API_KEY` and `getApiKey()` all hold the words ` api key `. */
export const isSecretName = (name: unknown): boolean =>
  names &&
  isString(name) &&
  names.test(` ${clip(name, MAX_SEARCHED)} `.replace(/\P{L}+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\p{Lu}\p{Ll})/gu, " "));

/** A lone string, a type and the keys of an object literal do not make the value of an expression a secret. */
export const isSecretExpression = (expression: string): boolean =>
  isSecretName(expression.replace(/^["'][^"']*.$|^typeof .*|\w+: /g, ""));

/** The start of `text`, without the secrets that were found. */
export function censor(text: string): string {
  text = clip(text, MAX_SEARCHED);
  for (const secret of found) {
    // A shorter one would be found by chance inside other text.
    if (isString(secret) && secret.length > 3) text = text.replaceAll(secret.slice(0, MAX_SEARCHED / 2), REDACTED);
  }
  return text;
}

/** Takes out of a URL, or the text of a custom inspection, the values that it names as secrets itself. */
export const scrub = (text: string): string =>
  text.replace(
    // A URL's password, the value in `name=value&`, or all that follows `name:`, whose end cannot be told.
    // A promise's result, or a value that went through our `inspect`, is redacted already.
    /(?<=\/[^/]*:)[^/]+(?=@)|(?<=([\w-]{1,40})['"]?[:=])(?:(?<==)[^&]+|(?! \[red).+)/g,
    (value, name = "password") => (isSecretName(name) ? REDACTED : scrub(value)),
  );
