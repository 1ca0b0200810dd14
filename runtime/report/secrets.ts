import { namesIn, NEAR, PLAIN, REDACTED, SECRET, secretNames, type Secrecy } from "./secret-names.ts";
import { hideSecretsIn } from "./secret-text.ts";

/** The secrets of one report. */
export interface Secrets {
  isOn: boolean;
  /** Whether anything has been kept out of the report so far. */
  hasHidden: boolean;
  /** The strings and bytes that are hidden wherever they show. */
  known: Set<unknown>;
  /** What a property's name or a map's key says of its value, in an object that has the secrecy `around`. */
  ofKey(key: unknown, around?: Secrecy): Secrecy;
  ofExpression(expression: string): Secrecy;
  /** Gives what is shown in the place of a secret, and from now on knows it. */
  hide(secret?: unknown, secrecy?: Secrecy): string;
  /** Enough of the start of `text` to show `limit` characters, without the secrets that are known or are found in it. */
  censor(text: string, limit: number, isProse?: boolean): string;
}

/** Far more of a text is searched than is shown, and this much of its end is dropped: the cut may have split a secret. */
const MARGIN = 4000;

/** Such as "include" or "same-origin". Under a name that is only near a secret, it is likely to be a setting. */
const isWord = (text: string): boolean => /^[a-z-]{1,12}$/i.test(text);

/** A short secret, or one that is a word, would also be found by chance inside other words. */
function without(text: string, secret: string): string {
  const mayBeChance = secret.length < 8 || isWord(secret);
  // The end of a long one may have been cut off, and nothing can tell where it stops.
  const start = secret.length > MARGIN ? text.indexOf(secret.slice(0, MARGIN)) : -1;
  if (start >= 0) return `${text.slice(0, start)}${REDACTED}…`;
  return text.replaceAll(secret, (found, at: number) => {
    const neighbours = text.charAt(at - 1) + text.charAt(at + found.length);
    return mayBeChance && /[\p{L}\p{N}]/u.test(neighbours) ? found : REDACTED;
  });
}

/** Takes the option `redact`. */
export function createSecrets(redact?: string[] | false): Secrets {
  const judge = secretNames(redact);
  const known = new Set<unknown>();

  function ofKey(key: unknown, around: Secrecy = PLAIN): Secrecy {
    const isNamed = typeof key === "string" || typeof key === "symbol";
    return isNamed ? (Math.max(around, judge(String(key))) as Secrecy) : around;
  }

  function hide(secret?: unknown, secrecy: Secrecy = NEAR): string {
    secrets.hasHidden = true;
    const isSetting = secrecy !== SECRET && typeof secret === "string" && isWord(secret);
    if (secret && !isSetting) known.add(secret);
    return REDACTED;
  }

  function censor(text: string, limit: number, isProse = true): string {
    const searched = text.slice(0, limit + 3 * MARGIN);
    if (!secrets.isOn) return searched;
    const found = hideSecretsIn(searched, (name) => judge(name) !== PLAIN, hide, isProse);
    const strings = [...known].filter((one): one is string => typeof one === "string" && one.length > 3);
    const censored = strings.sort((a, b) => b.length - a.length).reduce(without, found);
    if (censored !== found) secrets.hasHidden = true;
    return searched === text ? censored : `${censored.slice(0, -MARGIN)}…`;
  }

  const ofExpression = (expression: string): Secrecy => judge(namesIn(expression));
  const secrets: Secrets = { isOn: redact !== false, hasHidden: false, known, ofKey, ofExpression, hide, censor };
  return secrets;
}

/** What `write` gives once all its secrets are known. On a first pass, one may be shown before it is met by name. */
export function onceKnown<Text>(secrets: Secrets, write: () => Text): Text {
  const text = write();
  return secrets.hasHidden ? write() : text;
}
