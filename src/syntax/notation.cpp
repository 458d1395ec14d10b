#include "src/syntax/notation.hpp"

#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

namespace imp {
namespace {

std::string infix(std::string_view symbol) { return fmt::format("$left {} $right", symbol); }

std::string_view canonical_pattern(ComKind kind) {
  switch (kind) {
    case ComKind::skip: return "skip";
    case ComKind::assert_: return "assert $value";
    case ComKind::print: return "print $value";
    case ComKind::assign: return "$name := $value";
    case ComKind::seq: return ";";
    case ComKind::if_: return "if $test then\n  $then\nelse\n  $else\nend";
    case ComKind::while_: return "while $test$annotations do\n  $body\ndone";
  }
  no_such_case();
}

Notation make_canonical() {
  Notation n;
  n.name = "done";
  for (const Op op : kOps) {
    n[op] = is_command(op) ? canonical_pattern(kind_of<ComKind>(op)) : spelling(op);
    if (is_binary(op)) n[op] = infix(spelling(op));
  }
  n[Op::num] = "$digits";
  n[Op::var] = "$name";
  n[Op::ite] = "(if $test then $then else $else)";
  n[Op::not_] = "not $operand";
  return n;
}

Notation with_blocks(std::string name, Reading reading, std::string conditional, std::string loop) {
  Notation n = canonical_notation();
  n.name = std::move(name);
  n.reading = reading;
  n[Op::if_] = std::move(conditional);
  n[Op::while_] = std::move(loop);
  return n;
}

Notation make_c_like() {
  Notation n =
      with_blocks("c", {Body::open, Body::open}, "if ($test) {\n  $then\n} else {\n  $else\n}",
                  "while ($test)$annotations {\n  $body\n}");
  n[Op::eq] = infix("==");
  n[Op::and_] = infix("&&");
  n[Op::or_] = infix("||");
  n[Op::not_] = "!($operand)";
  n[Op::skip] = "{}";
  n[Op::assert_] = "assert($value);";
  n[Op::print] = "print($value);";
  n[Op::assign] = "$name = $value;";
  n[Op::seq] = "";
  n.group = "{\n  $body\n}";
  return n;
}

Notation make_capitals() {
  Notation n = with_blocks("capitals", {}, "TEST $test THEN\n  $then\nELSE\n  $else\nFI",
                           "WHILE $test$annotations DO\n  $body\nEND");
  n[Op::ne] = infix("<>");
  n[Op::and_] = infix("&&");
  n[Op::or_] = infix("||");
  n[Op::not_] = "~($operand)";
  n[Op::skip] = "SKIP";
  n[Op::assign] = "$name ::= $value";
  n[Op::seq] = ";;";
  return n;
}

std::vector<Notation> make_builtins() {
  const std::string closed_if = canonical_notation()[Op::if_];
  const std::string fi_if = "if $test then\n  $then\nelse\n  $else\nfi";
  const std::string open_if = "if $test then (\n  $then\n) else (\n  $else\n)";
  const std::string closed_while = "while $test$annotations do\n  $body\nend";
  const std::string open_while = "while $test$annotations do (\n  $body\n)";
  Notation braces = with_blocks("braces", {Body::open, Body::open},
                                "if $test then {\n  $then\n} else {\n  $else\n}",
                                "while $test$annotations do {\n  $body\n}");
  braces.group = "{\n  $body\n}";
  return {
      canonical_notation(), with_blocks("end", {}, closed_if, closed_while),
      with_blocks("od", {}, fi_if, "while $test$annotations do\n  $body\nod"), make_capitals(),
      with_blocks("brackets", {Body::open, Body::open}, open_if, open_while), braces, make_c_like(),
      // With `end`, these two could be taken for each other.
      with_blocks("open-if", {Body::open, Body::closed}, open_if, canonical_notation()[Op::while_]),
      with_blocks("open-while", {Body::closed, Body::open}, fi_if, open_while)};
}

}  // namespace

const Notation& canonical_notation() {
  static const Notation notation = make_canonical();
  return notation;
}

std::span<const Notation> builtin_notations() {
  static const std::vector<Notation> notations = make_builtins();
  return notations;
}

}  // namespace imp
