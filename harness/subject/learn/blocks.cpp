#include "harness/subject/learn/blocks.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/subject/learn/frame.hpp"
#include "harness/subject/program_file.hpp"
#include "src/semantics/execution.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// The words of a conditional or a loop.
struct Shape {
  int cost;
  std::string opener;
  std::string middle;
  std::string otherwise;
  std::string open;   // Before each body.
  std::string close;  // After each body.
  std::string closer;

  [[nodiscard]] std::string pattern(Op op, const std::string& test) const {
    const auto spaced = [](const std::string& word) {
      return word.empty() || word == ":" ? word : " " + word;
    };
    std::string text = opener + " " + test + (op == Op::while_ ? "$annotations" : "") +
                       spaced(middle) + spaced(open);
    text += op == Op::while_ ? "\n  $body"
                             : fmt::format("\n  $then\n{}{}\n  $else",
                                           trimmed(close + " " + otherwise), spaced(open));
    text += close.empty() && closer.empty() ? "" : "\n" + close + closer;
    return closer == ")" ? "(" + text : text;
  }
};

std::vector<Shape> shapes_of(Op op, const Examples& examples) {
  const bool is_loop = op == Op::while_;
  const std::string opener = is_loop ? "while" : "if";
  const std::string middle = is_loop ? "do" : "then";
  std::vector<Shape> shapes;
  const auto add = [&](int cost, const std::string& first, const std::string& second,
                       const std::string& otherwise, const std::vector<std::string>& closers) {
    for (std::size_t i = 0; i < closers.size(); ++i)
      shapes.push_back(
          {cost + int(std::min<std::size_t>(i, 3)), first, second, otherwise, "", "", closers[i]});
    shapes.push_back({cost + 1, first, second, otherwise, "(", ")", ""});
    shapes.push_back({cost + 1, first, second, otherwise, "{", "}", ""});
    shapes.push_back({cost + 2, first, second, otherwise, "begin", "end", ""});
    shapes.push_back({cost + 4, first, second, otherwise, "", "", ")"});
  };
  add(0, opener, middle, "else",
      is_loop ? std::vector<std::string>{"done", "end", "od", "endwhile", "end while"}
              : std::vector<std::string>{"end", "fi", "endif", "end if", "done"});
  shapes.push_back({3, opener, "", "else", "{", "}", ""});
  shapes.push_back({4, opener, "", "else", "", "", "end"});
  // Indentation alone may end a body.
  shapes.push_back({3, opener, ":", "else:", "", "", ""});
  shapes.push_back({5, opener, middle, "else", "", "", ""});
  for (std::size_t i = 0, count = shapes.size(); i < count; ++i) {
    const Shape s = shapes[i];
    shapes.push_back({s.cost + 4, upper_case(s.opener), upper_case(s.middle), "ELSE",
                      upper_case(s.open), upper_case(s.close), upper_case(s.closer)});
  }
  if (!is_loop) shapes.push_back({5, "TEST", "THEN", "ELSE", "", "", "FI"});
  for (const auto& [first, second] : examples.headers) {
    for (const std::string& otherwise :
         is_loop ? std::vector<std::string>{""} : examples.keywords) {
      if (otherwise != first && (is_loop || otherwise != second))
        add(otherwise == "else" || is_loop ? 3 : 5, first, second, otherwise, examples.keywords);
    }
  }
  return shapes;
}

struct Comparison {
  int cost;
  Op op;
  std::string pattern;
};

/// A shape as it is, with its test in brackets, and in the other layout.
std::array<Guess, 3> guesses_of(const Shape& shape, Op op, const Comparison& comparison,
                                const Notation& notation) {
  const std::string test = test_with(comparison.op);
  Guess plain{
      {notation, Trials::probe(op == Op::while_ ? loop_probe(test) : conditional_probe(test))},
      shape.cost + comparison.cost};
  plain.question.notation[comparison.op] = comparison.pattern;
  plain.question.notation[op] = shape.pattern(op, "$test");
  if (shape.cost > 0)
    plain.discounts.emplace_back(shape.close + shape.closer, std::min(shape.cost, 3));
  if (shape.opener != lower_case(shape.opener)) plain.discounts.emplace_back(shape.opener, 4);
  Guess bracketed = plain;
  bracketed.question.notation[op] = shape.pattern(op, "($test)");
  bracketed.cost += shape.middle.empty() ? -1 : 3;
  Guess relaid = plain;
  relaid.question.notation.lines = notation.lines == Lines::indented ? Lines::one : Lines::indented;
  relaid.cost += 4;
  return {plain, bracketed, relaid};
}

/// Where `;` ends a statement, it follows a closing word too, but seldom a brace.
void add_guess(Guess guess, const Shape& shape, Op op, std::vector<Guess>& guesses) {
  if (ends_with_semicolons(guess.question.notation)) {
    Guess& ended = guesses.emplace_back(guess);
    ended.question.notation[op] += ";";
    ++(shape.close == "}" ? ended : guess).cost;
  }
  guesses.push_back(std::move(guess));
}

std::optional<Op> learn_block(Trials& trials, const Examples& examples, Op op,
                              const std::vector<Comparison>& comparisons, Notation& notation) {
  std::vector<Guess> guesses;
  for (const Shape& shape : shapes_of(op, examples)) {
    for (const Comparison& comparison : comparisons) {
      for (Guess& guess : guesses_of(shape, op, comparison, notation))
        add_guess(std::move(guess), shape, op, guesses);
    }
  }
  // A faulty statement is read too, but that shows less than a sound one.
  constexpr std::size_t kPatience = 40;
  std::optional<Question> faulty;
  std::size_t since = 0;
  const bool crashes_on_junk = [&] {
    Notation junk = notation;
    junk[Op::assign] = "$name ? ? $value";
    return trials.ask({junk, Trials::probe("x := 1")}).answer == Answer::crashed;
  }();
  std::optional<Question> found =
      trials.search(std::move(guesses), [&](Question& question, const Trial& trial) {
        // With nothing to end its bodies, a wrong result shows only that they end elsewhere.
        if (question.notation[op].ends_with("$body") || question.notation[op].ends_with("$else"))
          return trial.answer == Answer::right;
        if (trial.answer == Answer::crashed && !crashes_on_junk) return true;
        if (!faulty && trial.answer == Answer::wrong) faulty = question;
        if (trial.answer != Answer::right && faulty && ++since > kPatience) {
          question = *faulty;
          return true;
        }
        return trial.answer == Answer::right;
      });
  if (!found) found = faulty;
  if (!found) return std::nullopt;
  notation = found->notation;
  return std::ranges::find_if(comparisons,
                              [&](const Comparison& c) {
                                return found->text.find(test_with(c.op)) != std::string::npos &&
                                       found->notation[c.op] == c.pattern;
                              })
      ->op;
}

}  // namespace

std::string test_with(Op comparison) {
  if (comparison == Op::eq || comparison == Op::ne)
    return comparison == Op::eq ? "x = 0" : "x != 4";
  return fmt::format(fmt::runtime(compare(comparison, 0, 2) ? "x {} 2" : "2 {} x"),
                     spelling(comparison));
}

std::string loop_probe(const std::string& test) {
  return fmt::format("while {0} do x := 4; y := 1 done; while {0} do x := 5; w := 1 done", test);
}

std::string conditional_probe(const std::string& test) {
  return fmt::format(
      "if {0} then x := 4; y := 1 else x := 5; w := 1 end; if {0} then v := 1; w := 2 else v := 3; "
      "u := 4 end",
      test);
}

std::optional<Op> learn_blocks(Trials& trials, const Examples& examples, Notation& notation) {
  const bool is_strict = notation[Op::add].starts_with('(');
  std::vector<Comparison> comparisons;
  for (const auto& [cost, op, symbol] : {std::tuple{0, Op::lt, "<"},
                                         {2, Op::le, "<="},
                                         {5, Op::le, "≤"},
                                         {5, Op::gt, ">"},
                                         {5, Op::eq, "=="},
                                         {6, Op::eq, "="}}) {
    const int extra = std::ranges::count(examples.symbols, symbol) > 0 ? std::min(cost, 1) : cost;
    // Where each operation has brackets, a pair round a test is likelier its own than the
    // statement's.
    comparisons.push_back(
        {extra + (is_strict ? 2 : 0), op, fmt::format("$left {} $right", symbol)});
    if (is_strict) comparisons.push_back({extra, op, fmt::format("($left {} $right)", symbol)});
  }
  // A language with no comparison takes a number for true if it is not 0, or if it is above 0.
  const char* const difference = is_strict ? "($left - $right)" : "($left) - ($right)";
  if (trials.model().ints == Ints::z || trials.model().wraps())
    comparisons.push_back({6, Op::ne, difference});
  if (!trials.model().is_bounded()) comparisons.push_back({7, Op::gt, difference});
  std::optional<Op> known = learn_block(trials, examples, Op::while_, comparisons, notation);
  // A `;` that is optional at the end of the file may be required at the end of a body.
  Notation ended = notation;
  end_with_semicolons(ended);
  if (!known && notation[Op::seq] == ";" &&
      trials.ask({ended, Trials::probe("x := 1")}).answer == Answer::right) {
    known = learn_block(trials, examples, Op::while_, comparisons, ended);
    if (known) notation = ended;
  }
  if (Notation bare = with_line_ends(notation);
      !known && notation[Op::seq] == ";" &&
      trials.ask({bare, Trials::probe("x := 1")}).answer == Answer::right) {
    known = learn_block(trials, examples, Op::while_, comparisons, bare);
    if (known) notation = bare;
  }
  if (known) comparisons = {{0, *known, notation[*known]}};
  const std::optional<Op> other = learn_block(trials, examples, Op::if_, comparisons, notation);
  return known ? known : other;
}

}  // namespace imp
