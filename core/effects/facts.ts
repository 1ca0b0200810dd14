// What is known of a function or a variable is a few facts, which flow to whatever calls or uses it.
// Each fact passes along each edge once, from a queue: so the time is linear, recursion ends, and the stack stays flat.
import type { Node } from "@babel/types";
import { contains, type Path } from "../syntax/tree.ts";

/** What code may do to a value. `advance` moves an iterator or a `g` expression on, and leaves other values alone. */
export type Use = "change" | "advance" | "call" | "construct";

export interface Fact {
  /**
   * A use, or:
   * - `unknown`: it runs code that cannot be read.
   * - `unnamed`: it is a function with no body here, to be judged by the name of whatever holds it.
   * - `absent`: it touches state that exists only under `DEBUG`.
   * - `offer`: it may call an argument that is plainly a function. With no slot, any that is written in place.
   */
  kind: Use | "unknown" | "unnamed" | "absent" | "offer";
  /**
   * Whose value is used: a local of this function, a parameter of the function that is being called, or an object
   * that was only just made. With none, it is outside all functions, or may be.
   */
  owner?: Node | "callee" | "fresh";
  /** The parameter of the owner. What the use comes to depends on the argument. */
  slot?: number | "this";
  /** That parameter's name. */
  name?: string;
  /** The expression that it is blamed on, in the code at hand. */
  at?: Path;
  /** The expression that does it, at the end of all calls. */
  origin?: Path;
  /** Whether it is inside a `verify`, or a check with the keep comment. */
  isMeant?: boolean;
}

export type Sink = (fact: Fact) => void;

export const WORK: Fact = { kind: "change" };
export const FRESH: Fact = { kind: "change", owner: "fresh" };
export const UNKNOWN: Fact = { kind: "unknown" };
export const UNNAMED: Fact = { kind: "unnamed" };
export const ABSENT: Fact = { kind: "absent" };
export const OFFER: Fact = { kind: "offer", owner: "callee" };

/** Blames facts on `path`, unless they are blamed on a part of it. */
export function blaming(path: Path, sink: Sink): Sink {
  return (fact) => {
    const isInside = fact.at !== undefined && contains(path.node, fact.at.node);
    sink(isInside ? fact : { ...fact, at: path, origin: fact.origin ?? path, isMeant: false });
  };
}

/** What a use comes to when the value cannot be seen. Only what is plainly an iterator is taken for one. */
export function useUnseen({ kind, at, origin, isMeant }: Fact, sink: Sink): void {
  if (kind === "advance" || kind === "offer") return;
  sink({ kind: kind === "change" ? kind : kind === "call" ? "unnamed" : "unknown", at, origin, isMeant });
}

function keyOf({ kind, owner, slot, isMeant }: Fact): string {
  return `${kind} ${typeof owner === "object" ? `${owner.start}-${owner.end}` : owner} ${slot} ${isMeant ?? false}`;
}

interface Summary {
  keys: Set<string>;
  facts: Fact[];
  sinks: Sink[];
}

export class Summaries {
  private readonly bySubject = new Map<object, Map<string, Summary>>();
  private queue: (() => void)[] = [];

  /** Sends `sink` each fact of a subject, as it is found. `find` runs once for each subject and question. */
  follow(subject: object, question: string, sink: Sink, find: (add: Sink) => void): void {
    let summaries = this.bySubject.get(subject);
    if (!summaries) this.bySubject.set(subject, (summaries = new Map()));
    const known = summaries.get(question);
    if (known) {
      known.sinks.push(sink);
      known.facts.forEach((fact) => sink(fact));
      return;
    }
    const summary: Summary = { keys: new Set(), facts: [], sinks: [sink] };
    summaries.set(question, summary);
    this.queue.push(() => find((fact) => this.add(summary, fact)));
  }

  /** Returns once every sink has had all its facts. */
  settle(): void {
    for (const step of this.queue) step();
    this.queue = [];
  }

  private add({ keys, facts, sinks }: Summary, fact: Fact): void {
    const key = keyOf(fact);
    if (keys.has(key)) return;
    keys.add(key);
    this.queue.push(() => {
      facts.push(fact);
      // A sink that joins meanwhile is sent the fact by `follow`, and `forEach` does not visit it.
      sinks.forEach((sink) => sink(fact));
    });
  }
}
