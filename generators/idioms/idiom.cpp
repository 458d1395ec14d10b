#include "generators/idioms/idiom.hpp"

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>

#include "generators/idioms/near_miss.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

bool is_among(char name, std::string_view names) {
  return names.find(name) != std::string_view::npos;
}

}  // namespace

Term Idiom::command() {
  using enum Chapter;
  const int loop_weight = swarm_.allowed.has(Op::while_) ? 22 : 0;
  const Com c(write(rng_.choose<Chapter>({{uses, swarm_.is_algebraic ? 600 : 40},
                                          {straight_lines, 12},
                                          {branches, 20},
                                          {loops, loop_weight},
                                          {relations, swarm_.is_analysed ? 70 : 5}})));
  const Term whole = rng_.percent(10) ? through_temporary(c) : Term(c);
  if (!slot('t') || !rng_.percent(40)) return whole;
  // While a temporary is live to the end, no pass has to work out where it dies.
  std::vector<Com> parts = statement_list(Com(whole));
  parts.push_back(tree_.assign(variable('t'), terms_.literal(0).term));
  return tree_.sequence(parts);
}

Term Idiom::write_to(Var x) {
  slot('v') = tree_.var(x);
  return write(Chapter::writes);
}

Term Idiom::write(Chapter chapter) {
  pattern_ = &rng_.pick(patterns_of(chapter));
  choose_operators(chapter);
  const Term root = pattern_->term();
  const Term exact = is_command(root.op()) ? fill_block(Com(root)) : fill(root);
  return rng_.percent(pattern_->size > 6 ? 22 : 8) ? near_miss(rng_, terms_, tree_, exact) : exact;
}

void Idiom::choose_operators(Chapter chapter) {
  const bool is_shape = chapter == Chapter::expression_shapes || chapter == Chapter::test_shapes;
  const bool has_connective = std::ranges::any_of(pattern_->operators, is_connective);
  // A lone comparison may be any. Where several work together, they mostly stay as they are.
  const bool is_lone = !has_connective && !is_command(pattern_->term().op());
  // Most rules join two operators of one family.
  const Op family = rng_.percent(60) ? Op::add : Op::div;
  const bool varies = is_shape || rng_.percent(30);
  const bool is_dual = has_connective && rng_.percent(25);
  for (const Op op : pattern_->operators) {
    written_[op] = op;
    if (is_dual && is_comparison(op)) written_[op] = negated(op);
    if (is_dual && is_connective(op)) written_[op] = neighbour(rng_, op);
    if ((varies && rng_.coin()) || (is_comparison(op) && is_lone && rng_.percent(70)))
      written_[op] = neighbour(rng_, op);
    if (is_shape && is_arithmetic(op))
      written_[op] = rng_.coin() ? neighbour(rng_, family) : rng_.pick(kArithmetic);
    const bool commutes = written_[op] == Op::add || written_[op] == Op::mul || !is_arithmetic(op);
    is_swapped_[op] = commutes && rng_.percent(is_arithmetic(op) ? 25 : 14);
  }
}

Idiom Idiom::inner() {
  Idiom other(rng_, swarm_, tree_, terms_);
  if (rng_.percent(80)) {
    for (const char name : {'x', 'y'}) other.slot(name) = hole(name);
    if (rng_.percent(15)) std::swap(other.slot('x'), other.slot('y'));
    if (slot('i') && rng_.percent(25)) other.slot(rng_.coin() ? 'x' : 'y') = slot('i');
    other.taken_ = taken_;
  }
  other.met_ = met_;
  return other;
}

bool Idiom::is_constant(Term t) const {
  if (t.is(Op::var)) return is_among(letter(t), "klmdepqgh");
  return t.is(Op::num) ||
         (is_arithmetic(t.op()) && is_constant(t.left()) && is_constant(t.right()));
}

Term Idiom::fill(Term t) {
  if (t.is(Op::num)) return terms_.literal(t.value()).term;
  if (t.is(Op::var)) return hole(letter(t));
  if (t.is(Op::eq) && t.left().is(Op::var) && is_among(letter(t.left()), "PQRG"))
    return hole(letter(t.left()));
  if (t.is(Op::not_)) return tree_.make(Op::not_, fill(t.left()));
  return is_binary(t.op()) ? fill_operation(t) : tree_.copy(t);
}

Term Idiom::fill_operation(Term t) {
  Term a = fill(t.left());
  Term b = fill(t.right());
  if (is_constant(t) && !(is_division(t.op()) && b.value() == 0))
    return terms_.literal(exact_result(t.op(), a.value(), b.value(), swarm_.model.division)).term;
  Op op = written_[t.op()];
  // A negative offset is as often written as a difference.
  if (op == Op::add && b.is(Op::num) && !is_swapped_[op] && swarm_.allowed.has(Op::sub) &&
      !is_command(pattern_->term().op()) && rng_.percent(25))
    op = Op::sub;
  if (is_swapped_[t.op()]) {
    std::swap(a, b);
    if (is_comparison(op)) op = mirrored(op);
  }
  const Term respelt =
      is_comparison(op) && !swarm_.allowed.has(op) ? terms_.comparison(op, a, b) : Term();
  return respelt ? respelt : tree_.make(op, a, b);
}

void Idiom::fill_command(Com c, std::vector<Term>& out) {
  if (c.is(Op::seq)) {
    for (const Com part : Statements{c}) fill_command(part, out);
  } else if (c.is(Op::assign) && is_among(letter(c), "STWCIN")) {
    for (const Com part : Statements{Com(hole(letter(c)))}) out.push_back(part);
  } else if (c.is(Op::assign)) {
    const Term e = fill(c.expression());
    out.push_back(tree_.assign(variable(letter(c)), e));
  } else if (has_guard(c.op())) {
    const Term guard = fill(c.guard());
    const Term first = fill_block(Com(c.child(1)));
    out.push_back(c.is(Op::while_) ? tree_.while_(guard, first)
                                   : tree_.if_(guard, first, fill_block(c.else_branch())));
  }
}

Term Idiom::fill_block(Com c) {
  std::vector<Term> parts;
  fill_command(c, parts);
  if (parts.empty() && !swarm_.allowed.has(Op::skip))
    parts.push_back(tree_.assign(variable('x'), hole('x')));
  return tree_.sequence(parts);
}

Term Idiom::hole(char name) {
  if (slot(name)) return tree_.copy(*slot(name));
  const Term t = draw(name);
  slot(name) = t;
  return tree_.copy(t);
}

Var Idiom::fresh_variable(bool takes_result) {
  const bool may_alias = rng_.percent(7);
  Var x{};
  for (int attempt = 0; attempt < 6; ++attempt) {
    x = takes_result && !may_alias ? terms_.result_variable() : terms_.any_variable();
    if (may_alias || !taken_.contains(x)) break;
  }
  taken_.insert(x);
  met_.push_back(x);
  return x;
}

Term Idiom::draw(char name) {
  if (is_among(name, "xyznrstuij")) return tree_.var(fresh_variable(!is_among(name, "xyzn")));
  if (is_among(name, "abc")) {
    const std::size_t kind = rng_.below(100);
    if (kind < 80) return hole(char('x' + (name - 'a')));
    if (kind < 85) return inner().expression();
    return terms_.expression(kind < 88 ? 0 : 1).term;
  }
  if (is_among(name, "IGN")) {
    draw_counter();
    return slot(name).value_or(Term());
  }
  switch (name) {
    case 'v': return met_.empty() ? hole('x') : tree_.var(rng_.pick(met_));
    case 'd':
    case 'e': return terms_.literal(std::max(Int(2), abs(terms_.constant()))).term;
    case 'p':
    case 'q':
      return terms_.literal(Int::power_of_two(1 + unsigned(rng_.below(rng_.percent(85) ? 4 : 33))))
          .term;
    case 'g':
    case 'h': return terms_.literal(rng_.between(0, rng_.percent(75) ? 4 : 9)).term;
    case 'E': return inner().expression();
    case 'R': return inner().test();
    case 'P':
    case 'Q': return inner().write(Chapter::plain_tests);
    case 'S':
    case 'T': return inner().write(Chapter::results);
    case 'W': return rng_.percent(35) ? Term() : inner().write_to(read_variable());
    case 'C':
      return inner().write(
          rng_.pick(std::array{Chapter::uses, Chapter::straight_lines, Chapter::branches}));
    default: return terms_.literal(terms_.constant()).term;
  }
}

Var Idiom::read_variable() {
  std::vector<Var> read;
  for (const char name : {'a', 'b', 'E', 'P', 'G'}) {
    if (!slot(name)) continue;
    for (const Var x : free_variables(*slot(name)).elements()) read.push_back(x);
  }
  if (rng_.coin() && !read.empty()) return rng_.pick(read);
  return variable(rng_.coin() ? 'x' : 'v');
}

// Trip counts are known or not, and the step need not divide the distance.
void Idiom::draw_counter() {
  const Var i = variable('i');
  const bool counts_down = swarm_.allowed.has(Op::sub) && rng_.percent(25);
  const std::int64_t stride = rng_.percent(60) ? 1 : rng_.between(2, 4);
  const Int low = rng_.percent(55) ? 0 : rng_.between(-3, 5);
  const Int high = low + rng_.between(0, (rng_.percent(80) ? 4 : 10) * stride + 1);
  Term near = rng_.percent(85) ? terms_.literal(low).term : hole('z');
  Term far = rng_.percent(45) ? terms_.literal(high).term : hole('n');
  if (far.is(Op::var) && rng_.percent(15)) {
    const Op op = rng_.pick(kArithmetic);
    far = tree_.make(op, far, terms_.literal(rng_.between(1, 3)).term);
  }
  if (counts_down) std::swap(near, far);
  slot('I') = rng_.percent(80) ? tree_.assign(i, near) : Term();
  const Op op = rng_.choose<Op>({{Op::lt, 6}, {Op::le, 3}, {Op::ne, 1}});
  const Term guard = terms_.comparison(counts_down ? mirrored(op) : op, tree_.var(i), far);
  slot('G') = guard ? guard : tree_.make(op, tree_.var(i), far);
  const Term counter = tree_.var(i);
  slot('N') =
      tree_.assign(i, tree_.make(counts_down ? Op::sub : Op::add, counter, tree_.num(stride)));
}

// A rule may also match through a variable, and must then know that nothing has changed since.
Term Idiom::through_temporary(Com c) {
  const std::vector<Term> operations = nodes_where(c, has_kind<Arithmetic>);
  if (operations.empty()) return c;
  const Term named = rng_.pick(operations);
  const Var t = fresh_variable(true);
  std::vector<Term> parts = {tree_.assign(t, tree_.copy(named))};
  for (const Com part : Statements{Com(rng_.coin() ? hole('W') : Term())}) parts.push_back(part);
  parts.push_back(
      rewrite(tree_, c, [&](Term u) { return same(u, named) ? tree_.var(t) : Term(); }));
  return tree_.sequence(parts);
}

}  // namespace imp
