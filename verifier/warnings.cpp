#include "verifier/warnings.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/support/text.hpp"

namespace imp {

std::vector<std::string> wrapped_literals(const Source& source, const Program& program,
                                          Model model) {
  constexpr std::size_t kMostWarnings = 10;
  std::vector<Term> annotations = {program.pre(), program.post()};
  for_each_node(program.body(), [&](Term t) {
    if (t.is(Op::assert_)) annotations.push_back(Com(t).assertion());
    if (t.is(Op::while_))
      annotations.insert(annotations.end(), {Com(t).invariant(), Com(t).variant()});
  });
  std::vector<std::string> warnings;
  for (const Term annotation : annotations) {
    for (const Term literal : nodes_of(annotation, Op::num)) {
      const Int meant = logical_literal(model, literal.value());
      if (meant == literal.value() || warnings.size() == kMostWarnings) continue;
      const Span own = program.span(literal.id());
      warnings.push_back(
          warning_at(source, (own.end > 0 ? own : program.span(annotation.id())).begin,
                     fmt::format("{} is no value of --ints {}, and here it {} {}",
                                 abbreviated(literal.value().str(), 40), name(model.ints),
                                 model.wraps() ? "wraps to" : "stands for", meant.str())));
    }
  }
  return warnings;
}

std::optional<std::string> empty_claim(const Program& program, Correctness correctness) {
  const auto says = [](Term p) { return p && !p.is(Op::true_); };
  bool claims = correctness == Correctness::total || says(program.post());
  for_each_node(program.body(), [&](Term t) {
    claims |= t.is(Op::assert_) && !Com(t).is_assumption() && says(Com(t).assertion());
    claims |= t.is(Op::while_) && says(Com(t).invariant());
  });
  if (claims) return std::nullopt;
  return "the program makes no claim, so a proof says only that nothing goes wrong";
}

std::optional<std::string> empty_comparison(const ProgramPair& pair, const VarSet& observed,
                                            const Equivalence& result) {
  if (result.verdict != Equivalence::Verdict::proved) return std::nullopt;
  if (observed == VarSet() && !pair.prints())
    return "no variable and no output is compared, so the proof says only that they end alike";
  if (pair.agreement() == Agreement::refinement && result.counts.stores == 0)
    return "the first program went wrong from every store that was tried, so the proof may say "
           "nothing";
  return std::nullopt;
}

}  // namespace imp
