// Finds secrets inside a string, either by their format (such as a JWT) or by the name before them (`password=…`).
//
// The strings can be long and can come from anywhere, so the search must take linear time. Each pattern therefore
// starts at a fixed marker, and does not scan past another such marker.

/** Secrets that can be recognised by their format. The first group of each pattern is a prefix that stays visible. */
const SECRET_FORMATS = [
  // The password in a URL. If it is digits followed by `/`, it is taken to be a port and a path instead.
  /(:\/\/[^\s/:["]*:)(?:[^\s/"]+|(?!\d+\/)[^\s@"]{1,200})(?=@)/g,
  // A PEM private key.
  /(-----BEGIN [A-Z ]{0,40}PRIVATE KEY[A-Z ]{0,10}-----)[^]*?(?=-----END|$)/g,
  // A JWT.
  /()(?<![\w-])eyJ[\w-]+\.[\w-]+\.[\w-]*/g,
  // The value after "Bearer", but not the phrase "Bearer token".
  /(\bBearer |^bearer )(?!tokens?(?![\w.-])|authentication\b)[\w.~+/=-]+/g,
  // The value after "Basic", but not ordinary words, as in "Basic authentication" and "Basic JavaScript".
  /(\bBasic |^basic )(?![A-Z]?[a-z]+(?:[A-Z][a-z]{2,})*\b)[\w+/]{6,}=*/g,
  // Tokens of GitHub, npm, Stripe, Hugging Face and Shopify.
  /()\b(?:gh[pousr]|npm|[rs]k_(?:live|test)|whsec|hf|shpat)_[A-Za-z\d]{16,}/g,
  // Tokens of GitHub, GitLab, Slack, OpenAI and others that use `sk-`, PyPI, Google and SendGrid.
  /()(?<![\w-])(?:github_pat_|glpat-|xox[abeprs]-|sk-|pypi-Ag|AIza|ya29\.|SG\.)[\w.-]{16,}/g,
  // An AWS access key id.
  /()\bA[KS]IA[A-Z\d]{16}\b/g,
];

/** Matches `name=`, `"name": ` and `[name]=`. In JSON that is nested in a JSON string, the quote has a backslash. */
const NAME_AND_SEPARATOR = /(?<![\w.%-])([\w.%-]{1,80}|\[\w{1,80}\])\]?(\\?["']|) ?([:=]) {0,8}/g;

// The forms of value that can follow a name. The first group is the opening quote, which stays visible.
const QUOTED_STRING = /(\\?["'])(?:(?!\1)(?:\\.|[^\\]))*/y;
const QUERY_PARAMETER = /()[^\s&;"']*/y;
const JSON_LITERAL = /()(?!null|true|false)[^\s,\]}]*/y;
const REST_OF_LINE = /().*/y;

/** Returns the offset just after the JSON array or object that opens at `start`. */
function endOfBrackets(text: string, start: number): number {
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(/"(?:\\.|[^"\\])*"?|[[\]{}]/g)) {
    if (token === "[" || token === "{") depth++;
    else if (token[0] !== '"' && --depth === 0) return start + index + 1;
  }
  return text.length;
}

/** Returns the range of the value that follows a match of `NAME_AND_SEPARATOR`, or `undefined` if no value follows. */
function rangeOfValueAfter(match: RegExpExecArray, isProse: boolean): [start: number, end: number] | undefined {
  const { 0: matchedText, 1: name, 2: quoteAfterName, 3: separator, index, input: text } = match;
  const start = index + matchedText.length;
  const firstCharacter = text[start] ?? "";
  const rangeMatching = (pattern: RegExp): [number, number] | undefined => {
    pattern.lastIndex = start;
    const value = pattern.exec(text);
    return value ? [start + value[1]!.length, pattern.lastIndex] : undefined;
  };
  if (text.startsWith("[redacted]", start)) return undefined;
  const quotedString = rangeMatching(QUOTED_STRING);
  if (quotedString) return quotedString;
  // `password == x` and `password => x` are source code, and have no value to hide.
  if (separator === "=") return /[=>]/.test(firstCharacter) ? undefined : rangeMatching(QUERY_PARAMETER);
  if (quoteAfterName) {
    return /[[{]/.test(firstCharacter) ? [start, endOfBrackets(text, start)] : rangeMatching(JSON_LITERAL);
  }
  // In prose, only a header line such as "Cookie: a=1" has a value. "bad password: too short" and
  // "PasswordError: too short" do not.
  const startsLine = /(^|[\n"'])[ \t]*$/.test(text.slice(Math.max(0, index - 20), index));
  const isHeaderLine = startsLine && !name!.endsWith("Error");
  return !isProse || isHeaderLine ? rangeMatching(REST_OF_LINE) : undefined;
}

/**
 * Replaces each secret in `text` with the result of calling `replace` on it. If the text is not prose, as with the
 * output of a custom inspect method, the whole rest of the line after `secretName:` is treated as the secret.
 */
export function replaceSecretsInText(
  text: string,
  isSecretName: (name: string) => boolean,
  replace: (secret: string) => string,
  isProse: boolean,
): string {
  for (const format of SECRET_FORMATS) {
    text = text.replace(format, (match, prefix: string) => prefix + replace(match.slice(prefix.length)));
  }

  let result = "";
  let copiedUpTo = 0;
  for (const match of text.matchAll(NAME_AND_SEPARATOR)) {
    // `token` alone is usually not a secret's name, but in a URL's query it is.
    const isQueryToken = match[1] === "token" && /[?&]/.test(text[match.index - 1] ?? "");
    if (match.index < copiedUpTo || !(isQueryToken || isSecretName(match[1]!))) continue;
    const [start, end] = rangeOfValueAfter(match, isProse) ?? [0, 0];
    if (start === end) continue;
    result += text.slice(copiedUpTo, start) + replace(text.slice(start, end));
    copiedUpTo = end;
  }
  return result + text.slice(copiedUpTo);
}
