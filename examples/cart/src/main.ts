import { Cart } from "./cart.js";

const cart = new Cart(new Map([["A-1", 3]]));
cart.add("A-1", 5);
console.log(`The cart holds ${cart.lines.get("A-1")} of A-1.`);
