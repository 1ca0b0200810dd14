// All that is static about a check, as emitted code spells it: one string of JSON, which costs a passing check
// nothing and a compiler one node. Published libraries hold these, so a field can be added and never changed.

/** Where a value is: its index among the arguments after the site, or the value itself in a list of one. */
export type Slot = number | [constant: string | number | boolean | null];

/** `vague`: a call's result that says little by itself, such as `false`, `undefined` or `-1`. */
export type Test = "truthy" | "falsy" | "nullish" | "vague";

/** A gate is open if its value passes the test, and the gate around it is open. Gates are numbered from 1. */
export type Gate = [slot: Slot, test: Test, around?: number];

/** A row counts only if its gate is open. Behind a closed one, its variable was not set or is of no interest. */
export type Row = [label: string, slot: Slot, gate?: number];

export interface Layout {
  rows?: Row[];
  gates?: Gate[];
  /** The operands of each test for equality. */
  pairs?: [Row, Row][];
  /** For each `every` or `some`, its receiver's label and the slot of what `decided` returned. */
  searches?: Row[];
}

export type SiteKind = "check" | "fatal" | "trace" | "node" | "helper" | "console";

export interface SiteDetails extends Layout {
  /** Set in a release build. It comes first, where `assertsite scan` looks for it. */
  observed?: 1;
  /** The detail of one of our own checks is in the slot after it. */
  message?: Slot;
  /** In place of `message`, the parts of a template. */
  template?: Slot[];
  /** Whether the message's slot holds a function which returns the message and the detail. */
  isDeferred?: boolean;
  /** Whether an adopted function compares two values, and so has more to say than we do. */
  compares?: boolean;
  /** Whether an adopted function is called with `?.`, and so may be missing. */
  isOptional?: boolean;
  /** An adopted function and its arguments, where it is only called once a quicker test has failed. */
  call?: Slot[];
  /** Its `this`. */
  receiver?: Slot;
  /** The key that the file gave to `redacting`, or `false` for no redaction. */
  redact?: string | false;
}

/** An observed build with `messages: "drop"` has the id and the kind, with an empty file. */
export type SiteCode = [
  id: string,
  file: string,
  line: number,
  column: number,
  enclosing: string,
  expression: string,
  kind: SiteKind,
  details: SiteDetails,
];

/** The operands inside a callback, with the id of the site that it belongs to. */
export type CallbackCode = [id: string, layout: Layout];

/** The property of `globalThis` through which a function that must stand alone reaches the runtime. */
export const SHARED = "__assertsite";
