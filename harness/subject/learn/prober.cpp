#include "harness/subject/learn/prober.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/subject/learn/blocks.hpp"
#include "harness/subject/program_file.hpp"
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

struct Candidate {
  Notation notation;
  bool is_ambiguous = false;
};
using Candidates = std::vector<Candidate>;

class Prober {
 public:
  Prober(Trials& trials, const Examples& examples, Spellings spellings, Notation& notation,
         Plan& plan)
      : trials_(trials),
        examples_(examples),
        is_sought_(spellings == Spellings::sought),
        n_(notation),
        plan_(plan) {}

  Constructs lacking() {
    using enum Construct;
    find_brackets();
    find_statements();
    std::vector<std::pair<Op, std::string>> probes;
    probes.reserve(kOps.size());
    for (const Op op : kArithmetic)
      probes.emplace_back(op, fmt::format("x := 17 {} 5", spelling(op)));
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
    return (plan_.space.allowed - lacking_ - plan_.avoided).has(construct) &&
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

  [[nodiscard]] std::vector<std::string> forms_of(Op op, const std::string& word) const {
    if (op == Op::skip) return {word + (n_[Op::seq].empty() ? ";" : "")};
    if (op == Op::true_ || op == Op::false_) return {word};
    std::vector<std::string> forms = {"$left " + word + " $right"};
    if (op == Op::not_) forms = {word + " $operand", word + " ($operand)"};
    // In C's family, `!` binds tighter than a comparison.
    if (op == Op::not_ && word != "not" && !is_strict_) std::swap(forms[0], forms[1]);
    if (is_strict_) forms.insert(forms.begin(), "(" + forms[0] + ")");
    if (is_connective(op) && !is_strict_) forms.push_back("($left) " + word + " ($right)");
    return forms;
  }

  [[nodiscard]] Candidates candidates(Op op) const {
    if (!is_sought_) return {{n_}};
    Candidates found;
    const auto add = [&](const std::string& word, bool is_ambiguous) {
      for (const std::string& form : forms_of(op, word))
        found.emplace_back(Candidate{n_, is_ambiguous}).notation[op] = form;
    };
    std::vector<std::string_view> usual = split(spellings_of(op), ' ');
    if (op == Op::eq && n_[Op::assign].find(" = ") != std::string::npos)
      std::swap(usual[0], usual[1]);
    std::ranges::stable_partition(usual, [&](std::string_view word) {
      return std::ranges::count(examples_.tokens, word) > 0 && word != "=";
    });
    for (const std::string_view word : usual) {
      const bool is_ambiguous = word.ends_with('?') && word != "=?";
      add(std::string(word.substr(0, word.size() - (is_ambiguous ? 1 : 0))), is_ambiguous);
    }
    for (const std::string& word :
         is_binary(op) || op == Op::not_ ? examples_.symbols : std::vector<std::string>())
      add(word, true);
    for (const std::string& word : examples_.keywords) add(word, true);
    return found;
  }

  /// What the interpreter makes of a mark that no language has, in `where`'s hole.
  Answer junk(const std::string& where = "{}") {
    Notation n = n_;
    n[Op::mul] = "? $left";
    return ask(n, fmt::format(fmt::runtime(where), "x := 5 * 1")).answer;
  }

  /// An interpreter that accepts a construct where it is never executed knows it, unless it
  /// accepts anything there.
  bool is_known(const Notation& notation, const std::string& text) {
    if (!test_) return false;
    const std::string dead = has(Construct::if_)
                                 ? "if " + *test_ + " then x := 0 else {} end"
                                 : "x := 4; while " + *test_ + " do {} done; x := 0";
    return runs(notation, fmt::format(fmt::runtime(dead), text)) && junk(dead) != Answer::right;
  }

  /// `true` and `skip` may be mere variables to it.
  bool is_variable(const Notation& notation, Constructs constructs) {
    if (!constructs.has(Construct::booleans) || !is_sought_ ||
        notation[Op::true_].find('$') != std::string::npos)
      return false;
    Notation n = n_;
    n[Op::true_] = n[Op::false_] = "qq";
    const std::string text = when("true");
    const Trial& word = ask(notation, text);
    const Trial& other = ask(n, text);
    return word.answer != Answer::right && other.answer == word.answer &&
           other.reply.values == word.reply.values &&
           (word.answer != Answer::refused || is_known(n, text));
  }

  /// Whether this trial shows that the spelling is the interpreter's, soundly implemented or not.
  bool is_read(const Candidate& candidate, Constructs constructs, const std::string& text) {
    const Answer answer = ask(candidate.notation, text).answer;
    if (answer == Answer::right) return true;
    if (candidate.is_ambiguous || is_variable(candidate.notation, constructs)) return false;
    switch (answer) {
      case Answer::right:
      case Answer::wrong: return junk() != Answer::right;
      case Answer::refused: return is_known(candidate.notation, text);
      case Answer::crashed:
      case Answer::hung: break;
    }
    if (junk() != answer) return true;
    trials_.hurry();
    return false;
  }

  void settle(Constructs constructs, const Candidates& list, const std::string& text) {
    if (!(plan_.space.allowed - lacking_).has_all(constructs)) return;
    if (!runs(list.front().notation, text)) {
      std::vector<Question> questions;
      for (const Candidate& candidate : list) {
        if (!candidate.is_ambiguous && ask(list.front().notation, text).answer != Answer::hung)
          questions.push_back({candidate.notation, Trials::probe(text)});
      }
      trials_.ask_all(questions);
    }
    auto found = std::ranges::find_if(
        list, [&](const Candidate& c) { return is_read(c, constructs, text); });
    // `/` may be for fractions, and `div` for integers.
    if (found != list.end() && constructs.has(Construct::div) &&
        ask(found->notation, text).reply.misbehaviour) {
      const auto whole = std::find_if(found, list.end(),
                                      [&](const Candidate& c) { return runs(c.notation, text); });
      if (whole != list.end() && ask(found->notation, text).answer == Answer::wrong) found = whole;
    }
    if (found != list.end()) n_ = found->notation;
    const Notation& tried = found != list.end() ? n_ : list.front().notation;
    const Trial& trial = ask(tried, text);
    if (trial.answer == Answer::right) return;
    if (found != list.end() || trial.answer == Answer::crashed) {
      n_ = tried;
      blame(constructs, text, trial);
    } else {
      lack(constructs, text, trial, is_variable(tried, constructs));
    }
  }

  void blame(Constructs constructs, const std::string& text, const Trial& trial) {
    const Reply& reply = trial.reply;
    const std::string_view usual = trial.answer == Answer::refused ? kNoStore : kRunsDiffer;
    const std::string names = joined(constructs.names(), ",");
    plan_.failed_probes.push_back(
        {std::nullopt,
         probe_case(plan_, Trials::probe(text)),
         reply.misbehaviour ? reply.misbehaviour->how() : usual,
         {{"the subject", reply.transcript}},
         fmt::format(
             "it fails on the construct '{0}'; if it is not meant to have that, add --without {0}",
             names)});
    plan_.avoided = plan_.avoided | constructs;
  }

  void lack(Constructs constructs, const std::string& text, const Trial& trial, bool is_variable) {
    std::string said = "it says " + trial.reply.complaint;
    if (trial.answer == Answer::hung) said = "it hangs on any token that it does not know";
    if (trial.answer == Answer::wrong)
      said = "it skips what it does not know, and gives a wrong result";
    if (is_variable) said = "it takes the word for a variable";
    lacking_ = lacking_ | constructs;
    leave_out(plan_, constructs,
              fmt::format("the interpreter does not run '{}': {}", abbreviated(text, 40), said),
              probe_case(plan_, Trials::probe(text)));
    if (trial.answer == Answer::refused || is_variable) return;
    unclear_ = unclear_ | constructs;
    plan_.obstacle =
        fmt::format("it neither runs nor refuses {0}; if it lacks that, add --without {0}",
                    joined(unclear_.names(), ","));
  }

  void find_brackets() {
    if (!is_sought_) return;
    Notation strict = n_;
    strict[Op::add] = "($left + $right)";
    is_strict_ = ask(n_, "x := 17 + 5").answer != Answer::right && runs(strict, "x := 17 + 5");
    if (is_strict_) n_ = strict;
    Notation all = n_;
    all.brackets = Brackets::all;
    if (ask(n_, "x := 17 + 5 + 1").answer == Answer::refused && runs(all, "x := 17 + 5 + 1"))
      n_ = all;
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
      probes.emplace_back(op, can_choose ? "w := 4; " + with(no, 'u') + "; " + with(yes, 'y') +
                                               "; x := 4; " + with(no, 'v')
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
        junk() == Answer::right)
      return;
    // It is not asked for, since `0 - x` says the same.
    for (const Candidate& candidate :
         patterns(&Notation::minus, {"-$right", "(-$right)", "- $right"})) {
      const Trial& trial =
          ask(candidate.notation, "y := 5; x := 0 - y; w := 1 - (0 - y); v := 0 - y - 1");
      if (trial.answer == Answer::refused || trial.reply.misbehaviour) continue;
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
  }

  Trials& trials_;
  const Examples& examples_;
  bool is_sought_;
  Notation& n_;
  Plan& plan_;
  bool is_strict_ = false;           // Every operation has one pair of brackets.
  std::optional<std::string> test_;  // One that it reads, which holds while x is 0.
  Constructs lacking_;
  Constructs unclear_;
};

}  // namespace

Constructs probe_constructs(Trials& trials, const Examples& examples, Spellings spellings,
                            Notation& notation, Plan& plan) {
  return Prober(trials, examples, spellings, notation, plan).lacking();
}

}  // namespace imp
