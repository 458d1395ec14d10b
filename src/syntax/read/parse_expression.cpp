#include "src/syntax/read/parse_expression.hpp"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/limits.hpp"
#include "src/syntax/read/unsupported.hpp"

namespace imp {
namespace {

bool takes_numbers(const Token& token) {
  return token.kind == Tok::binary && !is_connective(token.op);
}

}  // namespace

Term ExpressionParser::whole(Sort sort) {
  const Token& first = in_.peek();
  return in_.located(operand(level::kImplication, sort).term, first);
}

Term ExpressionParser::value() {
  const Token& first = in_.peek();
  refuse_value(in_);
  const Term e = climb(level::kImplication, Sort::number).term;
  if (!is_expression(e.op())) refuse_boolean(first);
  return in_.located(e, first);
}

Term ExpressionParser::atom() { return operand(level::kAtom, Sort::number).term; }

bool ExpressionParser::is_predicate(const Token& word) const {
  return predicate_names_.find(normal_name(in_.text(word))).has_value();
}

ExpressionParser::Operand ExpressionParser::operand(Level level, Sort sort) {
  const Token& first = in_.peek();
  const Operand result = climb(level, sort);
  require(result, sort, first);
  return result;
}

void ExpressionParser::require(Operand operand, Sort sort, const Token& first) const {
  if (is_expression(operand.term.op()) == (sort == Sort::number)) return;
  if (operand.term.is(Op::true_) || operand.term.is(Op::false_)) refuse_boolean(first);
  if (sort == Sort::number) Cursor::fail(first, "expected a number, found a condition");
  if (in_.at(Tok::becomes))
    Cursor::fail(in_.peek(), "':=' assigns; expected '=' to compare in a test");
  if (in_.text_after(in_.previous()).starts_with('#')) {
    throw Mismatch{in_.previous().offset,
                   "expected a comparison, but '#' begins a comment; 'differs' is written '!='"};
  }
  refuse_feature(in_, in_.previous());
  in_.missing("a comparison such as '=' or '<' (a number is not a condition)");
}

ExpressionParser::Operand ExpressionParser::climb(Level level, Sort sort) {
  const Token& first = in_.peek();
  Operand left = prefix(sort);
  while (in_.at(Tok::binary) && grammar_.level(in_.peek().op) >= level) {
    const Op op = in_.peek().op;
    if (in_.peek().starts_line && in_.at_decrement()) break;
    if (op == Op::implies && sort != Sort::assertion) {
      Cursor::fail(in_.peek(), "'=>' is for assertions only; 'at least' is written '>='");
    }
    if (is_comparison(op) && is_comparison(left.term.op())) {
      Cursor::fail(in_.peek(), "comparisons do not chain; join them with 'and'");
    }
    if (op == Op::sub && !in_.previous().touches(in_.peek())) refuse_dashes_before_word(in_);
    Sort operands = Sort::number;
    if (is_connective(op)) operands = sort == Sort::number ? Sort::test : sort;
    require(left, operands, first);
    in_.take();
    const Cursor::Nesting nesting(in_);
    const Level own = grammar_.level(op);
    left = combine(op, left, operand(grammar_.groups_to_the_right(op) ? own : own + 1, operands));
    if (is_arithmetic(op)) in_.located(left.term, first);
  }
  if (is_expression(left.term.op())) {
    refuse_after_operand(in_);
    note_trailing_comment();
  }
  return left;
}

void ExpressionParser::note_trailing_comment() {
  if (!in_.peek().starts_line && !in_.at(Tok::end_of_file)) return;
  const std::string_view after = in_.text_after(in_.previous());
  if (!after.starts_with("//") && !after.starts_with("--")) return;
  const auto offset = std::uint32_t(in_.whole_text().size() - after.size());
  if (trailing_comments_.empty() || trailing_comments_.back() != offset)
    trailing_comments_.push_back(offset);
}

ExpressionParser::Operand ExpressionParser::combine(Op op, Operand a, Operand b) {
  const std::size_t height = 1 + std::max(a.height, b.height);
  in_.within_limit(height, kMaxOperatorChain, "operators in a chain");
  return {in_.tree().make(op, a.term, b.term), height};
}

bool ExpressionParser::keyword_is_name(Sort sort) const {
  const Token& token = in_.peek();
  if (!token.may_be_name) return false;
  if (sort == Sort::number) return true;
  if (token.kind != Tok::true_ && token.kind != Tok::false_ && token.kind != Tok::not_) return true;
  // `True`, `FALSE` and `Not` are names only as operands of arithmetic or a comparison.
  std::size_t next = 1;
  while (next <= kMaxNesting && in_.peek(next).kind == Tok::close_paren) ++next;
  return takes_numbers(in_.peek(next));
}

ExpressionParser::Operand ExpressionParser::prefix(Sort sort) {
  if (in_.at(Tok::name) || keyword_is_name(sort)) return word(sort);
  if (in_.at(Tok::number)) return number();
  if (in_.accept(Tok::true_)) return {in_.tree().truth(true)};
  if (in_.accept(Tok::false_)) return {in_.tree().truth(false)};
  const Cursor::Nesting nesting(in_);
  if (in_.accept(Tok::not_)) return negation(sort == Sort::number ? Sort::test : sort);
  if (in_.peek().is(Op::sub)) return minus();
  if (!in_.accept(Tok::open_paren)) {
    refuse_operand(in_);
    in_.missing(sort == Sort::number ? "an expression" : "a condition");
  }
  const Operand inner = climb(level::kImplication, sort);
  if (in_.at(Tok::becomes) && sort != Sort::number) require(inner, sort, in_.peek());
  in_.expect(Tok::close_paren, "')'");
  return inner;
}

ExpressionParser::Operand ExpressionParser::negation(Sort sort) {
  return combine(Op::not_, operand(grammar_.scope_of_not(), sort), {});
}

ExpressionParser::Operand ExpressionParser::number() {
  return {in_.tree().num(grammar_.literal(in_.text(in_.take())))};
}

ExpressionParser::Operand ExpressionParser::minus() {
  if (!in_.uses_becomes() && in_.assigns_with_equals()) refuse_dashes_before_word(in_);
  in_.take();
  if (in_.at(Tok::number)) return {in_.tree().num(-grammar_.literal(in_.text(in_.take())))};
  const Operand zero{in_.tree().num(0)};
  return combine(Op::sub, zero, operand(level::kAtom, Sort::number));
}

ExpressionParser::Operand ExpressionParser::word(Sort sort) {
  const Token& token = in_.peek();
  if (token.starts_line && sort == Sort::number && in_.peek(1).kind == Tok::becomes)
    in_.missing("an expression");
  const std::string name = in_.name("a name");
  refuse_decrement_before_minus(in_);
  if (in_.at(Tok::open_paren) && (!in_.peek().starts_line || is_predicate(token)))
    return call(token, sort);
  if (in_.at(Tok::open_square) && token.touches(in_.peek())) {
    Cursor::fail(in_.peek(), "arrays are not supported");
  }
  const auto parameter = std::ranges::find(parameters_, name);
  if (parameter == parameters_.end())
    return {in_.located(in_.tree().var(in_.program().names.intern(name)), token)};
  return {in_.tree().var(Predicate::parameter(std::size_t(parameter - parameters_.begin())))};
}

ExpressionParser::Operand ExpressionParser::call(const Token& name, Sort sort) {
  const std::string spelled = normal_name(in_.text(name));
  const std::optional<Var> known = predicate_names_.find(spelled);
  if (known && sort != Sort::assertion)
    Cursor::fail(name, "a predicate can only be used in an assertion");
  if (!known) refuse_call(in_, name);
  if (!known && sort == Sort::assertion) {
    Cursor::fail(name,
                 fmt::format("no predicate '{0}' is defined before this point; begin the file "
                             "with 'predicate {0}(...) := ...;'",
                             spelled));
  }
  if (!known) {
    Cursor::fail(name,
                 fmt::format("procedures and functions, such as '{}', are not supported", spelled));
  }
  const Cursor::Nesting nesting(in_);
  in_.take();
  std::vector<Term> arguments;
  std::size_t height = 0;
  std::size_t largest = 1;
  while (!in_.accept(Tok::close_paren)) {
    if (!arguments.empty()) in_.expect(Tok::comma, "',' or ')'");
    const Operand argument = operand(level::kImplication, Sort::number);
    arguments.push_back(argument.term);
    height = std::max(height, argument.height);
    largest = std::max(largest, size(argument.term));
  }
  const Predicate& predicate = in_.program().predicates[index(*known)];
  if (arguments.size() != predicate.parameters.size()) {
    Cursor::fail(name, fmt::format("'{}' takes {} arguments, not {}", spelled,
                                   predicate.parameters.size(), arguments.size()));
  }
  for_each_node(in_.tree()[predicate.body],
                [&](Term t) { expanded_ += t.is(Op::var) ? largest : 1; });
  // Predicates that use each other can double in size with each line.
  const std::size_t limit = std::min(kMaxNodes, 1'000'000 + (8 * std::size_t{name.offset}));
  in_.within_limit(expanded_, limit, "nodes in expanded predicates");
  height += arguments.size() + predicate_heights_[index(*known)] + 1;
  in_.within_limit(height, kMaxOperatorChain, "operators in a chain");
  return {instantiate(in_.program(), index(*known), arguments), height};
}

void ExpressionParser::predicate_definition() {
  const Token& first = in_.peek();
  Predicate predicate;
  if (first.kind == Tok::print) in_.expected("the predicate's name");
  predicate.name = in_.name("the predicate's name");
  if (predicate_names_.find(predicate.name)) {
    Cursor::fail(first, fmt::format("the predicate '{}' is already defined", predicate.name));
  }
  in_.expect(Tok::open_paren, "'('");
  while (!in_.accept(Tok::close_paren)) {
    if (!parameters_.empty()) in_.expect(Tok::comma, "',' or ')'");
    const std::string parameter = in_.name("a parameter");
    if (std::ranges::count(parameters_, parameter) > 0) {
      Cursor::fail(in_.previous(), fmt::format("the parameter '{}' is named twice", parameter));
    }
    parameters_.push_back(parameter);
    in_.within_limit(parameters_.size(), 255, "parameters");
  }
  in_.expect(Tok::becomes, "':='");
  const Operand body = operand(level::kImplication, Sort::assertion);
  predicate.body = in_.located(body.term, first).id();
  predicate.parameters = std::exchange(parameters_, {});
  predicate_names_.intern(predicate.name);
  predicate_heights_.push_back(body.height);
  in_.program().predicates.push_back(std::move(predicate));
}

}  // namespace imp
