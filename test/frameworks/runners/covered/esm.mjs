import { assert, defined } from "assertsite";

export function run(order) {
  assert(order.qty > 0, "a message that makes the edited line far longer than this one");
  assert(
    order.qty < 100, // On lines of their own.
    "too many",
  );
  if (order.isRush) {
    assert(order.qty < 5);
    return 0;
  }
  return defined(order.qty);
}

export function neverRun(order) {
  assert(order.qty > 0);
  return order.qty;
}

export const short = (n) => assert(n > 0);

export function atExit() {
  return 1;
}
