#include "harness/subject/learn/limit_probes.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include <fmt/format.h>

#include "harness/subject/learn/blocks.hpp"
#include "harness/subject/outside.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

class LimitProber {
 public:
  LimitProber(Trials& trials, const Notation& notation, Constructs usable, Probes& probes)
      : trials_(trials), notation_(notation), usable_(usable), probes_(probes) {}

  Limits limits() {
    Limits found;
    found.has_brackets =
        !refuses("no brackets round a number", {"x := 9 - (5 - 1)", "x := 9 + (5 + 1)"});
    if (const std::optional<std::string> t = any_test()) {
      const auto when = [&](const std::string& b) {
        return "if " + b + " then y := 1 else y := 2 end";
      };
      found.has_test_brackets =
          !refuses("no brackets round a test", {when(fmt::format("{0} and ({0} and {0})", *t)),
                                                when(fmt::format("{0} or ({0} or {0})", *t))});
    }
    if (const Model model = trials_.model(); model.is_bounded())
      found.has_least_literal =
          !refuses("the least integer is no literal", {fmt::format("x := {}", model.least_word())});
    found.max_steps = cap_on_steps();
    return found;
  }

 private:
  [[nodiscard]] bool is_usable(const std::string& text) const {
    const Case c = probe_case(probes_, text);
    return usable_.has_all(constructs_of(c.program, c.store, c.model));
  }

  [[nodiscard]] std::optional<std::string> any_test() const {
    const auto* const op = std::ranges::find_if(kComparisons, [&](Op o) { return usable_.has(o); });
    return op == kComparisons.end() ? std::nullopt : std::optional(test_with(*op));
  }

  const Trial& ask(const std::string& text) {
    return trials_.confirm({notation_, Trials::probe(text)});
  }

  /// Tries the first program that it has the constructs for.
  bool refuses(const std::string& limit, std::initializer_list<std::string> texts) {
    const auto* const text =
        std::ranges::find_if(texts, [&](const std::string& t) { return is_usable(t); });
    if (text == texts.end()) return false;
    const Trial& trial = ask(*text);
    if (trial.answer != Answer::refused) return false;
    probes_.workarounds.push_back(
        {fmt::format("{}: it says {}", limit, trial.reply.complaint), trial.reply.source});
    return true;
  }

  /// Some assignments ask for one, so that every run ends. A full stack is a fault, and no cap.
  std::optional<std::uint64_t> cap_on_steps() {
    const auto* const op =
        std::ranges::find_if(kComparisons, [&](Op o) { return o != Op::eq && usable_.has(o); });
    if (op == kComparisons.end() || trials_.model().width() == 8) return std::nullopt;
    const auto loop = [&](std::uint64_t turns) {
      return fmt::format(fmt::runtime(compare(*op, 0, 2) ? "while x {0} {1} do x := x + 1 done"
                                                         : "while {1} {0} x do x := x + 1 done"),
                         spelling(*op), turns);
    };
    if (!is_usable(loop(1))) return std::nullopt;
    const Trial* shortest = nullptr;
    for (std::uint64_t turns = 30'000; turns > 2; turns /= 3) {
      const Trial& trial = ask(loop(turns));
      if (trial.answer == Answer::right && shortest != nullptr) {
        probes_.workarounds.push_back(
            {fmt::format("a cap on steps, which a loop of {} turns passes: it says {}", 3 * turns,
                         shortest->reply.complaint),
             shortest->reply.source});
        // A turn here takes about four reductions, and others may cost it more than these.
        return turns;
      }
      const std::string said = lower_case(trial.reply.transcript);
      if (trial.answer != Answer::refused || said.find("stack") != std::string::npos ||
          said.find("recursion") != std::string::npos)
        break;
      shortest = &trial;
    }
    return std::nullopt;
  }

  Trials& trials_;
  const Notation& notation_;
  Constructs usable_;
  Probes& probes_;
};

}  // namespace

Limits probe_limits(Trials& trials, const Notation& notation, Constructs usable, Probes& probes) {
  return LimitProber(trials, notation, usable, probes).limits();
}

}  // namespace imp
