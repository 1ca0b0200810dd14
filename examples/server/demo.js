// Starts the server on 127.0.0.1, sends it 200 requests, and prints the observer's reports and `stats()`.
// To run it, use `npm install` and then `npm start` in this folder.
import { once } from "node:events";
import { observe } from "assertsite";
import { server } from "./server.js";

const REQUESTS = 200;

const observer = observe((error) => console.log(`${error.message}\n`));

await once(server.listen(0, "127.0.0.1"), "listening");
let succeeded = 0;
try {
  for (let index = 0; index < REQUESTS; index++) {
    // Every tenth customer has a voucher that is worth more than the order. Nobody asks for a refund.
    const voucher = index % 10 === 0 ? 50 : 0;
    const response = await fetch(`http://127.0.0.1:${server.address().port}/buy?tickets=2&voucher=${voucher}`);
    await response.text();
    if (response.ok) succeeded++;
  }
} finally {
  server.close();
}

console.log(`${succeeded} of ${REQUESTS} requests succeeded.\n`);
console.log("stats() lists the checks that ran. The check in refund() never ran, so it is missing:");
for (const { id, runs, failures } of observer.stats()) console.log(`  ${id}  ${runs} runs, ${failures} failures`);
