#include "harness/subject/learn/spelling_judge.hpp"

#include <fmt/format.h>

#include "generators/text/dialect.hpp"
#include "src/support/text.hpp"

namespace imp {

Answer junk(Trials& trials, Notation notation, const std::string& where) {
  notation[Op::mul] = "? $left";
  return trials.ask({notation, Trials::probe(fmt::format(fmt::runtime(where), "x := 5 * 1"))})
      .answer;
}

/// An interpreter that accepts a construct where it is never executed knows it, unless it
/// accepts anything there.
bool SpellingJudge::is_known(const Notation& notation, const std::string& program) const {
  return !dead_code.empty() &&
         ask(notation, fmt::format(fmt::runtime(dead_code), program)).answer == Answer::right &&
         junk(trials, known, dead_code) != Answer::right;
}

/// Whether a word or a symbol that no language has, in the candidate's place, does the same.
bool SpellingJudge::is_like_junk(const Candidate& candidate) const {
  if (candidate.word.empty()) return junk(trials, known) == Answer::right;
  Notation n = candidate.notation;
  for (const Op op : kOps) {
    if (const std::size_t at =
            n[op].rfind(candidate.word + (is_binary(op) || op == Op::not_ ? " " : ""));
        at != std::string::npos && Constructs::of(op) == constructs)
      n[op].replace(at, candidate.word.size(), is_word_character(candidate.word[0]) ? "qzq" : "?");
  }
  const Trial& own = ask(candidate.notation, text);
  const Trial& other = ask(n, text);
  return own.answer == other.answer && own.reply.values == other.reply.values;
}

bool SpellingJudge::is_read(const Candidate& candidate) const {
  const Answer answer = ask(candidate.notation, text).answer;
  if (candidate.is_ambiguous || is_variable(candidate.notation)) return false;
  switch (answer) {
    case Answer::right:
    case Answer::wrong: return !is_like_junk(candidate);
    case Answer::refused: return is_known(candidate.notation, text);
    case Answer::crashed:
    case Answer::hung: break;
  }
  if (junk(trials, known) != answer) return true;
  trials.hurry();
  return false;
}

bool SpellingJudge::is_variable(const Notation& notation) const {
  if (!constructs.has(Construct::booleans) || tests_true.empty() ||
      notation[Op::true_].find('$') != std::string::npos)
    return false;
  Notation n = known;
  n[Op::true_] = n[Op::false_] = "qq";
  const Trial& word = ask(notation, tests_true);
  const Trial& other = ask(n, tests_true);
  return word.answer != Answer::right && other.answer == word.answer &&
         other.reply.values == word.reply.values &&
         (word.answer != Answer::refused || is_known(n, tests_true));
}

bool SpellingJudge::is_taken_for_junk(const Candidate& candidate) const {
  return !candidate.word.empty() && ask(candidate.notation, text).answer == Answer::wrong &&
         is_like_junk(candidate) && junk(trials, known) != Answer::right;
}

bool SpellingJudge::is_fault(const Candidate& candidate, const Trial& trial) const {
  using enum Construct;
  if (!is_canonical(candidate.word)) return false;
  if (trial.answer != Answer::wrong) return trial.answer != Answer::refused;
  return (constructs & Constructs{div, mod, eq, booleans, skip}).empty();
}

}  // namespace imp
