// A sound interpreter for IMP. The edits in class.json quote its text.
"use strict";
const fs = require("node:fs");

/** @typedef {any[]} Tree */
const KEYWORDS = "skip if then else end while do done not and or true false".split(" ");
const TOKEN = /\/\/[^\n]*|[A-Za-z_]\w*|\d+|:=|!=|<=|>=|\S/g;
const RELATIONS = ["=", "!=", "<", "<=", ">", ">="];
/** @type {string[]} */
const found = fs.readFileSync(process.argv[2], "utf8").match(TOKEN) ?? [];
const tokens = [...found.filter((token) => !token.startsWith("//")), ""];
/** @type {Map<string, bigint>} */
const store = new Map();
let at = 0;

/** @type {(message: string) => never} */
const fail = (message) => {
  fs.writeSync(2, `${message}\n`);
  throw process.exit(1);
};
const unexpected = () => fail(`syntax error: unexpected '${tokens[at]}'`);
/** @type {(token: string) => boolean} */
const accept = (token) => tokens[at] === token && ++at > 0;
/** @type {(token: string) => boolean} */
const expect = (token) => accept(token) || unexpected();
const identifier = () =>
  /^[A-Za-z_]/.test(tokens[at]) && !KEYWORDS.includes(tokens[at]) ? tokens[at++] : unexpected();
/** @type {(tree: Tree) => boolean} */
const isTest = (tree) => ["bool", "not", "and", "or", ...RELATIONS].includes(tree[0]);
/** @type {(tree: Tree) => Tree} */
const number = (tree) => (isTest(tree) ? fail("syntax error: expected a number") : tree);
/** @type {(tree: Tree) => Tree} */
const test = (tree) => (isTest(tree) ? tree : fail("syntax error: expected a test"));

/** @type {(signs: string[], operand: () => Tree, check: (tree: Tree) => Tree) => Tree} */
const chain = (signs, operand, check) => {
  let left = operand();
  while (signs.includes(tokens[at])) left = [tokens[at++], check(left), check(operand())];
  return left;
};

/** @returns {Tree} */
function atom() {
  if (accept("(")) {
    const inner = disjunction();
    expect(")");
    return inner;
  }
  if (accept("-")) return ["-", ["int", 0n], number(atom())];
  if (accept("true")) return ["bool", true];
  if (accept("false")) return ["bool", false];
  if (/^\d/.test(tokens[at])) return ["int", BigInt(tokens[at++])];
  return ["var", identifier()];
}
const term = () => chain(["*", "/", "%"], atom, number);
const expression = () => chain(["+", "-"], term, number);
/** @type {() => Tree} */
const negation = () =>
  accept("not") ? ["not", test(negation())] : chain(RELATIONS, expression, number);
const conjunction = () => chain(["and"], negation, test);
const disjunction = () => chain(["or"], conjunction, test);

/** @type {(closer: string) => Tree} */
const block = (closer) => {
  const body = command();
  expect(closer);
  return body;
};

/** @returns {Tree} */
function statement() {
  if (accept("skip")) return ["seq", []];
  if (accept("(")) return block(")");
  if (accept("if")) {
    const guard = test(disjunction());
    expect("then");
    const yes = command();
    const no = accept("else") ? command() : ["seq", []];
    expect("end");
    return ["if", guard, yes, no];
  }
  if (accept("while")) {
    const guard = test(disjunction());
    expect("do");
    return ["while", guard, block("done")];
  }
  const target = identifier();
  expect(":=");
  return ["set", target, number(expression())];
}

/** @returns {Tree} */
function command() {
  const statements = [statement()];
  while (accept(";")) statements.push(statement());
  return ["seq", statements];
}

/** @type {(a: bigint, b: bigint) => bigint} */
const divide = (a, b) => {
  if (b === 0n) fail("division by zero");
  return a % b !== 0n && a < 0n !== b < 0n ? a / b - 1n : a / b;
};

/** @type {(tree: Tree) => any} */
const value = ([kind, left, right]) => {
  switch (kind) {
    case "int": case "bool": return left;
    case "var": return store.get(left) ?? 0n;
    case "not": return !value(left);
    case "and": return value(left) && value(right);
    case "or": return value(left) || value(right);
  }
  const a = value(left), b = value(right);
  switch (kind) {
    case "+": return a + b;
    case "-": return a - b;
    case "*": return a * b;
    case "/": return divide(a, b);
    case "%": return a - b * divide(a, b);
    case "=": return a === b;
    case "!=": return a !== b;
    case "<": return a < b;
    case "<=": return a <= b;
    case ">": return a > b;
    case ">=": return a >= b;
  }
};

/** @type {(tree: Tree) => void} */
const run = ([kind, first, second, third]) => {
  if (kind === "set") store.set(first, value(second));
  else if (kind === "if") run(value(first) ? second : third);
  else if (kind === "while") while (value(first)) run(second);
  else for (const child of first) run(child);
};

run(block(""));
for (const key of [...store.keys()].sort()) console.log(`${key} = ${store.get(key)}`);
