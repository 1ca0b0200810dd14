import { assert, invariant } from "assertsite";

/** The latest `capacity` items of a stream. */
export class Ring<Item> {
  readonly #items: Item[] = [];
  #oldest = 0;

  constructor(readonly capacity: number) {
    invariant(Number.isInteger(capacity) && capacity > 0, "a ring needs room for an item");
  }

  get size(): number {
    return this.#items.length;
  }

  push(item: Item): void {
    if (this.size < this.capacity) {
      this.#items.push(item);
    } else {
      this.#items[this.#oldest] = item;
      this.#oldest = (this.#oldest + 1) % this.capacity;
    }
  }

  /** Counts from the oldest item. */
  at(index: number): Item {
    assert(index < this.size, "no such item");
    return this.#items[(this.#oldest + index) % this.size];
  }
}
