#include "harness/targets/rendering.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "src/core/walk.hpp"

namespace imp {
namespace {

/// A function of its own takes its variables as arguments.
constexpr std::size_t kMostOutlinedVariables = 8;

/// Its operands or its test must be 0 or 1, where other forms take any number for true.
bool needs_truth_values(Form form) {
  using enum Form;
  return std::ranges::count(std::array{and_bits, or_bits, and_choice, or_choice, truth, count},
                            form) > 0;
}

/// Follows C's typing from the leaves up. A value that fits every type that it passes through is
/// computed as IMP computes it, and nothing here is left to the implementation.
class Grants {
 public:
  Grants(const Target& target, const Extremes& extremes, Rendering& result)
      : target_(target), types_(target.types), extremes_(extremes), result_(result) {}

  void declare(Var x) {
    Declaration& declaration = result_.declarations[index(x)];
    const Interval& values = extremes_.of_variables[index(x)];
    if (!target_.has(declaration.storage)) declaration.storage = Storage::local;
    if (!types_.offers(declaration.type) || !values.within(types_.values(declaration.type)))
      declaration.type = IntegerType::plain;
    if (declaration.storage != Storage::bit_field) return;
    // One that is narrower than `int` is promoted to it. Few widths let more runs share one.
    const bool is_signed = values.low < Int(0);
    for (const unsigned bits : {1U, 3U, 7U, 12U, 15U, 23U, 31U}) {
      const Int size = Int::power_of_two(is_signed ? bits - 1 : bits);
      if (bits >= types_.width(IntegerType::int_) ||
          !values.within({is_signed ? -size : Int(0), size - 1}))
        continue;
      declaration.bits = bits;
      declaration.type = is_signed ? IntegerType::int_ : IntegerType::unsigned_;
      return;
    }
    declaration.storage = Storage::local;
  }

  void command(Com c) {
    for (const Com s : Statements{c}) {
      if (s.is(Op::seq)) command(s);
      if (s.is(Op::print)) expression(s.expression());
      if (s.is(Op::assign)) assignment(s);
      if (has_guard(s.op())) compound(s);
    }
  }

 private:
  [[nodiscard]] Interval values(Term t) const {
    return t.is(Op::num) ? Interval::exactly(t.value()) : extremes_.of_nodes[index(t.id())];
  }
  [[nodiscard]] bool holds(IntegerType type, Term t) const {
    return values(t).within(types_.values(type));
  }
  [[nodiscard]] IntegerType type_of(Term e) const { return typed_[index(e.id())]; }
  [[nodiscard]] IntegerType type_of(Var x) const {
    const Declaration& declaration = result_.declarations[index(x)];
    return declaration.bits > 0 ? IntegerType::int_ : declaration.type;
  }
  [[nodiscard]] bool is_plain(Term t) const {
    return result_.forms[index(t.id())] == NodeForm() && !result_.is_widened[index(t.id())];
  }

  /// The node's own form, if it suits the node and the language has it.
  [[nodiscard]] Form wanted(Term t) const {
    const NodeForm form = form_of(t);
    const bool is_possible =
        target_.has(form.form) && suits(form.form, t) &&
        (!takes_type(form.form) || types_.offers(form.type)) &&
        (form.form != Form::outline || named_variables(t).size() <= kMostOutlinedVariables);
    return is_possible ? form.form : Form::plain;
  }
  void grant(Term t) {
    if (wanted(t) != Form::plain) result_.forms[index(t.id())] = form_of(t);
  }

  /// The type in which a binary operation takes place, once its operands are widened if need be.
  IntegerType balance(Term t) {
    const IntegerType own = types_.promoted(IntegerType::plain);
    const IntegerType type = types_.common(type_of(t.left()), type_of(t.right()));
    bool fits = holds(type, t.left()) && holds(type, t.right());
    // The exact result is not known where values wrap.
    if (is_arithmetic(t.op())) fits = target_.model.wraps() ? type == own : fits && holds(type, t);
    if (t.is(Op::mod) && values(t.right()).contains(-1) &&
        values(t.left()).low == types_.values(type).low)
      fits = false;
    if (fits) return type;
    for (const Term operand : {t.left(), t.right()})
      result_.is_widened[index(operand.id())] = types_.promoted(type_of(operand)) != own;
    return own;
  }

  /// The type of the result, if the operation can be written in its form.
  [[nodiscard]] std::optional<IntegerType> as_formed_operation(Aexp e) const {
    const Form form = wanted(e);
    if (form == Form::minus) {
      const IntegerType type = types_.promoted(type_of(e.right()));
      const bool fits =
          target_.model.wraps() ? type == types_.promoted(IntegerType::plain) : holds(type, e);
      return fits ? std::optional(type) : std::nullopt;
    }
    if (form != Form::shift_left && form != Form::shift_right && form != Form::mask)
      return std::nullopt;
    const IntegerType type = types_.promoted(type_of(e.left()));
    if (values(e.left()).low < Int(0) || !holds(type, e.right()) || !holds(type, e) ||
        (form == Form::shift_left && target_.model.wraps()))
      return std::nullopt;
    return form == Form::mask ? types_.common(type, literal_type(e.right().value() - 1)) : type;
  }

  [[nodiscard]] IntegerType literal_type(const Int& n) const {
    return types_.of_literal(n, target_.suffix);
  }

  /// Likewise for a form that encloses the expression.
  [[nodiscard]] std::optional<IntegerType> as_enclosed(Aexp e) const {
    const IntegerType type = form_of(e).type;
    if (wanted(e) == Form::outline) return IntegerType::plain;
    if (wanted(e) == Form::cast && holds(type, e)) return type;
    if (wanted(e) != Form::wrap || !is_unsigned(type) || values(e).is_empty()) return std::nullopt;
    const Int modulus = Int::power_of_two(types_.width(type));
    if (!target_.model.contains(modulus) || !values(e).within({-modulus, Int(-1)}))
      return std::nullopt;
    return types_.common(type, literal_type(modulus));
  }

  void expression(Aexp e) {
    std::optional<IntegerType> formed;
    IntegerType type = IntegerType::plain;
    if (e.is(Op::num)) type = literal_type(e.value());
    if (e.is(Op::var)) type = type_of(e.var());
    if (is_arithmetic(e.op())) {
      expression(e.left());
      expression(e.right());
      formed = as_formed_operation(e);
      if (!formed) type = balance(e);
    }
    if (!formed) formed = as_enclosed(e);
    if (formed) grant(e);
    typed_[index(e.id())] = formed.value_or(type);
  }

  /// In some languages `a && b` is one of its operands, so the need for 0 or 1 goes on down.
  void test(Bexp b, bool is_value) {
    if (is_comparison(b.op())) {
      expression(b.lhs());
      expression(b.rhs());
      const Form form = wanted(b);
      if (form == Form::zero || (form == Form::nonzero && !is_value)) {
        grant(b);
      } else {
        balance(b);
      }
      return;
    }
    if (b.is(Op::not_)) test(b.operand(), false);
    if (is_connective(b.op())) {
      for (const Bexp operand : {b.left(), b.right()})
        test(operand, is_value || needs_truth_values(wanted(b)));
      grant(b);
    }
  }

  /// Whether `x := x op e` needs nothing but its operator, so that it can be abbreviated.
  [[nodiscard]] bool is_plain_update(Com c) const {
    const Aexp e = c.expression();
    return is_plain(e) && is_plain(e.left()) && !result_.is_widened[index(e.right().id())] &&
           !infix_symbol(target_.language.notation, e.op()).empty();
  }

  void assignment(Com c) {
    expression(c.expression());
    if (!is_idiom(wanted(c)) || is_plain_update(c)) grant(c);
  }

  /// `b ? e1 : e2` converts both to one type.
  [[nodiscard]] bool can_choose(Com c) const {
    const Aexp yes = c.then_branch().expression();
    const Var x = c.then_branch().var();
    const Aexp no = c.else_branch().is(Op::assign) ? c.else_branch().expression() : Aexp();
    const IntegerType type = types_.common(type_of(yes), no ? type_of(no) : type_of(x));
    return holds(type, yes) &&
           (no ? values(no) : extremes_.of_variables[index(x)]).within(types_.values(type));
  }

  void compound(Com c) {
    test(c.guard(), needs_truth_values(wanted(c)));
    command(c.then_branch());
    if (c.is(Op::if_)) command(c.else_branch());
    const Form form = wanted(c);
    if (form == Form::choice && !can_choose(c)) return;
    if (form == Form::count && !is_plain_update(c.then_branch())) return;
    // Some compilers refuse a case that the value's type cannot have.
    if (form == Form::case_ && !holds(type_of(c.guard().lhs()), c.guard().rhs())) return;
    if (form == Form::case_) result_.is_widened[index(c.guard().lhs().id())] = false;
    grant(c);
  }

  const Target& target_;
  const IntegerTypes& types_;
  const Extremes& extremes_;
  Rendering& result_;
  std::vector<IntegerType> typed_ = std::vector<IntegerType>(extremes_.of_nodes.size());
};

}  // namespace

Rendering rendering_of(const Target& target, Com body, std::vector<Declaration> wanted,
                       const Extremes& extremes) {
  const std::size_t nodes = body.tree().size();
  Rendering result{std::move(wanted), std::vector<NodeForm>(nodes), std::vector<bool>(nodes)};
  Grants grants(target, extremes, result);
  for (const Var x : Variables{result.declarations.size()}) grants.declare(x);
  grants.command(body);
  return result;
}

std::string_view infix_symbol(const Notation& notation, Op op) {
  const std::vector<std::string_view> words = split(notation[op], ' ');
  return words.size() == 3 && words[0] == "$left" && words[2] == "$right" ? words[1] : "";
}

}  // namespace imp
