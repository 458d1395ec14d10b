#include "harness/subject/exec_texts.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "generators/text/layout.hpp"
#include "generators/text/names.hpp"
#include "generators/text/texts.hpp"
#include "harness/subject/outside.hpp"
#include "harness/subject/program_file.hpp"
#include "src/core/walk.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

constexpr std::string_view kOtherResult = "the text is run as another program";

/// One run of an interpreter on a text of a case.
class TextRun {
 public:
  TextRun(OutsideInterpreter& interpreter, const Case& c, const std::string& text, Timeout timeout)
      : c_(c),
        expected_(reference_run(setting_of(c), c.body(), c.store)),
        shown_(with_values(expected_.store, c.names())),
        prints_zeros_(interpreter.setup.prints_zeros) {
    if (!interpreter.setup.notation.result.empty() && !shown_.empty()) shown_ = {shown_.back()};
    reply = interpreter.submit(
        text, c.names(), shown_, expected_,
        interpreter.pace.for_case(timeout, load_of(c.program, expected_.iterations)));
  }

  [[nodiscard]] Verdict as_program() const {
    if (reply.error) return reply.error->verdict();
    const std::vector<Observation> sides = {{"expected", show(expected_.store, c_.names())},
                                            {"the subject", reply.transcript}};
    if (reply.reports_error || (reply.has_complained && !has_values()))
      return Verdict::fails(kRefusesProgram, sides);
    for (std::size_t i = 0; i < shown_.size(); ++i) {
      const Int& wanted = expected_.store[shown_[i]];
      if (reply.values[i] != wanted && (reply.values[i] || prints_zeros_ || wanted != 0))
        return Verdict::fails(kOtherResult, sides);
    }
    return Verdict::holds();
  }

  [[nodiscard]] bool has_values() const {
    return !reply.values.empty() && std::ranges::count(reply.values, std::optional<Int>()) == 0;
  }

  Reply reply;

 private:
  const Case& c_;
  Run expected_;
  std::vector<Var> shown_;
  bool prints_zeros_;
};

/// Each operator beside each kind of operand, as far as the interpreter has them.
std::string every_construct(const Probes& probes, const Limits& limits) {
  constexpr auto kStatements = std::to_array<std::string_view>(
      {"c := a + b + 1",
       "d := a - b - 1 - a",
       "e := 2 * a * (b + 1)",
       "f := a / b / 1",
       "g := a % 4 % b",
       "h := -2",
       "i := -1 + a - -3",
       "j := a * -1",
       "k := (a - 1) * b",
       "skip",
       "if a = 7 then l := 1 else l := 2 end",
       "if 1 != b then m := a else m := b end",
       "if a < b then n := 1 else n := 2; o := 3 end",
       "if b <= 3 then p := 1; q := 2 else p := 3 end",
       "if a + 1 > b then r := 1 else r := 2 end",
       "if -1 >= -2 then s := 1 else s := 2 end",
       "if -1 < -2 then s := 3 else s := 4 end",
       "if not a <= b then t := 1 else t := 2 end",
       "if b <= a and 1 <= b then u := 1 else u := 2 end",
       "if a <= b or 1 <= b then v := 1 else v := 2 end",
       "if true then if false then skip else w := 1 end else skip end",
       "while x < 2 do x := x + 1 done",
       "while y <= 1 do y := y + 1; z := y done",
       "b := 5"});
  std::string text = "a := 7; b := 3";
  for (const std::string_view statement : kStatements) {
    const Case c = probe_case(probes, statement);
    if ((probes.constraints.allowed - probes.avoided)
            .has_all(constructs_of(c.program, c.store, c.model)) &&
        limits.admit(c))
      text.append("; ").append(statement);
  }
  return text;
}

class LayoutProber {
 public:
  LayoutProber(const ExecSetup& setup, const Limits& limits, Dialect& dialect, Probes& probes,
               Deadline cutoff)
      : interpreter_(setup),
        dialect_(dialect),
        probes_(probes),
        cutoff_(cutoff),
        sample_(probe_case(probes, every_construct(probes, limits))) {}

  /// Whether the result is right with these variations at every spot.
  bool takes(std::initializer_list<Variation> variations) { return takes(sample_, variations); }

  bool takes(Variation variation) {
    using enum Variation;
    const Variations& found = dialect_.variations;
    if (variation == comments) return finds_comments();
    if (Variations{inner_comments, tight_comments, comment_runs, accents}.has(variation))
      return found.has(comments) && takes({comments, variation});
    if (variation == deep_brackets) return found.has(brackets) && takes({brackets, variation});
    const std::vector<std::string> names = awkward_names(variation, dialect_);
    if (names.empty()) return takes({variation});
    std::string text = "x := 1; y := 2";
    for (std::size_t i = 0; i < names.size(); ++i)
      text += fmt::format("; {0} := {1}; z := {0}", names[i], i + 3);
    return (probes_.constraints.allowed - probes_.avoided).has(Construct::long_names) &&
           takes(probe_case(probes_, text), {});
  }

  std::string_view misdeed;  // How a probe last failed, where that was no refusal.

 private:
  bool takes(const Case& c, std::initializer_list<Variation> variations) {
    TextStyle style;
    for (const Variation variation : variations) style.percent[variation] = 100;
    style.remark = kRemarkLikeCode;
    style.depth = dialect_.max_depth;
    const std::string text = TextWriter(TextKind::program, dialect_).write(c, style).bytes;
    // What hangs a parser is not in its language, and is not worth a whole timeout.
    const auto ask = [&] {
      return TextRun(interpreter_, c, text, {TimeoutMode::shrink, cutoff_}).as_program();
    };
    const Verdict first = ask();
    if (!first.failed()) return true;
    if (ask().failed()) {
      if (first.reason() != kRefusesProgram) misdeed = first.reason();
      return false;
    }
    if (!first.timed_out())
      probes_.unexplained.push_back({std::string(first.reason()) + ", but not on a second try",
                                     text, dialect_.notation.extension});
    return true;
  }

  bool finds_comments() {
    std::string& marker = dialect_.notation.comment;
    const std::string own = marker;
    for (const std::string& tried : {own, std::string("#"), std::string("--")}) {
      marker = tried;
      if (!marker.empty() && takes({Variation::comments})) return true;
    }
    marker = own;
    return false;
  }

  OutsideInterpreter interpreter_;
  Dialect& dialect_;
  Probes& probes_;
  Deadline cutoff_;
  Case sample_;
};

/// A text that is no longer the program may well be an endless one.
Verdict verdict_on_error(const SubjectError& error, const Dialect& dialect, const Case& c) {
  const std::string& loop = dialect.notation[Op::while_];
  const bool may_loop =
      c.text.value().bytes.find(loop.substr(0, piece_length(loop))) != std::string::npos;
  if (error.how() == kCrashes || (error.how() == kHangs && !may_loop)) return error.verdict();
  return error.how() == kHangs ? Verdict::over_budget() : Verdict::holds();
}

}  // namespace

Dialect probe_dialect(const ExecSetup& setup, const Limits& limits, Probes& probes,
                      Deadline cutoff) {
  Dialect dialect(setup.notation, Channel::bytes);
  dialect.id += ", as a whole file";
  dialect.max_depth = 6;  // A parser that backtracks may be slow, and still right.
  // The reader of a printed store ignores case, and takes the last two for numbers.
  dialect.avoided_names = {"X", "Y", "A", "Z", "xY", "inf", "nan"};
  dialect.frame = [notation = setup.notation](const Case& c) {
    const Run run = reference_run(setting_of(c), c.body(), c.store);
    return frame_of(notation, c.program, c.store, with_values(run.store, c.names()));
  };
  const Variations possible = std::exchange(dialect.variations, {});
  LayoutProber prober(setup, limits, dialect, probes, cutoff);
  const bool takes_plain = prober.takes({});
  std::vector<std::string> missing;
  for (const Variation variation : kEvery<Variation>) {
    if (takes_plain && possible.has(variation) && prober.takes(variation)) {
      dialect.variations.add(variation);
      prober.misdeed = {};
    } else {
      const std::string_view how = std::exchange(prober.misdeed, {});
      missing.push_back(
          fmt::format(fmt::runtime(how.empty() ? "{}" : "{} ({})"), name(variation), how));
    }
  }
  if (!missing.empty())
    probes.notes.push_back(fmt::format("Layouts that the interpreter was not seen to take: {}.",
                                       joined(missing, ", ")));
  return dialect;
}

Verdict check_text(OutsideInterpreter& interpreter, const Dialect& dialect, TextKind kind,
                   const Case& c, Timeout timeout) {
  if (!c.text) return Verdict::premise_false("the case has no text");
  const TextRun run(interpreter, c, c.text->bytes, timeout);
  if (kind == TextKind::program) {
    Verdict verdict = run.as_program();
    if (!verdict.failed()) return verdict;
    // Then the layout is not the cause, and the property of runs reports what is.
    TextStyle plain;
    const Text text = TextWriter(kind, dialect).write(c, plain);
    return TextRun(interpreter, c, text.bytes, timeout).as_program().failed()
               ? Verdict::premise_false("the program fails in the plain layout too")
               : verdict;
  }
  if (run.reply.error) return verdict_on_error(*run.reply.error, dialect, c);
  if (kind == TextKind::anything || run.reply.has_complained) return Verdict::holds();
  if (run.has_values())
    return Verdict::fails(kAcceptsNearMiss, {{"the subject", run.reply.transcript}});
  return run.reply.values.empty() ? Verdict::premise_false("the program has no result to show")
                                  : Verdict::holds();
}

}  // namespace imp
