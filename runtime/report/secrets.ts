// Keeps track of the secrets that one report has met, so that a secret found under one name is hidden everywhere.
// For example, once `user.password` has been hidden, the same string is also hidden inside a URL or a message.
import { environmentVariables } from "../platform/node.ts";
import {
  MAYBE_SECRET,
  namesInExpression,
  NOT_SECRET,
  REDACTED,
  SECRET,
  secretNames,
  type Secrecy,
  type SecrecyOfName,
} from "./secret-names.ts";
import { replaceSecretsInText } from "./secret-text.ts";

export interface SecretTracker {
  /** False if the `redact` option turns redaction off. */
  isEnabled: boolean;
  /** Whether anything has been hidden so far. */
  hasHidden: boolean;
  /** The strings and byte arrays that are known to be secret. They are hidden wherever they appear. */
  knownSecrets: Set<unknown>;
  /**
   * Returns the secrecy of the value under a property name or a map key. It is at least that of the containing object.
   */
  ofKey(key: unknown, secrecyOfContainer?: Secrecy): Secrecy;
  /** Returns the secrecy of the value of an expression, judging by the names in its source text. */
  ofExpression(expression: string): Secrecy;
  /** Adds `secret` to the known secrets, unless it is probably an ordinary setting. */
  remember(secret: unknown, secrecy: Secrecy): void;
  /** Remembers `secret`, and returns the text to show instead of it. */
  hide(secret?: unknown, secrecy?: Secrecy): string;
  /**
   * Hides the known secrets in `text`, and any new ones that it finds there. Of a long text it returns only the start,
   * which is enough for the caller to show `limit` characters.
   */
  censor(text: string, limit: number, isProse?: boolean): string;
}

/**
 * A long text is truncated before it is searched. That can split a secret so that it is no longer recognised. So we
 * search well beyond what will be shown, and then drop this many characters from the end.
 */
const TRUNCATION_MARGIN = 4000;

/**
 * Matches a short word such as "include" or "same-origin". Under a name such as `credentials`, it is probably a
 * setting.
 */
const isPlainWord = (text: string): boolean => /^[a-z-]{1,12}$/i.test(text);

function replaceKnownSecret(text: string, secret: string): string {
  // The end of a very long secret may have been truncated, so everything from its start onwards is dropped.
  const start = secret.length > TRUNCATION_MARGIN ? text.indexOf(secret.slice(0, TRUNCATION_MARGIN)) : -1;
  if (start >= 0) return `${text.slice(0, start)}${REDACTED}…`;
  // A short secret such as "pass" can occur by chance inside a longer word such as "passed". That word is left alone.
  const mayOccurByChance = secret.length < 8 || isPlainWord(secret);
  return text.replaceAll(secret, (match, offset: number) => {
    const neighbours = text.charAt(offset - 1) + text.charAt(offset + match.length);
    return mayOccurByChance && /[\p{L}\p{N}]/u.test(neighbours) ? match : REDACTED;
  });
}

/** The value of a variable such as `USE_API_KEY=1`. To hide it everywhere would garble reports and protect nothing. */
const SWITCH_VALUE = /^(\d{1,3}|true|false|yes|no|on|off)$/i;

function secrecyOfVariable(name: string, value: string, secrecyOfName: SecrecyOfName): Secrecy {
  // In a shell, `PWD` is the working directory.
  if (name === "PWD" || SWITCH_VALUE.test(value)) return NOT_SECRET;
  // In the environment, every name that ends in `KEY` or `TOKEN` is a secret's.
  return secrecyOfName(`env ${name}`) === SECRET ? SECRET : secrecyOfName(name);
}

/** Creates the tracker for one report. `redact` is the option of that name. */
export function createSecrets(redact?: string[] | false): SecretTracker {
  const secrecyOfName = secretNames(redact);
  const knownSecrets = new Set<unknown>();

  function ofKey(key: unknown, secrecyOfContainer: Secrecy = NOT_SECRET): Secrecy {
    const isName = typeof key === "string" || typeof key === "symbol";
    return isName ? (Math.max(secrecyOfContainer, secrecyOfName(String(key))) as Secrecy) : secrecyOfContainer;
  }

  function remember(secret: unknown, secrecy: Secrecy): void {
    const isProbablySetting = secrecy !== SECRET && typeof secret === "string" && isPlainWord(secret);
    if (secret && secrecy !== NOT_SECRET && !isProbablySetting) knownSecrets.add(secret);
  }

  function hide(secret?: unknown, secrecy: Secrecy = MAYBE_SECRET): string {
    tracker.hasHidden = true;
    remember(secret, secrecy);
    return REDACTED;
  }

  function censor(text: string, limit: number, isProse = true): string {
    const searched = text.slice(0, limit + 3 * TRUNCATION_MARGIN);
    if (!tracker.isEnabled) return searched;
    const isSecretName = (name: string): boolean => secrecyOfName(name) !== NOT_SECRET;
    const withoutNewSecrets = replaceSecretsInText(searched, isSecretName, hide, isProse);
    // The longest goes first, because it may contain a shorter one.
    const censored = [...knownSecrets]
      .filter((secret): secret is string => typeof secret === "string" && secret.length > 3)
      .sort((a, b) => b.length - a.length)
      .reduce(replaceKnownSecret, withoutNewSecrets);
    if (censored !== withoutNewSecrets) tracker.hasHidden = true;
    return searched === text ? censored : `${censored.slice(0, -TRUNCATION_MARGIN)}…`;
  }

  const tracker: SecretTracker = {
    isEnabled: redact !== false,
    hasHidden: false,
    knownSecrets,
    ofKey,
    ofExpression: (expression) => secrecyOfName(namesInExpression(expression)),
    remember,
    hide,
    censor,
  };
  for (const [name, value] of environmentVariables()) remember(value, secrecyOfVariable(name, value, secrecyOfName));
  return tracker;
}

/**
 * Calls `render`, and calls it again if it met a secret. The first pass may have shown a value under an ordinary name
 * before it met the same value under a secret's name. The second pass knows all the secrets from the start.
 */
export function renderWithoutSecrets<Rendered>(secrets: SecretTracker, render: () => Rendered): Rendered {
  const knownBefore = secrets.knownSecrets.size;
  const firstPass = render();
  return secrets.hasHidden || secrets.knownSecrets.size > knownBefore ? render() : firstPass;
}
