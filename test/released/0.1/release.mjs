import * as $assertsite from "assertsite/internal"; 


export function ship(order, queue) {
  (void (queue.shift() === order));
  
  (void (!order.paid && $assertsite.violated("f0a4eseg", `order ${order.id} is not paid`)));
}

;
