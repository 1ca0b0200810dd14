import { assert, defined } from "assertsite";
import { isWellFormed, stock } from "./stock.ts";

export class Cart {
  items = 0;

  add(sku: string, qty: number): void {
    assert(isWellFormed(sku), "malformed article number");
    const available = defined(stock.get(sku));
    assert(qty <= available, `not enough ${sku}`);
    stock.set(sku, available - qty);
    this.items += qty;
  }
}
