// Which names are a secret's. The build asks this too, of the holes in a message.

export const REDACTED = "[redacted]";

/** What a name says of the strings and bytes under it. A higher level hides more. */
export type Secrecy = typeof PLAIN | typeof NEAR | typeof SECRET;
export const PLAIN = 0;
/** They are hidden, and may be mere settings: `credentials`, `passwordPolicy`. */
export const NEAR = 1;
/** They are the secret itself: `password`, `clientSecret`. */
export const SECRET = 2;

// The patterns are matched against a name's words, with a space before and after each. So one that starts with a
// space is found only where a word starts. A `token` or a `key` alone is no secret: parsers and maps have those.
const SECRETS = [
  "pass ?(word|wd|phrase)",
  "secret(?!ar)",
  " (pass|pwd|jwt)(?= )",
  " (api|access|private|signing) ?key",
  // By what it is for.
  " (api|access|private|refresh|o?auth|id|bearer|session|[cx]srf|bot) ?token",
  // By whose it is.
  " (git ?(hub|lab)|gh|npm|slack|discord|telegram|stripe|twilio|sentry|vault|vercel|aws|hf) ?token",
  // process.env.STRIPE_KEY
  " env (\\S+ ){0,4}\\S{0,40}(key|token)",
];

/** What carries a secret, among other things. */
const CARRIERS = "authorization|cookie|credential|raw headers";

/** `GITHUB_TOKEN`, and not `nextToken`. */
const UPPER_CASE_TOKEN = /(?<![a-z])TOKEN\b/;

/** `x-api-key`, `API_KEY` and `getApiKey()` all hold the words ` api key `. */
const wordsOf = (name: string): string =>
  ` ${name} `.replace(/\P{L}+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\p{Lu}\p{Ll})/gu, " ");

/** Whole words only, or "ssn" would be found in `className`. */
const patternFor = (name: string): string => ` ${name.match(/\p{L}/gu)?.join(" ?")}s?(?= )`;

export type JudgeName = (name: string) => Secrecy;

/** Takes the option `redact`. */
export function secretNames(redact: string[] | false = []): JudgeName {
  if (!redact) return () => PLAIN;
  const secrets = [...SECRETS, ...redact.map(patternFor)].join("|");
  const atEnd = new RegExp(`(${secrets})s? $`, "i");
  const anywhere = new RegExp(`${secrets}|${CARRIERS}`, "i");
  return (name) => {
    const words = wordsOf(name);
    if (atEnd.test(words) || UPPER_CASE_TOKEN.test(name)) return SECRET;
    return anywhere.test(words) ? NEAR : PLAIN;
  };
}

/** A lone string, a type and the keys of an object literal do not make the value of an expression a secret. */
export const namesIn = (expression: string): string => expression.replace(/^["'][^"']*.$|^typeof .*|\b\w+: /g, "");
