#include "harness/subject/learn/trials.hpp"

#include <algorithm>
#include <atomic>
#include <cctype>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "harness/check/request.hpp"
#include "harness/subject/program_file.hpp"
#include "src/support/text.hpp"
#include "src/support/thread.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

constexpr std::size_t kLanes = 4;

Store start_of(const Question& question, const Program& program) {
  return {program.names.size(), question.starts_at_zero ? Unset::zero : Unset::error};
}

}  // namespace

bool shows_the_value(const Reply& reply) {
  return reply.output.find(kTellingValue) != std::string::npos;
}

std::vector<std::string> tokens_of(std::string_view text) {
  const auto class_of = [](char c) {
    if (std::isspace(static_cast<unsigned char>(c)) != 0) return ' ';
    if (std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_') return 'a';
    return std::string_view("(){}[],;'\"").find(c) != std::string_view::npos ? '(' : '+';
  };
  std::vector<std::string> tokens;
  for (char last = ' '; const char c : text) {
    const char kind = class_of(c);
    if (kind != ' ' && (kind != last || kind == '(')) tokens.emplace_back();
    if (kind != ' ') tokens.back() += c;
    last = kind;
  }
  return tokens;
}

Trials::Trials(const ExecSetup& setup, Model model, Deadline cutoff, std::size_t jobs,
               std::function<void(std::size_t)> on_progress)
    : model_(model), cutoff_(cutoff), on_progress_(std::move(on_progress)) {
  // Most of a probe is waiting, so a few run at once unless the user wants one at a time.
  for (std::size_t i = 0; i < (jobs == 1 ? 1 : kLanes); ++i) lanes_.emplace_back(setup);
}

void Trials::hurry() {
  double slowest = 0.1;
  for (const OutsideInterpreter& lane : lanes_) slowest = std::max(slowest, lane.pace.slowest());
  for (OutsideInterpreter& lane : lanes_) lane.pace.note_answer(slowest);
  mode_ = TimeoutMode::shrink;
}

void Trials::learn_end_of_input() {
  const auto reply_to = [&](const std::string& text) {
    return lanes_[0].submit(text, {}, {}, {}, lanes_[0].pace.for_case({mode_, cutoff_}, 1));
  };
  const Reply empty = reply_to("");
  if (empty.error || !empty.has_complained) return;
  const Reply junk = reply_to(fmt::format("x {} ) ? (\n", kTellingValue));
  always_complains_ = !junk.ending.complains(empty.ending);
  if (!always_complains_) end_of_input_ = empty.ending;
  shows_only_results_ = !shows_the_value(junk);
}

bool Trials::is_quiet(const Trial& trial) const {
  const Reply& reply = trial.reply;
  if (reply.error) return false;
  if (shows_only_results_ && shows_the_value(reply)) return true;
  return !reply.has_complained || (end_of_input_ && !reply.ending.complains(*end_of_input_));
}

Ending Trials::learn_usual_ending(const ExecSetup& setup) {
  const Notation& notation = setup.notation;
  const std::vector<Question> questions = {{notation, "x := 1", false},
                                           {notation, "x := 10; y := x", false},
                                           {notation, "x := 1; z := 7"}};
  ask_all(questions);
  std::vector<Ending> endings;
  for (const Question& question : questions) {
    if (const Trial& trial = ask(question); trial.answer == Answer::right)
      endings.push_back(trial.reply.ending);
  }
  const Ending usual = Ending::usual(endings);
  for (OutsideInterpreter& lane : lanes_) {
    lane.setup.usual = usual;
    lane.setup.prints_names = setup.prints_names;
  }
  // What was no answer may now be one.
  if (usual.complains({}))
    std::erase_if(done_, [](const auto& entry) { return entry.second.answer == Answer::refused; });
  return usual;
}

void Trials::report_irregularities(Probes& probes) const {
  if (lone_timeouts_ > 0)
    probes.notes.emplace_back(
        "A probe timed out once, and not on a second try. The machine may have been busy.");
  for (const Reply& reply : unrepeated_) {
    probes.unexplained.push_back(
        {"a probe fails, but not on a second try: the subject " + reply.transcript, reply.source,
         lanes_[0].setup.notation.extension});
  }
}

std::string Trials::key_of(const Question& question) const {
  const Program program = parse(question.text);
  const std::vector<Var> all = with_values(Store(program.names.size(), Unset::zero), program.names);
  return program_file(question.notation, program, start_of(question, program), all) +
         question.notation.output + question.text;
}

Trial Trials::run(OutsideInterpreter& lane, const Question& question, TimeoutMode mode) const {
  const Program program = parse(question.text);
  const Store start = start_of(question, program);
  const Run expected = reference_run({{model_.ints, Unset::zero, model_.division}, kCaseBudget},
                                     program.body(), Store(start.size(), Unset::zero));
  lane.setup.notation = question.notation;
  Wait wait = lane.pace.for_case({mode, cutoff_}, load_of(program, expected.iterations));
  if (done_.empty()) wait.seconds = std::max(wait.seconds, kStartSeconds);
  Trial trial{Answer::wrong, lane.ask(program, start, expected, wait)};
  const Reply& reply = trial.reply;
  if (reply.error) {
    if (reply.error->how() == kCrashes) trial.answer = Answer::crashed;
    if (reply.error->how() == kHangs || reply.output.size() >= Process::kMaxOutput / 2)
      trial.answer = Answer::hung;
    return trial;
  }
  const std::vector<Var> variables = with_values(expected.store, program.names);
  bool are_others_right = true;
  bool has_changed = false;
  for (std::size_t i = 0; i + 1 < reply.values.size(); ++i) {
    are_others_right =
        are_others_right && reply.values[i].value_or(0) == expected.store[variables[i]];
    has_changed = has_changed || reply.values[i].value_or(0) != 0;
  }
  const bool has_ended = reply.values.back() == expected.store[variables.back()];
  // One that runs the construct and then loses what follows it has a fault.
  if (reply.has_complained || (!has_ended && !(are_others_right && has_changed)))
    trial.answer = Answer::refused;
  if (has_ended && are_others_right) trial.answer = Answer::right;
  return trial;
}

void Trials::ask_all(std::span<const Question> questions) {
  std::map<std::string, const Question*> fresh;
  for (const Question& question : questions) {
    if (std::string key = key_of(question); !done_.contains(key))
      fresh.emplace(std::move(key), &question);
  }
  const std::vector<std::pair<std::string, const Question*>> list(fresh.begin(), fresh.end());
  std::vector<Trial> trials(list.size());
  std::atomic<std::size_t> lone_timeouts = 0;
  in_parallel(std::min(lanes_.size(), list.size()), [&](std::size_t lane) {
    for (std::size_t i = lane; i < list.size(); i += lanes_.size()) {
      trials[i] = run(lanes_[lane], *list[i].second, mode_);
      if (trials[i].answer != Answer::hung || done_.empty()) continue;
      trials[i] = run(lanes_[lane], *list[i].second, mode_);
      if (trials[i].answer != Answer::hung) ++lone_timeouts;
    }
  });
  lone_timeouts_ += lone_timeouts;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const std::vector<std::string> sent = tokens_of(trials[i].reply.source);
    for (const std::string& word : tokens_of(trials[i].reply.complaint)) {
      if (std::ranges::count(sent, word) == 0 && word != ":") mention(word);
    }
    done_.emplace(list[i].first, std::move(trials[i]));
  }
  on_progress_(done_.size());
}

const Trial& Trials::ask(const Question& question) {
  ask_all({&question, 1});
  return done_.at(key_of(question));
}

const Trial& Trials::confirm(const Question& question) {
  const Answer first = ask(question).answer;
  Trial& trial = done_.at(key_of(question));
  // A hang has been tried twice already.
  if (first == Answer::right || first == Answer::hung) return trial;
  if (Trial second = run(lanes_[0], question, TimeoutMode::confirm); second.answer == Answer::right)
    unrepeated_.push_back(std::exchange(trial, std::move(second)).reply);
  return trial;
}

std::optional<Question> Trials::search(
    std::vector<Guess> guesses, const std::function<bool(Question&, const Trial&)>& is_found) {
  constexpr std::size_t kMostTried = 1200;
  constexpr double kMostSeconds = 25;
  // A patient user is patient here too.
  const double seconds = kMostSeconds * std::max(1.0, lanes_[0].setup.timeout / kDefaultTimeout);
  const Stopwatch stopwatch;
  std::vector<std::pair<int, std::size_t>> order;
  order.reserve(guesses.size());
  for (std::size_t i = 0; i < guesses.size(); ++i) order.emplace_back(0, i);
  std::size_t known_words = SIZE_MAX;
  for (std::size_t tried = 0;
       tried < std::min(kMostTried, order.size()) && stopwatch.seconds() < seconds;) {
    if (std::exchange(known_words, mentioned_.size()) != mentioned_.size()) {
      for (auto& [cost, i] : order) {
        cost = 4 * guesses[i].cost;
        for (const auto& [word, discount] : guesses[i].discounts)
          cost -= mentioned_.contains(word) ? (4 * discount) - 1 : 0;
      }
      std::sort(order.begin() + std::ptrdiff_t(tried), order.end());
    }
    std::vector<Question> wave;
    for (const std::size_t end = std::min(order.size(), tried == 0 ? 1 : tried + kLanes);
         tried < end; ++tried)
      wave.push_back(std::move(guesses[order[tried].second].question));
    ask_all(wave);
    for (Question& question : wave) {
      const Trial& trial = ask(question);
      if (trial.answer == Answer::hung) hurry();
      if (is_found(question, trial)) return question;
    }
  }
  return std::nullopt;
}

}  // namespace imp
