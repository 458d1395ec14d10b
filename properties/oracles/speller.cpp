#include "properties/oracles/speller.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "src/core/walk.hpp"

namespace imp {
namespace {

// The manual's table of operators, loosest first.
enum class Binds : std::uint8_t {
  implication,
  disjunction,
  conjunction,
  negation,
  comparison,
  sum,
  product,
  atom
};

struct Operator {
  Op op;
  Binds binds;
  std::string_view spellings;  // Between blanks.
};

constexpr auto kOperators = std::to_array<Operator>({
    {Op::implies, Binds::implication, "=> -> ==> → ⇒"},
    {Op::or_, Binds::disjunction, "or || | \\/ ∨ OR"},
    {Op::and_, Binds::conjunction, "and && & /\\ ∧ AND"},
    {Op::eq, Binds::comparison, "== =?"},
    {Op::ne, Binds::comparison, "!= <> ≠ /= ~="},
    {Op::lt, Binds::comparison, "< <?"},
    {Op::le, Binds::comparison, "<= ≤ <=? =<"},
    {Op::gt, Binds::comparison, ">"},
    {Op::ge, Binds::comparison, ">= ≥"},
    {Op::add, Binds::sum, "+"},
    {Op::sub, Binds::sum, "- −"},
    {Op::mul, Binds::product, "* × · ⋆"},
    {Op::div, Binds::product, "/ ÷ div"},
    {Op::mod, Binds::product, "% mod"},
});

class Speller {
 public:
  Speller(Rng& rng, const Program& source)
      : rng_(rng), source_(source), has_braces_(rng.percent(30)) {}

  Spelled spell() {
    std::vector<Term> parts;
    std::string text = annotation(source_.pre(), out_.pre_id);
    if (source_.names.size() > 0 && rng_.percent(30)) text += declaration(parts);
    text += statements(source_.body(), parts);
    text += annotation(source_.post(), out_.post_id);
    out_.set_body(tree().sequence(parts));
    return {std::move(text), std::move(out_)};
  }

 private:
  struct Phrase {
    std::string text;
    Term term;
    Binds binds = Binds::atom;
  };

  Tree& tree() { return out_.tree; }

  std::string one_of(std::string_view spellings) {
    const std::vector<std::string_view> all = split(spellings, ' ');
    return std::string(rng_.coin() ? all[0] : rng_.pick(all));
  }

  /// A blank, or what the reader takes for one.
  std::string gap() {
    constexpr auto kGaps = std::to_array<std::string_view>(
        {"\t", "\u00A0", " /* x := 1; */ ", " (* (* a *) b *) ", " /**/ "});
    return std::string(rng_.percent(94) ? " " : rng_.pick(kGaps));
  }

  Phrase name_of(Var x) {
    const std::string name = "v" + std::to_string(index(x)) + (index(x) % 3 == 2 ? "_'" : "");
    return {name, tree().var(out_.names.intern(name))};
  }

  Phrase operand(Term t, Binds least) {
    Phrase inner = term(t);
    if (inner.binds >= least && !rng_.percent(5)) return inner;
    return {"(" + inner.text + ")", inner.term};
  }

  Phrase binary(Term t) {
    const Operator& op = *std::ranges::find(kOperators, t.op(), &Operator::op);
    const auto tighter = Binds(int(op.binds) + 1);
    const bool to_the_right = t.is(Op::implies);
    const Phrase a = operand(t.left(), to_the_right ? tighter : op.binds);
    const Phrase b = operand(t.right(), to_the_right ? op.binds : tighter);
    const std::string symbol = one_of(op.spellings);
    const std::string before = gap();
    const bool is_tight = (symbol == "/" || symbol == "+" || symbol == "%") && rng_.coin();
    return {a.text + before + symbol + (is_tight ? "" : " ") + b.text,
            tree().make(t.op(), a.term, b.term), op.binds};
  }

  Phrase term(Term t) {
    if (t.is(Op::call)) return term(Bexp(t).expansion());
    if (t.is(Op::num))
      return {(t.value() >= 0 && rng_.percent(5) ? "0" : "") + t.value().str(),
              tree().num(t.value())};
    if (t.is(Op::true_) || t.is(Op::false_))
      return {t.is(Op::true_) ? "true" : "false", tree().truth(t.is(Op::true_))};
    if (t.is(Op::not_)) {
      const Phrase p = operand(t.left(), Binds::negation);
      return {one_of("not ! ~ ¬") + " " + p.text, tree().make(Op::not_, p.term), Binds::negation};
    }
    Phrase whole = t.is(Op::var) ? name_of(t.var()) : binary(t);
    if (!is_expression(t.op()) || !rng_.percent(10)) return whole;
    const Term zero = tree().num(0);
    return {t.is(Op::var) ? "-" + whole.text : "-(" + whole.text + ")",
            tree().make(Op::sub, zero, whole.term)};
  }

  std::string annotation(Term p, NodeId& place) {
    if (!p) return "";
    const Phrase said = term(p);
    place = said.term.id();
    const auto [open, close] = rng_.pick(std::to_array<std::pair<const char*, const char*>>(
        {{"{", "}"}, {"{{", "}}"}, {"[", "]"}, {"⦃", "⦄"}}));
    return fmt::format(" {} {} {} ", open, said.text, close);
  }

  std::string declaration(std::vector<Term>& parts) {
    std::vector<std::string> items;
    for (const Var x : Variables{std::min<std::size_t>(source_.names.size(), 3)}) {
      const Phrase variable = name_of(x);
      out_.declared.insert(variable.term.var());
      items.push_back(variable.text);
      if (rng_.coin()) continue;
      const std::int64_t n = rng_.between(-3, 9);
      items.back() += " = " + std::to_string(n);
      parts.push_back(tree().assign(variable.term.var(), tree().num(n)));
    }
    return one_of("int var") + " " + joined(items, ", ") + "; ";
  }

  std::string statements(Com c, std::vector<Term>& parts) {
    std::string text;
    for (const Com s : Statements{c}) {
      if (!text.empty())
        text +=
            rng_.pick(std::to_array<std::string_view>({"; ", "; ", "; ", " ;; ", "; /- x -/ "}));
      const Phrase said = statement(s);
      text += said.text;
      parts.push_back(said.term);
    }
    return text;
  }

  Phrase block(Com c) {
    std::vector<Term> parts;
    const std::string text = statements(c, parts);
    return {text, tree().sequence(parts)};
  }

  Phrase body(Com c, std::string_view keyword) {
    const Phrase inner = block(c);
    return {has_braces_ ? " { " + inner.text + "; }" : fmt::format(" {} {}", keyword, inner.text),
            inner.term};
  }

  /// From the test on, and without the closer, which a chain shares.
  Phrase conditional(Com c) {
    const Phrase guard = term(c.guard());
    const Phrase yes = body(c.then_branch(), "then");
    Phrase no{"", tree().skip()};
    if (c.else_branch().is(Op::if_)) {
      no = conditional(c.else_branch());
      no.text = " " + (has_braces_ ? "else if" : one_of("elif elsif elseif")) + no.text;
    } else if (rng_.percent(70)) {
      no = body(c.else_branch(), "else");
      if (has_braces_) no.text = " else" + no.text;
    }
    return {(has_braces_ ? " (" + guard.text + ")" : " " + guard.text) + yes.text + no.text,
            tree().if_(guard.term, yes.term, no.term)};
  }

  Phrase loop(Com c) {
    const Phrase guard = term(c.guard());
    std::string text = has_braces_ ? "while (" + guard.text + ")" : "while " + guard.text;
    const auto clause = [&](Term t, std::string_view keywords) {
      if (!t || has_braces_) return Term();
      const Phrase said = term(t);
      text += " " + one_of(keywords) + " " + said.text;
      return said.term;
    };
    const Term invariant = clause(c.invariant(), "invariant inv");
    const Term variant = clause(c.variant(), "variant decreases");
    const Phrase repeated = body(c.body(), "do");
    text += repeated.text + (has_braces_ ? "" : " " + one_of("done od end endwhile"));
    return {text, tree().while_(guard.term, repeated.term, invariant, variant)};
  }

  Phrase keyed(std::string_view keyword, Op op, Term t) {
    const Phrase said = term(t);
    return {fmt::format("{} {}", keyword, said.text), tree().make(op, said.term)};
  }

  Phrase statement(Com c) {
    if (c.is(Op::while_)) return loop(c);
    if (c.is(Op::assert_)) return keyed("assert", Op::assert_, c.assertion());
    if (c.is(Op::print) || (c.is(Op::assign) && rng_.percent(10)))
      return keyed("print", Op::print, c.expression());
    if (c.is(Op::assign)) {
      const Phrase target = name_of(c.var());
      const Phrase value = term(c.expression());
      return {target.text + " " + one_of(":= ::= ← ≔") + " " + value.text,
              tree().assign(target.term.var(), value.term)};
    }
    if (c.is(Op::if_)) {
      const Phrase rest = conditional(c);
      return {"if" + rest.text + (has_braces_ ? "" : " " + one_of("end fi endif")), rest.term};
    }
    if (!c.is(Op::seq)) return {one_of("skip SKIP"), tree().skip()};
    const Phrase inner = block(c);
    return {"(" + inner.text + ")", inner.term};
  }

  Rng& rng_;
  const Program& source_;
  bool has_braces_;
  Program out_;
};

}  // namespace

Spelled spell_freely(Rng& rng, const Program& source) { return Speller(rng, source).spell(); }

}  // namespace imp
