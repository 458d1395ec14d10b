#include "harness/subject/learn/candidates.hpp"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "harness/subject/learn/frame.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// One that ends in `?` has other meanings too, so it counts only if it gives the right result.
std::string_view spellings_of(Op op) {
  static const std::map<Op, std::string_view> spellings = {
      {Op::add, "+"},
      {Op::sub, "- −"},
      {Op::mul, "* × ·"},
      {Op::div, "/ div //? ÷ DIV"},
      {Op::mod, "% mod MOD rem"},
      {Op::eq, "= == =?"},
      {Op::ne, "!= <> ≠ #? /= ~= =/="},
      {Op::lt, "<"},
      {Op::le, "<= ≤ =<"},
      {Op::gt, ">"},
      {Op::ge, ">= ≥ =>?"},
      {Op::and_, "and && & ∧ /\\ AND ^? andalso"},
      {Op::or_, "or || | ∨ \\/ OR orelse"},
      {Op::not_, "not ! ¬ ~ NOT"},
      {Op::true_, "true tt True TRUE"},
      {Op::false_, "false ff False FALSE"},
      {Op::skip, "skip Skip SKIP pass nop"}};
  return spellings.at(op);
}

std::vector<std::string> forms_of(Op op, const std::string& word, const Notation& n,
                                  bool is_strict) {
  if (op == Op::skip) return {word + (ends_with_semicolons(n) ? ";" : "")};
  if (op == Op::true_ || op == Op::false_) return {word};
  std::vector<std::string> forms = {"$left " + word + " $right"};
  if (op == Op::not_) forms = {word + " $operand", word + " ($operand)"};
  // In C's family, `!` binds tighter than a comparison.
  if (op == Op::not_ && word != "not" && !is_strict) std::swap(forms[0], forms[1]);
  if (is_strict) forms.insert(forms.begin(), "(" + forms[0] + ")");
  if (is_connective(op) && !is_strict) forms.push_back("($left) " + word + " ($right)");
  return forms;
}

}  // namespace

bool is_canonical(std::string_view word) {
  return !word.empty() && std::ranges::any_of(kOps, [&](Op op) { return spelling(op) == word; });
}

Candidates spellings_to_try(Op op, const Notation& n, const Examples& examples, bool is_strict) {
  Candidates found;
  const auto add = [&](const std::string& word, bool is_ambiguous) {
    for (const std::string& form : forms_of(op, word, n, is_strict))
      found.emplace_back(Candidate{n, is_ambiguous, word}).notation[op] = form;
  };
  if (is_comparison(op) && n[op].find(" - ") != std::string::npos) found.push_back({n});
  std::vector<std::string_view> usual = split(spellings_of(op), ' ');
  if (op == Op::eq && n[Op::assign].find(" = ") != std::string::npos) std::swap(usual[0], usual[1]);
  std::ranges::stable_partition(usual, [&](std::string_view word) {
    return std::ranges::count(examples.tokens, word) > 0 && word != "=";
  });
  for (const std::string_view word : usual) {
    const bool is_ambiguous = word.ends_with('?') && word != "=?";
    add(std::string(word.substr(0, word.size() - (is_ambiguous ? 1 : 0))), is_ambiguous);
  }
  for (const std::string& word :
       is_binary(op) || op == Op::not_ ? examples.symbols : std::vector<std::string>())
    add(word, true);
  for (const std::string& word : examples.keywords) add(word, true);
  return found;
}

}  // namespace imp
