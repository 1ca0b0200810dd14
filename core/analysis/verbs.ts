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

/** Whole words count: `setValue`, `_set` and `trySet` change something, `settings` and `isSet` do not. */
export function changesSomething(name: string): boolean {
  const words = name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.map((word) => word.toLowerCase()) ?? [];
  return EXCEPTIONS.get(name) ?? VERBS.has(words[words[0] === "try" ? 1 : 0] ?? "");
}
