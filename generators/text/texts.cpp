#include "generators/text/texts.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "generators/shrink/edits.hpp"
#include "generators/text/layout.hpp"
#include "generators/text/names.hpp"
#include "generators/text/spoil.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Puts the program inside many copies of one of its own conditionals.
void nest_deeply(Rng& rng, std::size_t max_depth, Program& program) {
  const std::vector<Com> conditionals = nodes_of<Com>(program.body(), Op::if_);
  const std::vector<Com> assignments = nodes_of<Com>(program.body(), Op::assign);
  if (conditionals.empty() || assignments.empty()) return;
  const Bexp guard = rng.pick(conditionals).guard();
  const Com other = rng.pick(assignments);
  const bool is_chain = rng.coin();
  Com c = program.body();
  for (std::size_t i = rng.long_tailed(2, max_depth); i > 0; --i)
    c = is_chain ? program.tree.if_(guard, other, c) : program.tree.if_(guard, c, other);
  program.set_body(c);
}

/// Precedence shows where operators of every kind meet, which programs that do something lack.
class OperatorMix {
 public:
  OperatorMix(Rng& rng, Constructs allowed, Case& c) : rng_(rng), allowed_(allowed), c_(c) {}

  Com statement() {
    Tree& tree = c_.program.tree;
    const std::size_t operators = 2 + rng_.below(4);
    if (!allowed_.has(Op::if_) || !any_of(kComparisons) || rng_.percent(40))
      return tree.assign(Var(0), expression(operators));
    const Term b = test(operators);
    const Com yes = tree.assign(Var(0), tree.num(1));
    return tree.if_(b, yes, tree.assign(Var(0), tree.num(2)));
  }

 private:
  std::optional<Op> any_of(std::span<const Op> ops) {
    std::vector<Op> usable;
    std::ranges::copy_if(ops, std::back_inserter(usable), [&](Op op) { return allowed_.has(op); });
    return usable.empty() ? std::nullopt : std::optional(rng_.pick(usable));
  }

  template <class Part>
  Term joined_by(Op op, std::size_t operators, const Part& part) {
    const std::size_t on_the_right = rng_.coin() ? 0 : rng_.below(operators);
    const Term left = part(operators - 1 - on_the_right);
    return c_.program.tree.make(op, left, part(on_the_right));
  }

  Term expression(std::size_t operators) {
    Tree& tree = c_.program.tree;
    if (const std::optional<Op> op = any_of(kArithmetic); op && operators > 0)
      return joined_by(*op, operators, [&](std::size_t n) { return expression(n); });
    if (rng_.coin() && c_.store.has(Var(0))) return tree.var(Var(0));
    const bool is_negative =
        allowed_.has(Construct::negatives) && c_.model.contains(-1) && rng_.percent(25);
    return tree.num(rng_.between(1, 9) * (is_negative ? -1 : 1));
  }

  Term test(std::size_t operators) {
    Tree& tree = c_.program.tree;
    if (allowed_.has(Op::not_) && rng_.percent(30)) return tree.make(Op::not_, test(operators));
    if (const std::optional<Op> op = any_of(std::array{Op::and_, Op::or_}); op && operators > 0)
      return joined_by(*op, operators, [&](std::size_t n) { return test(n); });
    if (allowed_.has(Op::true_) && rng_.percent(30)) return tree.truth(rng_.coin());
    const std::size_t in_operands = 1 + rng_.below(3);
    return joined_by(any_of(kComparisons).value(), in_operands,
                     [&](std::size_t n) { return expression(n); });
  }

  Rng& rng_;
  Constructs allowed_;
  Case& c_;
};

void strip_annotations(Case& c) {
  c.program = erased(c.program);
  c.program.declared = {};
  c.program.comments.clear();
}

}  // namespace

void TextWriter::vary_tree(Rng& rng, Constructs allowed, Case& c) const {
  if (c.store.size() > 0 && rng.percent(25))
    c.program.set_body(OperatorMix(rng, allowed, c).statement());
  if (dialect.variations.has(Variation::deep_brackets) && rng.percent(3))
    nest_deeply(rng, dialect.max_depth, c.program);
}

void TextWriter::prepare(Rng& rng, Constructs allowed, Case& c) const {
  strip_annotations(c);
  rename_for(dialect, allowed.has(Construct::long_names) ? dialect.variations : Variations(), rng,
             c);
  tidy(c);
  c.choice = std::uint32_t(rng.below(kChoices));
  c.text = write(c);
}

Text TextWriter::write(const Case& c) const {
  TextStyle style(dialect, c.choice);
  return write(c, style);
}

Text TextWriter::write(const Case& c, TextStyle& style) const {
  using enum Variation;
  if (kind_ == TextKind::near_miss) {
    // Next to a slip, each of these could give the text a meaning again.
    for (const Variation risky : {tight, tight_minus, blocks}) style.percent[risky] = 0;
  }
  const Frame frame = dialect.frame(c);
  TextTokens tokens = tokens_of(compacted(frame.program), dialect, style);
  if (kind_ == TextKind::near_miss) make_slip(tokens, dialect, style);
  if (!frame.after.empty())
    tokens.push_back({.text = frame.after, .gap = Gap::none, .spot = {NodeId::none, 3}});
  std::string bytes = frame.before + laid_out(tokens, dialect, style);
  if (kind_ == TextKind::anything) {
    Rng rng = style.rng_for("damage", size(c.body()));
    bytes = damaged(bytes, dialect, rng);
    if (rng.percent(15)) bytes = damaged(bytes, dialect, rng);
  }
  return labelled(std::move(bytes));
}

Text TextWriter::labelled(std::string bytes) const {
  return {std::move(bytes), kind_ == TextKind::anything
                                ? std::string(name(kind_))
                                : fmt::format("{} in the syntax {}", name(kind_), dialect.id)};
}

void TextWriter::adopt(Case& c) const {
  if (c.text && (kind_ == TextKind::anything || c.text->is == labelled("").is)) return;
  strip_annotations(c);
  Rng rng(0);
  rename_for(dialect, {}, rng, c);
  c.text = write(c);
}

}  // namespace imp
