#include "harness/subject/learn/trials.hpp"

#include <algorithm>
#include <cctype>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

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

Trials::Trials(const ExecSetup& setup, Model model, std::function<void(std::size_t)> on_progress)
    : model_(model), on_progress_(std::move(on_progress)) {
  for (std::size_t i = 0; i < kLanes; ++i) lanes_.emplace_back(setup);
}

void Trials::hurry() {
  double slowest = 0.1;
  for (const OutsideInterpreter& lane : lanes_) slowest = std::max(slowest, lane.timeout.slowest());
  for (OutsideInterpreter& lane : lanes_) {
    lane.timeout.note_answer(slowest);
    lane.timeout.set(Patience::brief);
  }
}

std::string Trials::key_of(const Question& question) const {
  const Program program = parse(question.text);
  const std::vector<Var> all = with_values(Store(program.names.size(), Unset::zero), program.names);
  return program_file(question.notation, program, start_of(question, program), all) +
         question.notation.output + question.text;
}

Trial Trials::run(OutsideInterpreter& lane, const Question& question) const {
  const Program program = parse(question.text);
  const Store start = start_of(question, program);
  const Run expected = reference_run({{model_.ints, Unset::zero, model_.division}, kCaseBudget},
                                     program.body(), Store(start.size(), Unset::zero));
  lane.setup.notation = question.notation;
  Trial trial{Answer::wrong, lane.ask(program, start, expected)};
  const Reply& reply = trial.reply;
  if (reply.misbehaviour) {
    if (reply.misbehaviour->how() == kCrashes) trial.answer = Answer::crashed;
    if (reply.misbehaviour->how() == kHangs || reply.output.size() >= Process::kMaxOutput / 2)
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
  // The first run may fill caches, or compile the interpreter.
  constexpr double kStartSeconds = 15;
  const Timeout usual = lanes_[0].timeout;
  if (done_.empty()) lanes_[0].timeout = Timeout(std::max(kStartSeconds, usual.seconds()));
  in_parallel(std::min(kLanes, list.size()), [&](std::size_t lane) {
    for (std::size_t i = lane; i < list.size(); i += kLanes)
      trials[i] = run(lanes_[lane], *list[i].second);
  });
  if (done_.empty()) lanes_[0].timeout = usual;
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

std::optional<Question> Trials::search(
    std::vector<Guess> guesses, const std::function<bool(Question&, const Trial&)>& is_found) {
  constexpr std::size_t kMostTried = 1200;
  constexpr double kMostSeconds = 25;
  // A patient user is patient here too.
  const double seconds =
      kMostSeconds * std::max(1.0, lanes_[0].setup.timeout_seconds / kDefaultTimeout);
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
