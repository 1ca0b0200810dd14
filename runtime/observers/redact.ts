// Takes the program's data out of a failure, so that an observer can send the rest to another machine.
//
// Values are replaced by summaries such as `string(15)` or `Array(3)`. The message is text that the user wrote, so it
// stays, and is searched for secrets with the same patterns as a debug report.
import { attempt } from "../platform/attempt.ts";
import { classNameOf, ownValue } from "../report/reflect.ts";
import { namesInExpression, NOT_SECRET, REDACTED, secretNames } from "../report/secret-names.ts";
import { replaceSecretsInText } from "../report/secret-text.ts";
import type { FailureWithHints, Operand } from "../types.ts";

type Summary = string | number | boolean | null | undefined;

export interface RedactedParts {
  message?: string;
  /** Most numbers, booleans, `null` and `undefined` are unchanged. Any other value is a summary, such as `string(15)`. */
  values: { expression: string; value: Summary }[];
}

/** Names of short secret codes. A debug report shows these, because `pin` often means a hardware pin. */
const CODE_NAMES = ["pin", "cvv", "cvc", "otp"];

/** Matches the digits in prose such as "wrong PIN 1234", where `replaceSecretsInText` sees no name with a value. */
const CODE_AFTER_ITS_NAME = /(?<=(?<![a-z])(?:pin|cvv|cvc|otp)\W{1,4})\d+/gi;

/** Matches 15 to 19 digits, which may be in groups, but not the decimals of 0.30000000000000004. */
const CARD_NUMBER = /(?<!\d\.?)(?:\d[ -]?){14,18}\d(?!\d)/g;

function summarize(value: unknown, hasSecretName: boolean, isPrivateNumber: boolean): Summary {
  if (value === null || value === undefined) return value;
  if (typeof value === "object")
    return Array.isArray(value) ? `Array(${ownValue(value, "length")})` : classNameOf(value);
  if (hasSecretName) return REDACTED;
  if (typeof value === "string") return `string(${value.length})`;
  return typeof value === "boolean" || (typeof value === "number" && !isPrivateNumber) ? value : typeof value;
}

export function redactFailure({ message, values, hints }: FailureWithHints): RedactedParts {
  const redact = hints?.redact ?? [];
  const secrecyOfName = secretNames(redact);
  const secrecyOfNameOrCode = secretNames(redact && [...redact, ...CODE_NAMES]);
  const namesSecretOrCode = (name: string): boolean => secrecyOfNameOrCode(name) !== NOT_SECRET;
  // A message that the value printer produced would reveal the contents of an object.
  if (hints?.isMessageShown) message = undefined;
  /** The values that were hidden because of their names. The message may contain them under no name at all. */
  const secrets: string[] = [];

  function summarizeOperand({ expression, value }: Operand): Summary {
    const names = namesInExpression(expression);
    const isPrivate = namesSecretOrCode(names);
    if (isPrivate && /string|number|bigint/.test(typeof value)) secrets.push(`${value}`);
    const isCardNumber = redact && typeof value === "number" && `${value}`.search(CARD_NUMBER) >= 0;
    return summarize(value, secrecyOfName(names) !== NOT_SECRET, isPrivate || isCardNumber);
  }

  const summaries = values.map((row) => ({ expression: row.expression, value: attempt(() => summarizeOperand(row)) }));
  if (message && redact) {
    message = replaceSecretsInText(message, namesSecretOrCode, () => REDACTED, true)
      .replace(CARD_NUMBER, REDACTED)
      .replace(CODE_AFTER_ITS_NAME, REDACTED);
    // The longest goes first, because it may contain a shorter one. One or two characters would match by chance.
    for (const secret of secrets.sort((a, b) => b.length - a.length)) {
      if (secret.length > 2) message = message.replaceAll(secret, REDACTED);
    }
  }
  return { message, values: summaries };
}
