#include "src/logic/smt.hpp"

#include <algorithm>
#include <string>

#include <fmt/format.h>

#include "src/logic/assertion.hpp"

namespace imp {

namespace {

/// `x'` becomes `x%27`, which every solver reads as one symbol.
std::string as_symbol(const std::string& name) {
  std::string symbol;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    symbol += (byte < 128 && std::isalnum(byte) != 0) || c == '_' ? std::string(1, c)
                                                                  : fmt::format("%{:02X}", byte);
  }
  return symbol;
}

}  // namespace

z3::expr SmtEncoder::number(const Int& n) {
  constexpr std::size_t kMaxBits = 1U << 15U;  // Z3's own arithmetic is quadratic.
  if (n.bits() > kMaxBits) throw FormulaTooLarge();
  if (!uses_bits()) return z3_.int_val(n.str().c_str());
  return z3_.bv_val(n.to_word().value_or(0), model_.width());
}

Int SmtEncoder::decode(const z3::expr& numeral) const {
  std::string digits;
  numeral.is_numeral(digits);
  return logical_literal(model_, Int::parse(digits).value_or(0));
}

Store SmtEncoder::store_of(const z3::model& solution, std::size_t variables) const {
  Store store(variables, Unset::zero);
  for (const auto& [x, constant] : variables_) {
    store.extend(index(x) + 1, Unset::zero);
    store.set(x, decode(solution.eval(constant, true)));
  }
  return store;
}

z3::expr SmtEncoder::variable(Var x) {
  if (const auto known = variables_.find(x); known != variables_.end()) return known->second;
  // The prefix keeps names such as `div` and `let` apart from SMT-LIB's own.
  const std::string name =
      index(x) < names_.size() ? "v." + as_symbol(names_[x]) : "fresh." + std::to_string(index(x));
  const z3::expr v =
      uses_bits() ? z3_.bv_const(name.c_str(), model_.width()) : z3_.int_const(name.c_str());
  if (model_.ints != Ints::z && !uses_bits()) facts_.push_back(v >= number(model_.least_word()));
  if (model_.is_bounded() && !uses_bits()) facts_.push_back(v <= number(model_.greatest_word()));
  return variables_.emplace(x, v).first->second;
}

// SMT-LIB's own division is Euclidean.
z3::expr SmtEncoder::integer_division(Op op, const z3::expr& a, const z3::expr& b) {
  lemmas_.note_division(a, b);
  const z3::expr r = z3::mod(a, b);
  z3::expr euclid = op == Op::div ? a / b : r;
  if (model_.division == Division::euclid || model_.ints == Ints::nat) return euclid;
  const z3::expr lower = op == Op::div ? euclid - 1 : r + b;
  const z3::expr higher = op == Op::div ? euclid + 1 : r - b;
  if (model_.division == Division::floor) return z3::ite(b > 0 || r == 0, euclid, lower);
  return z3::ite(a >= 0 || r == 0, euclid, z3::ite(b > 0, higher, lower));
}

// That of bit-vectors truncates.
z3::expr SmtEncoder::word_division(Op op, const z3::expr& a, const z3::expr& b) const {
  const z3::expr r = z3::srem(a, b);
  z3::expr truncated = op == Op::div ? a / b : r;
  if (model_.division == Division::trunc) return truncated;
  const z3::expr lower = op == Op::div ? truncated - 1 : r + b;
  const z3::expr higher = op == Op::div ? truncated + 1 : r - b;
  if (model_.division == Division::floor)
    return z3::ite(r != 0 && (r < 0) != (b < 0), lower, truncated);
  return z3::ite(r < 0, z3::ite(b > 0, lower, higher), truncated);
}

z3::expr SmtEncoder::arithmetic(Aexp t) {
  constexpr std::size_t kMaxDegree = 16;
  const Op op = t.op();
  const z3::expr a = is_division(op) ? reduced(t.left()) : encode(t.left());
  const z3::expr b = is_division(op) ? reduced(t.right()) : encode(t.right());
  if (model_.wraps() && !uses_bits() && op != Op::mod) unreduced_.insert(t.id());
  const std::size_t left = degrees_[t.left().id()];
  const std::size_t right = degrees_[t.right().id()];
  if (op == Op::mul && encoding_ != Encoding::exact && left + right > kMaxDegree) {
    degrees_[t.id()] = 1;
    z3::expr product = z3::function("product", a.get_sort(), a.get_sort(), a.get_sort())(a, b);
    if (!uses_bits())
      facts_.push_back(z3::ite(a == 0 || b == 0, product == 0,
                               z3::ite((a > 0) == (b > 0), product > 0, product < 0)));
    return product;
  }
  degrees_[t.id()] = op == Op::mul ? left + right : std::max(left, right);
  is_nonlinear_ |= !b.is_numeral() && (is_division(op) || (op == Op::mul && !a.is_numeral()));
  const auto divided = [&] {
    return uses_bits() ? word_division(op, a, b) : integer_division(op, a, b);
  };
  switch (kind_of<Arithmetic>(op)) {
    case Arithmetic::add: return a + b;
    case Arithmetic::sub:
      return model_.ints == Ints::nat ? z3::ite(a >= b, a - b, number(0)) : a - b;
    case Arithmetic::mul:
      if (!uses_bits()) lemmas_.note_product(a, b);
      return a * b;
    case Arithmetic::div: return z3::ite(b == 0, number(0), divided());
    case Arithmetic::mod: return z3::ite(b == 0, a, divided());
  }
  no_such_case();
}

// Choices between constants by one test share a 0 or 1, so that sums of them are linear in it.
z3::expr SmtEncoder::choice(Aexp t) {
  const z3::expr test = encode(t.condition());
  const z3::expr a = encode(t.if_true());
  const z3::expr b = encode(t.if_false());
  degrees_[t.id()] = std::max(degrees_[t.if_true().id()], degrees_[t.if_false().id()]);
  if (is_unreduced(t.if_true()) || is_unreduced(t.if_false())) unreduced_.insert(t.id());
  if (!a.is_numeral() || !b.is_numeral()) return z3::ite(test, a, b);
  const z3::expr bit = z3::ite(test, number(1), number(0));
  if (!uses_bits()) facts_.push_back(bit >= 0 && bit <= 1);
  return b + (a - b).simplify() * bit;
}

z3::expr SmtEncoder::reduced(Term t) {
  z3::expr exact = encode(t);
  if (!is_unreduced(t)) return exact;
  const z3::expr least = number(model_.least_word());
  return z3::mod(exact - least, number(Int::power_of_two(model_.width()))) + least;
}

z3::expr SmtEncoder::equal(Term a, Term b) {
  const z3::expr left = encode(a);
  const z3::expr right = encode(b);
  if (!is_unreduced(a) && !is_unreduced(b)) return left == right;
  return z3::mod(left - right, number(Int::power_of_two(model_.width()))) == 0;
}

z3::expr SmtEncoder::compute(Aexp e) {
  switch (e.kind()) {
    case AexpKind::num:
      degrees_[e.id()] = e.value().bits() / 1024;  // Powers of a long number grow as fast.
      return number(logical_literal(model_, e.value()));
    case AexpKind::var: degrees_[e.id()] = 1; return variable(e.var());
    case AexpKind::arithmetic: return arithmetic(e);
    case AexpKind::ite: return choice(e);
  }
  no_such_case();
}

z3::expr SmtEncoder::compute(Bexp p) {
  // Z3's search depends on the order in which terms are made.
  const auto apply = [&](const auto& operation) {
    const z3::expr a = reduced(p.child(0));
    return operation(a, reduced(p.child(1)));
  };
  switch (p.kind()) {
    case BexpKind::true_: return z3_.bool_val(true);
    case BexpKind::false_: return z3_.bool_val(false);
    case BexpKind::call: return encode(p.expansion());
    case BexpKind::not_: return !encode(p.operand());
    case BexpKind::and_: return apply(std::logical_and());
    case BexpKind::or_: return apply(std::logical_or());
    case BexpKind::implies:
      return apply([](const z3::expr& a, const z3::expr& b) { return z3::implies(a, b); });
    case BexpKind::comparison: break;
  }
  switch (kind_of<Relation>(p.op())) {
    case Relation::eq: return equal(p.lhs(), p.rhs());
    case Relation::ne: return !equal(p.lhs(), p.rhs());
    case Relation::lt: return apply(std::less());
    case Relation::le: return apply(std::less_equal());
    case Relation::gt: return apply(std::greater());
    case Relation::ge: return apply(std::greater_equal());
  }
  no_such_case();
}

z3::expr SmtEncoder::encode(Term t) {
  if (const auto known = done_.find(t.id()); known != done_.end()) return known->second;
  const z3::expr encoded = is_expression(t.op()) ? compute(Aexp(t)) : compute(Bexp(t));
  return done_.emplace(t.id(), encoded).first->second;
}

}  // namespace imp
