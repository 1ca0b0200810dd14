// Finds the secrets inside a string. Each pattern starts at a fixed mark and passes over no other, so the time is linear.

/** Secrets that are known by their form. The first group, if there is one, stays. */
const FORMS = [
  // A URL's password. One with a `/` in it cannot be told from a port and a path, unless it starts with no number.
  /(:\/\/[^\s/:["]*:)(?:[^\s/"]+|(?!\d+\/)[^\s@"]{1,200})(?=@)/g,
  // A PEM private key.
  /(-----BEGIN [A-Z ]{0,40}PRIVATE KEY[A-Z ]{0,10}-----)[^]*?(?=-----END|$)/g,
  // A JWT.
  /()(?<![\w-])eyJ[\w-]+\.[\w-]+\.[\w-]*/g,
  // A Bearer value, and not the words "Bearer token".
  /(\bBearer |^bearer )(?!tokens?(?![\w.-])|authentication\b)[\w.~+/=-]+/g,
  // GitHub, npm, Stripe, Hugging Face and Shopify.
  /()\b(?:gh[pousr]|npm|[rs]k_(?:live|test)|whsec|hf|shpat)_[A-Za-z\d]{16,}/g,
  // GitHub, GitLab, Slack, OpenAI and its like, PyPI, Google and SendGrid.
  /()(?<![\w-])(?:github_pat_|glpat-|xox[abeprs]-|sk-|pypi-Ag|AIza|ya29\.|SG\.)[\w.-]{16,}/g,
  // AWS.
  /()\bA[KS]IA[A-Z\d]{16}\b/g,
];

/** A name, the quote after it, and `=` or `:`. In JSON inside JSON, the quote has a backslash. */
const NAME = /(?<![\w.%-])([\w.%-]{1,80}|\[\w{1,80}\])\]?(\\?["']|) ?([:=]) {0,8}/g;

/** What may follow a name. The first group is an opening quote. */
const VALUES = {
  quoted: /(\\?["'])(?:(?!\1)(?:\\.|[^\\]))*/y,
  parameter: /()[^\s&;"']*/y,
  literal: /()(?!null|true|false)[^\s,\]}]*/y,
  line: /().*/y,
};

/** Where the list or the object that opens at `start` ends. */
function endOfBrackets(text: string, start: number): number {
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(/"(?:\\.|[^"\\])*"?|[[\]{}]/g)) {
    if (token === "[" || token === "{") depth++;
    else if (token[0] !== '"' && --depth === 0) return start + index + 1;
  }
  return text.length;
}

/** Where the value after a name starts and ends. In prose, as in "bad password: too short", there is none. */
function valueAfter(match: RegExpExecArray, isProse: boolean): [start: number, end: number] | undefined {
  const { 0: whole, 1: name, 2: quote, 3: sign, index, input: text } = match;
  const start = index + whole.length;
  const read = (pattern: RegExp): [number, number] | undefined => {
    pattern.lastIndex = start;
    const value = pattern.exec(text);
    return value ? [start + value[1]!.length, pattern.lastIndex] : undefined;
  };
  if (text.startsWith("[redacted]", start)) return undefined;
  const quoted = read(VALUES.quoted);
  if (quoted) return quoted;
  // `password == x` and `password => x` are code.
  if (sign === "=") return /[=>]/.test(text[start] ?? "") ? undefined : read(VALUES.parameter);
  if (quote) return /[[{]/.test(text[start] ?? "") ? [start, endOfBrackets(text, start)] : read(VALUES.literal);
  const startsLine = /(^|[\n"'])[ \t]*$/.test(text.slice(Math.max(0, index - 20), index));
  return !isProse || (startsLine && !name!.endsWith("Error")) ? read(VALUES.line) : undefined;
}

/**
 * Hands `hide` each secret in `text`, and puts its result in the place. Text that is not prose, such as a custom
 * inspection's, loses the rest of the line after any secret's name.
 */
export function hideSecretsIn(
  text: string,
  isSecretName: (name: string) => boolean,
  hide: (secret: string) => string,
  isProse: boolean,
): string {
  for (const form of FORMS) text = text.replace(form, (all, kept: string) => kept + hide(all.slice(kept.length)));

  let result = "";
  let done = 0;
  for (const match of text.matchAll(NAME)) {
    // In a query, a `token` is no parser's.
    const isQueryToken = match[1] === "token" && /[?&]/.test(text[match.index - 1] ?? "");
    if (match.index < done || !(isQueryToken || isSecretName(match[1]!))) continue;
    const [start, end] = valueAfter(match, isProse) ?? [0, 0];
    if (start === end) continue;
    result += text.slice(done, start) + hide(text.slice(start, end));
    done = end;
  }
  return result + text.slice(done);
}
