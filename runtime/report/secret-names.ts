// Decides whether a name, such as `password` or `x-api-key`, suggests that its value is a secret.
// Reports use this for operands and properties. The compiler uses it for the `${…}` substitutions of a message.

export const REDACTED = "[redacted]";

/** What a name says about the strings and bytes that are stored under it. A higher level hides more. */
export type Secrecy = typeof NOT_SECRET | typeof MAYBE_SECRET | typeof SECRET;
export const NOT_SECRET = 0;
/** The values are hidden, but may be ordinary settings. Examples are `credentials` and `passwordPolicy`. */
export const MAYBE_SECRET = 1;
/** The value is the secret itself. Examples are `password` and `clientSecret`. */
export const SECRET = 2;

// These patterns are matched against the result of `splitIntoWords`, which has a space before and after each word. So a
// pattern that starts with a space matches only at the start of a word. `token` and `key` alone are not listed, because
// parsers and maps use those names for ordinary values.
const SECRET_NAME_PATTERNS = [
  "pass ?(word|wd|phrase)",
  "secret(?!ar)",
  " (pass|pwd|jwt)(?= )",
  " (api|access|private|signing|(en|de)cryption|master|hmac|auth) ?key",
  // A token that is named after its purpose.
  " (api|access|private|refresh|o?auth|id|bearer|session|[cx]srf|bot) ?token",
  " (reset|recovery|verification|confirmation|activation|invite|login|security) ?token",
  // A token that is named after a service.
  " (git ?(hub|lab)|gh|npm|slack|discord|telegram|stripe|twilio|sentry|vault|vercel|aws|hf) ?token",
  // A key or token in the environment, such as `process.env.STRIPE_KEY`.
  " env (\\S+ ){0,4}\\S{0,40}(key|token)",
];

/** Names of things that contain a secret along with other data. */
const SECRET_CONTAINER_PATTERN = "authorization|cookie|credential|raw headers";

/** Matches `GITHUB_TOKEN`, but not `nextToken`. */
const UPPER_CASE_TOKEN = /(?<![a-z])TOKEN\b/;

/**
 * Separates words with spaces. Ignoring case, the results for `x-api-key` and `getApiKey()` both contain ` api key `.
 */
const splitIntoWords = (name: string): string =>
  ` ${name} `.replace(/\P{L}+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\p{Lu}\p{Ll})/gu, " ");

/** A name from the `redact` option matches whole words only. Otherwise "ssn" would match `className`. */
const patternForCustomName = (name: string): string => ` ${name.match(/\p{L}/gu)?.join(" ?")}s?(?= )`;

export type SecrecyOfName = (name: string) => Secrecy;

/**
 * Returns a function that classifies names. `redact` is the option of that name: extra names, or `false` for none at
 * all.
 */
export function secretNames(redact: string[] | false = []): SecrecyOfName {
  if (!redact) return () => NOT_SECRET;
  const anySecretName = [...SECRET_NAME_PATTERNS, ...redact.map(patternForCustomName)].join("|");
  const endsWithSecretName = new RegExp(`(${anySecretName})s? $`, "i");
  const mentionsSecret = new RegExp(`${anySecretName}|${SECRET_CONTAINER_PATTERN}`, "i");
  return (name) => {
    const words = splitIntoWords(name);
    if (endsWithSecretName.test(words) || UPPER_CASE_TOKEN.test(name)) return SECRET;
    return mentionsSecret.test(words) ? MAYBE_SECRET : NOT_SECRET;
  };
}

/**
 * Removes the parts of an expression whose words say nothing about its value: a lone string such as `"password"`, the
 * operand of `typeof`, and the keys of an object literal.
 */
export const namesInExpression = (expression: string): string =>
  expression.replace(/^["'][^"']*.$|^typeof .*|\b\w+: /g, "");
