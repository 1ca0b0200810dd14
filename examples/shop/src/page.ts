import { DEBUG, listeners, promptListener } from "assertsite";
import { Cart } from "./cart.ts";

if (DEBUG) {
  listeners.clear();
  listeners.add(promptListener());
}

const cart = new Cart();
document.querySelector("button")!.addEventListener("click", () => {
  cart.add("A-1", 2);
  document.querySelector("output")!.value = String(cart.items);
});
