// What transformed code calls. It is not for users, but published libraries hold these calls:
// a name or a parameter here can be added, and never changed or removed.
export { audit } from "./audit/switches.ts";
export { differ, differLoosely, same, sameLoosely } from "./emitted/equality.ts";
export { canWatch, decided, noted, search, searchNamed, watchEvery, watchSome } from "./emitted/searches.ts";
export { nonNull } from "./emitted/non-null.ts";
export { early, keptThrew, saw, sited, where } from "./emitted/observed.ts";
export { redacting } from "./emitted/sites.ts";
export { apply, checkAdopted, share, threw, trippedAdopted } from "./emitted/tripped-adopted.ts";
export { check, tracedAt, tripped, when } from "./emitted/tripped.ts";
export { adopted, failed, fatal, traced } from "./emitted/version-0.1.ts";
export { violated } from "./emitted/violated.ts";
export { watch } from "./observers/watch.ts";
