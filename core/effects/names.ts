// What a function's name says about it. It counts only where there is no body to read.

/** First words of the names of functions that change something. */
const VERBS = new Set(
  `abort acquire add advance alloc allocate append apply assign attach cancel claim clear close commit connect consume
  decrement define del delete dequeue deregister destroy detach disable disconnect dispatch dispose drain drop eat emit
  enable enqueue erase evict execute fill flush free freeze increment init initialise initialize insert install
  invalidate kill link lock mark mkdir mount move mutate open pop post prepend publish pull purge push put register
  release remove rename replace reserve reset resize restore resume reverse revoke rm rmdir rollback save seal send set
  shift skip sort splice start stop store subscribe swap take toggle truncate unlink unlock unmount unregister unset
  unshift unsubscribe update upsert write`.split(/\s+/),
);

/** Standard names that their first word misjudges. */
const EXCEPTIONS = new Map([
  ["next", true],
  ["copyWithin", true],
  ["preventExtensions", true],
  ["replace", false],
  ["replaceAll", false],
  ["closeTo", false],
]);

/** Words that make a question of a name wherever they stand: `nodeHasRoom`, `deepEqual`. */
const ASKING = new Set("is has equal equals eq exists than".split(" "));

/** First words of names that ask whether something holds. */
const ASKING_FIRST = new Set(
  "are was have can should does did will needs supports contains includes matches starts ends same".split(" "),
);

/** First words of names that ask for a value. */
const LOOKING = new Set("get peek find count compare size length".split(" "));

/** `getOrCreate`, `getNextToken`, `compareExchange` and `countDown` do more than ask. */
const DOING_MORE = new Set("and or create make new next random lock reader writer exchange swap up down".split(" "));

const wordsOf = (name: string): string[] =>
  name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.map((word) => word.toLowerCase()) ?? [];

/** Whole words count: `setValue`, `_set` and `trySet` change something, `settings` and `isSet` do not. */
export function changesSomething(name: string): boolean {
  const words = wordsOf(name);
  return EXCEPTIONS.get(name) ?? VERBS.has(words[words[0] === "try" ? 1 : 0] ?? "");
}

export function asksQuestion(name: string): boolean {
  const words = wordsOf(name);
  const joinsVerb = words.some((word, index) => VERBS.has(word) && ["and", "or"].includes(words[index - 1] ?? ""));
  // In `ensureExists` and `createIfNotExists` the question is only a part of the job.
  if (joinsVerb || words.includes("if") || ["ensure", "create", "make", "wait"].includes(words[0] ?? "")) return false;
  if (LOOKING.has(words[0] ?? "")) return !words.some((word) => DOING_MORE.has(word));
  return ASKING_FIRST.has(words[0] ?? "") || words.some((word) => ASKING.has(word));
}

/** `toPoint(x)` and `asList(x)`. A method of such a name may do more, as `image.toFile(path)` does. */
export const converts = (name: string): boolean => /^_*(to|as)[A-Z]/.test(name);
