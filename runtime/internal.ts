// The entry point `assertsite/internal`: the functions that transformed code calls. Users do not import it.
//
// Published libraries contain calls to these functions. So you may add an export or a parameter, but never rename,
// change or remove one. The definition of each export shows the emitted code that calls it. In those examples, `SITE`
// stands for the string that describes the call site (see emitted/site-code.ts), and `a` and `b` are temporaries.
//
// The package also ships a copy of this module in a `__mocks__` folder. Without that copy, Jest's `automock` option
// would replace these functions with stubs, and every assertion would pass.
export { loadedChecks } from "./audit/run-checks.ts";
export { audit } from "./audit/switches.ts";
export { apply, checkAdopted, share, threw, trippedAdopted } from "./emitted/adopted-checks.ts";
export { check, tracedAt, tripped, when } from "./emitted/built-in-checks.ts";
export { differ, differLoosely, same, sameLoosely } from "./emitted/equality.ts";
export { canWatch, decided, noted, search, searchNamed, watchEvery, watchSome } from "./emitted/every-some.ts";
export { nonNull } from "./emitted/non-null.ts";
export { observedSite } from "./emitted/observed-site.ts";
export { early, keptThrew, saw, sited, where } from "./emitted/observed.ts";
export { redacting } from "./emitted/read-site.ts";
export { adopted, failed, fatal, traced } from "./emitted/version-0.1.ts";
export { violated } from "./emitted/violated.ts";
export { watch } from "./observers/watch.ts";
