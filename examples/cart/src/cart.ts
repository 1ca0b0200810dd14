import { assert } from "assertsite";

export class Cart {
  readonly lines = new Map<string, number>();

  constructor(private readonly stock: Map<string, number>) {}

  add(sku: string, qty: number) {
    assert(qty <= this.stock.get(sku)!, `not enough ${sku}`);
    this.lines.set(sku, qty);
  }
}
