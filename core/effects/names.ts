// Guesses from a function's name whether the function is pure. A name counts only where there is no body to analyse.
import { wordSet } from "./word-list.ts";

/** A name that starts with one of these words suggests a side effect. */
const MUTATING_VERBS =
  wordSet(`abort acquire add advance alloc allocate append apply assign attach cancel claim clear close commit connect consume
  decrement define del delete dequeue deregister destroy detach disable disconnect dispatch dispose drain drop eat emit
  enable enqueue erase evict execute fill flush free freeze increment init initialise initialize insert install
  invalidate kill link lock mark mkdir mount move mutate open pop post prepend publish pull purge push put register
  release remove rename replace reserve reset resize restore resume reverse revoke rm rmdir rollback save seal send set
  shift skip sort splice start stop store subscribe swap take toggle truncate unlink unlock unmount unregister unset
  unshift unsubscribe update upsert write`);

/** Standard names that their first word would misjudge. The value says whether the function has a side effect. */
const VERB_EXCEPTIONS = new Map([
  ["next", true],
  ["copyWithin", true],
  ["preventExtensions", true],
  ["replace", false],
  ["replaceAll", false],
  ["closeTo", false],
]);

/** Words that mark a predicate wherever they appear in its name: `nodeHasRoom`, `deepEqual`. */
const PREDICATE_WORDS = wordSet("is has equal equals eq exists than");

/** Words that mark a predicate only at the start of its name: `canRetry`, `startsWith`. */
const PREDICATE_PREFIXES = wordSet(
  "are was have can should does did will needs supports contains includes matches starts ends same",
);

/** First words of functions that look up a value: `getSize`, `findUser`. */
const GETTER_PREFIXES = wordSet("get peek find count compare size length");

/** Words that show that a getter does more: `getOrCreate`, `getNextToken`, `compareExchange`, `countDown`. */
const IMPURE_GETTER_WORDS = wordSet("and or create make new next random lock reader writer exchange swap up down");

/** First words of functions for which a question is only a part of the job: `ensureExists`, `waitUntilIsReady`. */
const ACTION_PREFIXES = wordSet("ensure create make wait");

/** `parseHTMLText` gives "parse", "html" and "text". */
const splitIntoWords = (name: string): string[] =>
  name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.map((word) => word.toLowerCase()) ?? [];

/** Only whole words count: true for `setValue`, `_set` and `trySet`, but not for `settings` or `isSet`. */
export function suggestsSideEffect(name: string): boolean {
  const [first = "", second = ""] = splitIntoWords(name);
  return VERB_EXCEPTIONS.get(name) ?? MUTATING_VERBS.has(first === "try" ? second : first);
}

/** Whether it is the name of a predicate or a getter, such as `isOpen` or `getSize`. */
export function suggestsQuery(name: string): boolean {
  const words = splitIntoWords(name);
  const [first = ""] = words;
  // `hasRoomAndReserve` and `growIfHasRoom` act as well as ask.
  const hasSecondVerb = words.some(
    (word, index) => MUTATING_VERBS.has(word) && ["and", "or"].includes(words[index - 1] ?? ""),
  );
  if (hasSecondVerb || words.includes("if") || ACTION_PREFIXES.has(first)) return false;
  if (GETTER_PREFIXES.has(first)) return !words.some((word) => IMPURE_GETTER_WORDS.has(word));
  return PREDICATE_PREFIXES.has(first) || words.some((word) => PREDICATE_WORDS.has(word));
}

/** Whether it is a name such as `toPoint` or `asList`. */
export const suggestsConversion = (name: string): boolean => /^_*(to|as)[A-Z]/.test(name);
