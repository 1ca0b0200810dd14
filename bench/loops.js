// Hot loops. Each entry takes a function that writes one check, and returns a program whose last expression is a
// checksum of what it did.

export const loops = {
  "binary heap": (check) => `
    const heap = [];
    function push(value) {
      let at = heap.push(value) - 1;
      while (at > 0) {
        const parent = (at - 1) >> 1;
        ${check("parent < heap.length", "`parent ${parent} of ${at}`")};
        if (heap[parent] <= value) break;
        heap[at] = heap[parent];
        at = parent;
      }
      heap[at] = value;
    }
    function pop() {
      ${check("heap.length > 0", "`the heap has ${heap.length} items`")};
      const top = heap[0], value = heap.pop();
      let at = 0;
      for (let child = 1; child < heap.length; child = 2 * at + 1) {
        if (child + 1 < heap.length && heap[child + 1] < heap[child]) child++;
        ${check("top <= heap[child]", "`disorder at ${child}`")};
        if (value <= heap[child]) break;
        heap[at] = heap[child];
        at = child;
      }
      if (heap.length > 0) heap[at] = value;
      return top;
    }
    function work() {
      let sum = 0;
      for (let i = 0, seed = 1; i < 20000; i++) push((seed = (seed * 75 + 74) % 65537));
      while (heap.length > 0) sum = (sum * 31 + pop()) % 1000003;
      return sum;
    }`,

  "matrix product": (check) => `
    class Matrix {
      constructor(size) {
        this.size = size;
        this.cells = Float64Array.from({ length: size * size }, (_, i) => (i % 7) / 2);
      }
      get(row, column) {
        ${check("row < this.size && column < this.size", "`no cell ${row},${column}`")};
        return this.cells[row * this.size + column];
      }
    }
    const a = new Matrix(80), b = new Matrix(80);
    function work() {
      let sum = 0;
      for (let i = 0; i < 80; i++) for (let j = 0; j < 80; j++) for (let k = 0; k < 80; k++) sum += a.get(i, k) * b.get(k, j);
      return sum;
    }`,

  "map of stock": (check) => `
    const skus = Array.from({ length: 1000 }, (_, i) => "A-" + i);
    const stock = new Map();
    function take(sku, qty) {
      ${check("qty <= stock.get(sku)", "`not enough ${sku}`")};
      stock.set(sku, stock.get(sku) - qty);
    }
    function work() {
      for (const sku of skus) stock.set(sku, 1000);
      for (let i = 0; i < 100000; i++) take(skus[i % 1000], i % 5);
      return stock.get("A-7");
    }`,
};
