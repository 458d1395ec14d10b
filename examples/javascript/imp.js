// An interpreter as a student might write it, which knows nothing of impcheck:
//
//     impcheck check --exec 'node examples/javascript/imp.js {}'
//
// It reads the file that it is given, and prints the final store as `x = 1`.
// It has no `%`, `true`, `false` or grouped statements; impcheck finds that out by itself.
"use strict";

/** @typedef {() => bigint} Expression */
/** @typedef {() => boolean} Test */
/** @typedef {() => void} Command */

/** @type {Map<string, bigint>} */
const store = new Map();
/** @type {string} */
const source = require("node:fs").readFileSync(process.argv[2], "utf8");
const tokens = source.match(/\w+|[:<>!]=|\S/g) ?? [];
let at = 0;

/** @type {Record<string, (a: bigint, b: bigint) => bigint>} */
const arithmetic = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  // BigInt rounds toward 0, and IMP rounds down.
  "/": (a, b) => a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n),
};

/** @type {Map<string, (a: bigint, b: bigint) => boolean>} */
const comparisons = new Map([
  ["=", (a, b) => a === b],
  ["!=", (a, b) => a !== b],
  ["<", (a, b) => a < b],
  ["<=", (a, b) => a <= b],
  [">", (a, b) => a > b],
  [">=", (a, b) => a >= b],
]);

/** @param {string} token */
function accept(token) {
  if (tokens[at] !== token) return false;
  at += 1;
  return true;
}

/** @param {string} token */
function expect(token) {
  if (!accept(token)) throw new SyntaxError(`expected ${token}, found ${tokens[at]}`);
}

/** @returns {Expression} */
function atom() {
  if (accept("(")) {
    const inner = sum();
    expect(")");
    return inner;
  }
  const token = (accept("-") ? "-" : "") + tokens[at++];
  if (/^[a-z]/.test(token)) return () => store.get(token) ?? 0n;
  const value = BigInt(token);
  return () => value;
}

/**
 * @param {string[]} operators
 * @param {() => Expression} operand
 * @returns {Expression}
 */
function chain(operators, operand) {
  let result = operand();
  while (operators.includes(tokens[at])) {
    const [left, apply, right] = [result, arithmetic[tokens[at++]], operand()];
    result = () => apply(left(), right());
  }
  return result;
}

/** @returns {Expression} */
function sum() {
  return chain(["+", "-"], () => chain(["*", "/"], atom));
}

/** Whether the bracket here holds a test, not an expression. */
function opensTest() {
  for (let i = at + 1, depth = 1; depth > 0 && i < tokens.length; i += 1) {
    if (comparisons.has(tokens[i])) return true;
    depth += Number(tokens[i] === "(") - Number(tokens[i] === ")");
  }
  return false;
}

/** @returns {Test} */
function negation() {
  if (accept("not")) {
    const inner = negation();
    return () => !inner();
  }
  if (tokens[at] === "(" && opensTest()) {
    expect("(");
    const inner = disjunction();
    expect(")");
    return inner;
  }
  const [left, compare] = [sum(), comparisons.get(tokens[at++])];
  if (!compare) throw new SyntaxError(`expected a comparison, found ${tokens[at - 1]}`);
  const right = sum();
  return () => compare(left(), right());
}

/** @returns {Test} */
function conjunction() {
  const parts = [negation()];
  while (accept("and")) parts.push(negation());
  return () => parts.every((part) => part());
}

/** @returns {Test} */
function disjunction() {
  const parts = [conjunction()];
  while (accept("or")) parts.push(conjunction());
  return () => parts.some((part) => part());
}

/**
 * @param {string} opener
 * @returns {Command}
 */
function block(opener) {
  expect(opener);
  return sequence();
}

/** @returns {Command} */
function statement() {
  if (accept("skip")) return () => {};
  if (accept("if")) {
    const [test, then, otherwise] = [disjunction(), block("then"), block("else")];
    expect("end");
    return () => (test() ? then() : otherwise());
  }
  if (accept("while")) {
    const [test, body] = [disjunction(), block("do")];
    expect("done");
    return () => {
      while (test()) body();
    };
  }
  const name = tokens[at++];
  expect(":=");
  const value = sum();
  return () => void store.set(name, value());
}

/** @returns {Command} */
function sequence() {
  const parts = [statement()];
  while (accept(";")) parts.push(statement());
  return () => parts.forEach((part) => part());
}

const program = sequence();
if (at < tokens.length) throw new SyntaxError(`unexpected ${tokens[at]}`);
program();
for (const [name, value] of store) console.log(`${name} = ${value}`);
