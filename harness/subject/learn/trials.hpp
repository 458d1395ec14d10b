// Asking an interpreter whether it reads a syntax.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness/subject/interpreter.hpp"

namespace imp {

enum class Answer : std::uint8_t { right, wrong, refused, crashed, hung };

/// A program in the canonical syntax, to be written in another.
struct Question {
  Notation notation;
  std::string text;
  bool starts_at_zero = true;  // Otherwise the program assigns every variable before it reads it.
};

struct Trial {
  Answer answer = Answer::refused;
  Reply reply;
};

/// The first programs assign this. It fits every model, and is no line number or exit status.
constexpr std::string_view kTellingValue = "101";
bool shows_the_value(const Reply& reply);

/// A guess, and how unusual it is.
struct Guess {
  Question question;
  int cost = 0;
  std::vector<std::pair<std::string, int>> discounts = {};  // If the word has been mentioned.
};

/// Runs small programs, a few at a time, and remembers what came of each.
class Trials {
 public:
  Trials(const ExecSetup& setup, Model model, Deadline cutoff, std::size_t jobs,
         std::function<void(std::size_t)> on_progress);

  /// Some interpreters exit 0 after an error, so a probe ends in an assignment that must be seen.
  static std::string probe(const std::string& text) { return text + "; z := 7"; }

  const Trial& ask(const Question& question);
  /// Runs it once more, with the full timeout. A right answer replaces the first, and is noted.
  const Trial& confirm(const Question& question);
  void ask_all(std::span<const Question> questions);
  /// Asks the cheapest guesses first, until one `is_found` or too many were tried.
  std::optional<Question> search(std::vector<Guess> guesses,
                                 const std::function<bool(Question&, const Trial&)>& is_found);

  /// From now on, an ending is judged against that of good programs in this syntax.
  Ending learn_usual_ending(const ExecSetup& setup);
  /// A prompt may take the end of its input for an error. That is then no complaint.
  void learn_end_of_input();
  [[nodiscard]] bool is_quiet(const Trial& trial) const;
  /// Whether that error looks like any other, so that only a printed value shows a good program.
  [[nodiscard]] bool always_complains() const { return always_complains_; }
  /// Tells `probes` of the answers that did not repeat.
  void report_irregularities(Probes& probes) const;

  /// Guesses that have these words are tried sooner. So are those whose words an error mentions.
  void mention(const std::string& word) { mentioned_.insert(word); }
  /// For an interpreter that hangs on what it cannot read.
  void hurry();
  [[nodiscard]] Model model() const { return model_; }

 private:
  [[nodiscard]] std::string key_of(const Question& question) const;
  [[nodiscard]] Trial run(OutsideInterpreter& lane, const Question& question,
                          TimeoutMode mode) const;

  Model model_;
  Deadline cutoff_;
  TimeoutMode mode_ = TimeoutMode::search;
  std::function<void(std::size_t)> on_progress_;
  std::deque<OutsideInterpreter> lanes_;
  std::map<std::string, Trial> done_;
  std::set<std::string> mentioned_;
  std::size_t lone_timeouts_ = 0;
  std::optional<Ending> end_of_input_;
  bool always_complains_ = false;
  bool shows_only_results_ = false;  // It does not echo a program that it refuses.
  std::vector<Reply> unrepeated_;    // Wrong, and right on a second try.
};

/// Words, numbers, single brackets and separators, and runs of other marks.
std::vector<std::string> tokens_of(std::string_view text);

}  // namespace imp
