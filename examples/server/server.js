// A small server that sells tickets. It has a bug, which one of its observed checks finds.
import { createServer } from "node:http";
import { assert } from "assertsite";

const PRICE = 20;

/** The bug: a voucher can be worth more than the tickets, and then the total is negative. */
function buy(tickets, voucher) {
  assert(Number.isInteger(tickets));
  const total = tickets * PRICE - voucher;
  assert(total >= 0, "the total is negative");
  return { total };
}

function refund(tickets) {
  assert(tickets > 0);
  return { total: -tickets * PRICE };
}

/** Answers `/buy?tickets=2&voucher=10` and `/refund?tickets=2`. */
export const server = createServer((request, response) => {
  const [path, query] = request.url.split("?");
  const parameters = new URLSearchParams(query);
  const tickets = Number(parameters.get("tickets"));
  const voucher = Number(parameters.get("voucher"));
  // Input is validated with ordinary code, because an observed check never stops a request.
  if (!Number.isInteger(tickets) || tickets < 1 || !(voucher >= 0)) response.writeHead(400).end();
  else if (path === "/buy") response.end(JSON.stringify(buy(tickets, voucher)));
  else if (path === "/refund") response.end(JSON.stringify(refund(tickets)));
  else response.writeHead(404).end();
});
