#include "verifier/solver.hpp"

#include <string>
#include <string_view>

#include <z3++.h>

#include "src/support/text.hpp"

namespace imp {
namespace {

constexpr std::size_t kThoroughUnknowns = 2;
constexpr std::size_t kMaxUnknowns = 20;

std::string answer_line(const Prover::Answer& answer) {
  std::string line = std::to_string(int(answer.validity));
  for (const Var x : answer.counterexample.all()) line += " " + answer.counterexample[x].str();
  return line;
}

Prover::Answer read_answer_line(std::string_view line) {
  const std::vector<std::string_view> words = split(line, ' ');
  Prover::Answer answer{Validity(words[0][0] - '0'), Store(words.size() - 1, Unset::zero)};
  for (const Var x : answer.counterexample.all())
    answer.counterexample.set(x, Int::parse(words[index(x) + 1]).value());
  return answer;
}

}  // namespace

z3::context& context_for_children() {
  static z3::context context;
  return context;
}

bool Solver::is_tired() const { return effort_ == Effort::quick || unknowns_ >= kThoroughUnknowns; }

void Solver::serve(std::span<const Term> formulas, const Child& child) {
  Z3_global_param_set("memory_max_size", "2048");
  Prover thorough(model_, names_, Effort::thorough, context_for_children());
  Prover quick(model_, names_, Effort::quick, context_for_children());
  for (const Term formula : formulas) {
    child.end_after(is_tired() ? 2 : 15);  // The resource limit comes first by far.
    const Prover::Answer answer = (is_tired() ? quick : thorough).prove(formula);
    child.send(answer_line(answer));
    if (answer.validity == Validity::unknown && ++unknowns_ == kMaxUnknowns) break;
  }
}

std::vector<Prover::Answer> Solver::prove_each(std::span<const Term> formulas) {
  context_for_children();
  std::vector<Prover::Answer> answers;
  const auto take = [&](Prover::Answer answer) {
    if (answer.validity == Validity::unknown) ++unknowns_;
    answers.push_back(std::move(answer));
  };
  while (answers.size() < formulas.size() && unknowns_ < kMaxUnknowns) {
    const std::string lines = lines_from_child(
        [&](const Child& child) { serve(formulas.subspan(answers.size()), child); });
    for (const std::string_view line : split(lines, '\n')) take(read_answer_line(line));
    if (answers.size() < formulas.size()) take({Validity::unknown});
  }
  answers.resize(formulas.size(), {Validity::unknown});
  return answers;
}

}  // namespace imp
