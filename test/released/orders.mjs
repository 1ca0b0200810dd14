import nodeAssert from "node:assert";
import { assert, invariant, trace } from "assertsite";

export function ship(order, queue) {
  assert(queue.shift() === order, "out of turn");
  nodeAssert.equal(order.lines, 1);
  invariant(order.paid, `order ${order.id} is not paid`);
}

trace("loaded");
