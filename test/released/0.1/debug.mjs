import * as $assertsite from "assertsite/internal"; import nodeAssert from "node:assert";


export function ship(order, queue) {
  { let $a1, $a2, $a3 = false; ($a3 = !(($a1 = queue.shift()) === ($a2 = order)) && $assertsite.failed({ id: "40t87s8k", file: "orders.mjs", line: 5, column: 3, function: "ship", expression: "queue.shift() === order" }, [["queue.shift()", $a1], ["order", $a2]], "out of turn")); if ($a3) debugger; }
  { let $a4, $a5 = false, $a6; try { (nodeAssert.equal(($a4 = order.lines), ($a6 = 1, $a5 = true, $a6))); } catch ($a7) { if ($a5 && $assertsite.adopted($a7, { id: "5bt7lqkd", file: "orders.mjs", line: 6, column: 3, function: "ship", expression: "nodeAssert.equal(order.lines, 1)" }, [["order.lines", $a4]], void 0, true)) debugger; throw $a7; } }
  { let $a8, $a9, $a10 = false; try { (void (!($a8 = order.paid) && ($a9 = $assertsite.fatal({ id: "f0a4eseg", file: "orders.mjs", line: 7, column: 3, function: "ship", expression: "order.paid" }, [["order.paid", $a8]], `order ${order.id} is not paid`), $a10 = $a9.pause, $a9.raise()))); } finally { if ($a10) debugger; } }
}

;($assertsite.traced({ id: "1p6q8crh", file: "orders.mjs", line: 10, column: 1, expression: "" }, "loaded"));
