import { Cart } from "./cart.ts";

const cart = new Cart();
cart.add("A-1", 5);
console.log(`The cart holds ${cart.items} items.`);
