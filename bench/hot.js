// Small functions in hot loops, where V8's limits on inlining decide the cost. Each entry takes a function that writes
// one check, and returns a program. The program defines `work`, whose result is a checksum of what it did.

const BOUNDS = [
  "row < this.size",
  "column < this.size",
  "row >= 0",
  "column >= 0",
  "this.size > 0",
  "this.cells.length > row",
  "row + column < 1000",
  "this.cells !== null",
];

const matrix = (checks, value = "this.cells[row * this.size + column]") => `
  class Matrix {
    constructor(size) {
      this.size = size;
      this.limit = { most: 3.5 };
      this.cells = Float64Array.from({ length: size * size }, (_, i) => (i % 7) / 2 + 0.25);
    }
    get(row, column) {
      ${checks.join(";\n")};
      return ${value};
    }
  }
  const a = new Matrix(60), b = new Matrix(60);
  function work() {
    let sum = 0;
    for (let i = 0; i < 60; i++) for (let j = 0; j < 60; j++) for (let k = 0; k < 60; k++) sum += a.get(i, k) * b.get(k, j);
    return sum;
  }`;

/** An accessor with `count` checks. */
export const accessor = (count, message) => (check) =>
  matrix(Array.from({ length: count }, (_, index) => check(BOUNDS[index % BOUNDS.length], message)));

const CELL = "const cell = this.cells[row * this.size + column]";

export const doubles = {
  "&& over doubles": (check) =>
    matrix([CELL, check("cell > 0 && cell * 1.5 < this.limit.most * 2", '"out of range"')], "cell"),
  "?. over doubles": (check) => matrix([CELL, check("this.limit?.most > cell * 0.5", '"out of range"')], "cell"),
};

/** Pairs of the same function, one with hand-written checks and one with assertsite's checks inside its expressions. */
export const expressions = {
  "defined(x) in an expression": [
    matrix(
      ["const { cells, limit } = this", 'if (cells == null || limit == null) throw new Error("unset")'],
      "cells[row * this.size + column] * limit.most",
    ),
    matrix([], "defined(this.cells)[row * this.size + column] * defined(this.limit).most"),
  ],
  "invariant in an expression": [
    matrix([CELL, 'if (!(cell * 0.5 < this.limit.most)) throw new Error("too big")'], "cell + 1"),
    matrix([CELL], '(invariant(cell * 0.5 < this.limit.most, "too big"), cell) + 1'),
  ],
};

/** The same pairs for `x!`. */
export const nonNulls = {
  "x! on a field": [
    expressions["defined(x) in an expression"][0],
    matrix([], "this.cells![row * this.size + column] * this.limit!.most"),
  ],
  "x! on an element": [
    matrix([CELL, 'if (cell == null) throw new Error("unset")'], "cell"),
    matrix([], "this.cells[row * this.size + column]!"),
  ],
  "x! on a map's value": [
    matrix(["const most = limits.get(row)", 'if (most == null) throw new Error("unset")'], "most * column"),
    matrix([], "limits.get(row)! * column"),
  ].map((source) => `const limits = new Map(Array.from({ length: 60 }, (_, i) => [i, i])); ${source}`),
  "x! on a method": [
    matrix(["const { at } = limit", 'if (at == null) throw new Error("unset")'], "at.call(limit, row) + column"),
    matrix([], "limit.at!(row) + column"),
  ].map((source) => `const limit = { most: 3, at(row) { return this.most + row; } }; ${source}`),
  "x! in an update": [
    matrix(
      ["const seen = counts[row]", 'if (seen == null) throw new Error("unset")', "counts[row] = seen + 1"],
      "column",
    ),
    matrix(["counts[row]! += 1"], "column"),
  ].map((source) => `const counts = new Float64Array(60); ${source}`),
};

const overRows = (condition) => (check) => `
  const rows = Array.from({ length: 10000 }, (_, i) => ({ qty: i + 0.5 }));
  const isValid = (row) => row.qty > 0;
  function first(list) {
    ${check(condition, '"bad row"')};
    return list[0].qty;
  }
  function work() {
    let sum = 0;
    for (let i = 0; i < 20; i++) sum += first(rows);
    return sum;
  }`;

export const searches = {
  "every over 10,000, inline": overRows("list.every((row) => row.qty > 0)"),
  "every over 10,000, named": overRows("list.every(isValid)"),
};
