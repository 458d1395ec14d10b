#include "harness/subject/learn/prober.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/report/status.hpp"
#include "harness/subject/learn/blocks.hpp"
#include "harness/subject/learn/candidates.hpp"
#include "harness/subject/learn/spelling_judge.hpp"
#include "harness/subject/program_file.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

class Prober {
 public:
  Prober(Trials& trials, const Examples& examples, Spellings spellings, Notation& notation,
         Probes& findings)
      : trials_(trials),
        examples_(examples),
        is_sought_(spellings == Spellings::sought),
        n_(notation),
        findings_(findings) {}

  Constructs lacking() {
    using enum Construct;
    find_brackets();
    find_statements();
    std::vector<std::pair<Op, std::string>> probes;
    probes.reserve(kOps.size());
    for (const Op op : kArithmetic)
      probes.emplace_back(op,
                          fmt::format("x := 17 {0} 5; y := 9 {0} 2; w := 14 {0} 8", spelling(op)));
    probes.emplace_back(Op::skip, "skip");
    if (test_) add_tests(probes);
    std::vector<Question> likeliest;
    likeliest.reserve(probes.size());
    for (const auto& [op, text] : probes)
      likeliest.push_back({candidates(op).front().notation, Trials::probe(text)});
    trials_.ask_all(likeliest);
    for (const auto& [op, text] : probes) settle(Constructs::of(op), candidates(op), text);
    settle({groups},
           patterns(&Notation::group, {"($body)", "{\n  $body\n}", "begin\n  $body\nend",
                                       "($body);", "begin\n  $body\nend;"}),
           has(if_) ? "if " + *test_ + " then (x := 1; y := 2); x := 3 else x := 2 end"
                    : "(x := 1; y := 2); x := 3");
    settle({long_names}, {{n_}}, "xs := 1; x := xs");
    if (trials_.model().contains(-5)) find_minus();
    if (trials_.model().contains(Int::power_of_two(40)))
      settle({big}, {{n_}}, "x := 1099511627776");
    if (is_sought_) relax();
    return lacking_;
  }

 private:
  [[nodiscard]] bool has(Construct construct) const {
    return (findings_.constraints.allowed - lacking_ - findings_.avoided).has(construct) &&
           (test_ || construct != Construct::if_);
  }
  const Trial& ask(const Notation& notation, const std::string& text) {
    return trials_.ask({notation, Trials::probe(text)});
  }
  bool runs(const Notation& notation, const std::string& text) {
    return ask(notation, text).answer == Answer::right;
  }

  [[nodiscard]] Candidates patterns(std::string Notation::* part,
                                    std::initializer_list<const char*> list) const {
    if (!is_sought_) return {{n_}};
    Candidates found;
    for (const char* pattern : list) found.emplace_back(Candidate{n_}).notation.*part = pattern;
    return found;
  }

  [[nodiscard]] Candidates candidates(Op op) const {
    if (!is_sought_) return {{n_}};
    return spellings_to_try(op, n_, examples_, is_strict_);
  }

  /// Of the probe `text`, which tries these constructs.
  [[nodiscard]] SpellingJudge judge_of(Constructs constructs, const std::string& text) const {
    std::string dead;
    if (test_)
      dead = has(Construct::if_) ? "if " + *test_ + " then x := 0 else {} end"
                                 : "x := 4; while " + *test_ + " do {} done; x := 0";
    return {trials_, n_, constructs, text, dead, is_sought_ ? when("true") : ""};
  }

  /// A spelling that is only our guess must earn belief, by being right more often than not.
  bool is_believed(const Candidate& candidate, const std::string& text) {
    if (candidate.word.empty() || is_canonical(candidate.word) ||
        std::ranges::count(examples_.tokens, candidate.word) > 0)
      return true;
    return wrong_values(ask(candidate.notation, text), Trials::probe(text)) == 1;
  }

  /// How many of the trial's values are not those that the program `reading` ends with.
  std::size_t wrong_values(const Trial& trial, const std::string& reading) {
    const Case c = probe_case(findings_, reading);
    const Store expected = reference_run(setting_of(c), c.body(), c.store).store;
    const std::vector<Var> variables = with_values(expected, c.names());
    const std::vector<std::optional<Int>>& values = trial.reply.values;
    std::size_t wrong = std::max(values.size(), variables.size());
    for (std::size_t i = 0; i < std::min(values.size(), variables.size()); ++i)
      wrong -= values[i].value_or(0) == expected[variables[i]] ? 1U : 0U;
    return wrong;
  }

  void settle(Constructs constructs, const Candidates& list, const std::string& text) {
    if (!(findings_.constraints.allowed - lacking_).has_all(constructs)) return;
    const SpellingJudge judge = judge_of(constructs, text);
    if (trials_.confirm({list.front().notation, Trials::probe(text)}).answer != Answer::right) {
      std::vector<Question> questions;
      for (const Candidate& candidate : list) {
        if (!candidate.is_ambiguous && ask(list.front().notation, text).answer != Answer::hung)
          questions.push_back({candidate.notation, Trials::probe(text)});
      }
      trials_.ask_all(questions);
    }
    const auto first = std::ranges::find_if(
        list, [&](const Candidate& c) { return runs(c.notation, text) || judge.is_read(c); });
    if (first == list.end()) {
      const Trial& trial = ask(list.front().notation, text);
      if (trial.answer == Answer::crashed && !constructs.has(Construct::negatives)) {
        n_ = list.front().notation;
        blame(constructs, text, trial);
      } else {
        lack(constructs, text, trial,
             judge.is_variable(list.front().notation) || judge.is_taken_for_junk(list.front()));
      }
      return;
    }
    // Another spelling may be the one that it means, as `div` is where `/` gives fractions.
    const auto right = std::find_if(first, list.end(), [&](const Candidate& c) {
      return (&c == &*first || c.word != first->word) && runs(c.notation, text);
    });
    const Trial& trial = trials_.confirm({first->notation, Trials::probe(text)});
    if (right != list.end() && (right == first || !judge.is_fault(*first, trial))) {
      adopt(list, *right, judge);
    } else if (constructs.has(Construct::negatives) && trial.answer != Answer::wrong) {
      lack(constructs, text, ask(list.front().notation, text), true);
    } else if (!is_believed(*first, text)) {
      lack(constructs, text, trial, false);
    } else if (n_ = first->notation; trial.answer != Answer::right) {
      blame(constructs, text, trial);
    }
  }

  /// Takes a candidate that runs, and owns up to an earlier one that is the same but for brackets,
  /// or that ran wrongly.
  void adopt(const Candidates& list, const Candidate& chosen, const SpellingJudge& judge) {
    for (const Candidate& earlier : std::span(list.data(), &chosen)) {
      const Trial& trial = ask(earlier.notation, judge.text);
      const bool is_same_word = !chosen.word.empty() && earlier.word == chosen.word && !is_strict_;
      if (!is_same_word && (trial.answer != Answer::wrong || !judge.is_read(earlier))) continue;
      work_round(fmt::format("'{}' is written another way, as this one is {}",
                             joined(judge.constructs.names(), ","),
                             trial.answer == Answer::wrong ? "run wrongly" : "refused"),
                 trial);
      break;
    }
    n_ = chosen.notation;
  }

  void work_round(std::string what, const Trial& shown_by) {
    findings_.workarounds.push_back({std::move(what), shown_by.reply.source});
  }

  /// A statement that had to be put in brackets is either read in another way without them, or
  /// is run as no reading has it.
  void try_without_brackets(Op op, const std::string& text, const std::string& greedy) {
    const std::string wrapped = n_[op];
    if (!is_sought_ || !wrapped.starts_with('(') || !wrapped.ends_with("\n)")) return;
    Notation bare = n_;
    bare[op] = wrapped.substr(1, wrapped.size() - 3);
    for (const char* hole : {"$body", "$then", "$else"}) {
      if (const std::size_t at = bare[op].find(hole); at != std::string::npos)
        bare[op].insert(at + 5, ")").insert(at, "(");
    }
    const Trial& trial = trials_.confirm({bare, Trials::probe(text)});
    if (trial.answer == Answer::right || trial.reply.has_complained) return;
    if (!trial.reply.error && wrong_values(trial, greedy) > 0) {
      n_ = bare;
      blame(Constructs::of(op), text, trial);
      return;
    }
    work_round(
        fmt::format("each '{}' is put in brackets, as its last body takes in what follows it",
                    spelling(op)),
        trial);
  }

  void blame(Constructs constructs, const std::string& text, const Trial& trial) {
    const Reply& reply = trial.reply;
    const std::string_view usual = trial.answer == Answer::refused ? kNoStore : kRunsDiffer;
    const std::string names = joined(constructs.names(), ",");
    findings_.failures.push_back(
        {probe_case(findings_, Trials::probe(text)),
         reply.error ? reply.error->how() : usual,
         {{"the subject", reply.transcript}},
         fmt::format(
             fmt::runtime(trial.answer == Answer::wrong || !(constructs & kCoreConstructs).empty()
                              ? "it fails on the construct '{0}'"
                              : "it fails on the construct '{0}'; if it is not meant to have that, "
                                "add --without {0}"),
             names)});
    findings_.avoided = findings_.avoided | constructs;
  }

  void lack(Constructs constructs, const std::string& text, const Trial& trial, bool is_clear) {
    std::string said = "it says " + trial.reply.complaint;
    if (trial.answer == Answer::hung) said = "it hangs on any token that it does not know";
    if (trial.answer == Answer::wrong)
      said = "it skips what it does not know, and gives a wrong result";
    if (is_clear && trial.answer == Answer::wrong)
      said = "it takes the word for a variable, or for the end of the statement";
    if (trial.answer == Answer::crashed)
      said = "it " + std::string(split(trial.reply.transcript, '\n').front());
    lacking_ = lacking_ | constructs;
    leave_out(findings_, constructs,
              fmt::format("the interpreter does not run '{}': {}", abbreviated(text, 40), said),
              Trials::probe(text));
    if (trial.answer == Answer::refused || is_clear) return;
    unclear_ = unclear_ | constructs;
    findings_.inconclusive_reason =
        fmt::format("it neither runs nor refuses {0}; if it lacks that, add --without {0}",
                    joined(unclear_.names(), ","));
  }

  void find_brackets() {
    if (!is_sought_) return;
    Notation strict = n_;
    strict[Op::add] = "($left + $right)";
    is_strict_ = ask(n_, "x := 17 + 5").answer != Answer::right && runs(strict, "x := 17 + 5");
    if (is_strict_) {
      work_round("every operation is put in brackets", ask(n_, "x := 17 + 5"));
      n_ = strict;
    }
    Notation all = n_;
    all.brackets = Brackets::all;
    if (ask(n_, "x := 17 + 5 + 1").answer == Answer::refused && runs(all, "x := 17 + 5 + 1")) {
      work_round("every operand that is an operation is put in brackets",
                 ask(n_, "x := 17 + 5 + 1"));
      n_ = all;
    }
  }

  std::optional<std::string> accepted_test() {
    const auto is_accepted = [&](const std::string& text) {
      return ask(n_, text).answer != Answer::refused;
    };
    for (const Op op : {Op::lt, Op::le, Op::eq, Op::gt, Op::ge, Op::ne}) {
      if (is_accepted(conditional_probe(test_with(op))) || is_accepted(loop_probe(test_with(op))))
        return test_with(op);
    }
    return std::nullopt;
  }

  // A test needs a statement around it and a statement needs a test, so first any pair is sought.
  void find_statements() {
    if (!is_sought_) {
      test_ = accepted_test();
    } else if (const std::optional<Op> known = learn_blocks(trials_, examples_, n_)) {
      test_ = test_with(*known);
    }
    const std::string test = test_.value_or(test_with(Op::lt));
    settle({Construct::if_}, {{n_}}, conditional_probe(test));
    settle({Construct::while_}, {{n_}}, loop_probe(test));
    // The first loop takes one turn, and the second none.
    if (has(Construct::while_))
      try_without_brackets(
          Op::while_,
          fmt::format("while {0} do x := 4 done; y := 1; while {0} do x := 5 done; w := 1", test),
          fmt::format("while {0} do x := 4; y := 1; while {0} do x := 5; w := 1; z := 7 done done",
                      test));
    if (has(Construct::if_))
      try_without_brackets(Op::if_, fmt::format("if {} then y := 1 else y := 2 end; w := 1", test),
                           fmt::format("if {} then y := 1 else y := 2; w := 1; z := 7 end", test));
    if (!has(Construct::if_) && !has(Construct::while_)) test_.reset();
  }

  /// Records in `x` whether the test holds. A loop's test must be false once x is 4.
  [[nodiscard]] std::string when(const std::string& test, char x = 'y') const {
    return has(Construct::if_) ? fmt::format("if {0} then {1} := 1 else {1} := 2 end", test, x)
                               : fmt::format("while {} do x := 4 done", test);
  }

  void add_tests(std::vector<std::pair<Op, std::string>>& probes) const {
    const std::string yes = test_.value_or("");
    std::string no = yes;
    std::ranges::replace(no, 'x', 'w');
    const bool can_choose = has(Construct::if_);
    for (const Op op : kComparisons) {
      const auto with = [&](char n, char x) {
        return when(fmt::format("x {} {}", spelling(op), n), x);
      };
      probes.emplace_back(op, can_choose ? "x := 2; " + with('1', 'u') + "; " + with('2', 'v') +
                                               "; " + with('3', 'y')
                                         : when(test_with(op)));
    }
    if (can_choose) probes.emplace_back(Op::true_, when("true"));
    probes.emplace_back(Op::false_, when("false"));
    for (const Op op : {Op::and_, Op::or_}) {
      const auto with = [&](const std::string& right, char x) {
        return when(fmt::format("{} {} {}", yes, spelling(op), right), x);
      };
      probes.emplace_back(op, can_choose
                                  ? "w := 4; " + with(no, 'u') + "; " + with(yes, 'y') +
                                        "; x := 4; " + with(no, 'v') + "; w := 0; " + with(no, 't')
                                  : with(yes, 'y'));
    }
    probes.emplace_back(
        Op::not_, when("not " + yes) + (can_choose ? "; x := 4; " + when("not " + yes, 'u') : ""));
  }

  void find_minus() {
    settle({Construct::negatives},
           patterns(&Notation::negative,
                    {"-$digits", "(-$digits)", "- $digits", "(- $digits)", "~$digits"}),
           has(Construct::sub) ? "x := -5; y := 1 - -5" : "x := -5");
    if (!is_sought_ || !has(Construct::sub) || !has(Construct::negatives) ||
        junk(trials_, n_) == Answer::right)
      return;
    // It is not asked for, since `0 - x` says the same.
    for (const Candidate& candidate :
         patterns(&Notation::minus, {"-$right", "(-$right)", "- $right"})) {
      const Trial& trial =
          ask(candidate.notation, "y := 5; x := 0 - y; w := 1 - (0 - y); v := 0 - y - 1");
      if (trial.answer == Answer::refused || trial.reply.error) continue;
      n_ = candidate.notation;
      return;
    }
  }

  /// Goes back to the usual layout as far as the interpreter allows.
  void relax() {
    std::string text = "x := 1; y := 2; x := 0";
    if (has(Construct::while_) && test_) text += "; " + loop_probe(*test_) + "; x := 0";
    if (has(Construct::if_)) text += "; " + conditional_probe(test_.value_or(""));
    if (has(Construct::add) && has(Construct::sub)) text += "; y := 9 - (y + 1)";
    Notation tight = n_;
    tight.spacing = Spacing::usual;
    if (runs(tight, text)) n_ = tight;
    Notation indented = n_;
    indented.lines = Lines::indented;
    if (n_.lines == Lines::one && runs(indented, text)) n_ = indented;
    // Assignments alone need no brackets, so only now can it show that they need spaces.
    Notation spaced = n_;
    spaced.spacing = Spacing::everywhere;
    if (!runs(n_, text) && runs(spaced, text)) n_ = spaced;
    if (!runs(n_, text)) return;
    Notation usual = n_;
    usual.spacing = Spacing::usual;
    if (!runs(usual, text)) work_round("a blank is put round every token", ask(usual, text));
  }

  Trials& trials_;
  const Examples& examples_;
  bool is_sought_;
  Notation& n_;
  Probes& findings_;
  bool is_strict_ = false;           // Every operation has one pair of brackets.
  std::optional<std::string> test_;  // One that it reads, which holds while x is 0.
  Constructs lacking_;
  Constructs unclear_;
};

}  // namespace

Constructs probe_constructs(Trials& trials, const Examples& examples, Spellings spellings,
                            Notation& notation, Probes& findings) {
  return Prober(trials, examples, spellings, notation, findings).lacking();
}

}  // namespace imp
