#include "harness/subject/learn/frame.hpp"

#include <array>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/subject/printed_store.hpp"
#include "harness/subject/program_file.hpp"
#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

// The values fit every model, and an echo of the program does not pass for its result.
constexpr const char* kOneValue = "x := 101";
constexpr const char* kTelling = "w := 0; x := 101; y := 113; z := x; x := 127";

/// One way to write a part of the frame.
struct Option {
  int cost;
  std::string word;  // That an error or an example would mention.
  std::function<void(Notation&)> apply;
};
using Options = std::vector<Option>;

Options assignments_of(const Examples& examples) {
  const auto spelt = [](const std::string& pattern) {
    return [pattern](Notation& n) { n[Op::assign] = pattern; };
  };
  Options options;
  for (const std::string& pattern : examples.assignments)
    options.push_back({int(options.size()) - 2, "", spelt(pattern)});
  for (const auto& [cost, symbol] : {std::pair{0, ":="}, {1, "="}, {3, "<-"}, {4, "::="}, {5, "←"}})
    options.push_back({cost, symbol, spelt(fmt::format("$name {} $value", symbol))});
  return options;
}

Option surrounded(int cost, const std::string& word, const Examples::Frame& frame) {
  return {cost, word, [frame](Notation& n) {
            n.prologue = frame.prologue;
            n.opening = frame.opening;
            n.epilogue = frame.epilogue;
            if (!frame.declare.empty()) n.declare = frame.declare;
          }};
}

Options surroundings_of(const Examples& examples) {
  Options options = {surrounded(0, "", {}),
                     surrounded(2, "begin", {"", "", "begin", "end"}),
                     surrounded(2, "begin", {"begin", "", "", "end"}),
                     surrounded(4, "{", {"", "", "{", "}"}),
                     surrounded(4, "begin", {"", "", "begin", "end."}),
                     surrounded(5, "BEGIN", {"", "", "BEGIN", "END"}),
                     surrounded(5, "program", {"program p;", "", "begin", "end."}),
                     surrounded(5, "program", {"program", "", "begin", "end"}),
                     surrounded(6, "program", {"program", "", "", "end"}),
                     surrounded(6, "main", {"int main() {", "", "", "}"})};
  for (const char* word : {"fun", "def", "function", "fn", "func", "proc", "void"})
    options.push_back(surrounded(6, word, {std::string(word) + " main() {", "", "", "}"}));
  options.push_back(surrounded(6, "main", {"main() {", "", "", "}"}));
  for (const Examples::Frame& frame : examples.frames) options.push_back(surrounded(-1, "", frame));
  return options;
}

Options declarations() {
  Options options;
  for (const auto& [cost, pattern] : {std::pair{0, ""},
                                      {2, "int $name;"},
                                      {2, "var $name;"},
                                      {4, "var $name : int;"},
                                      {5, "var $name : integer;"},
                                      {5, "int $name = 0;"},
                                      {5, "var $name := 0;"},
                                      {5, "var $name in"},
                                      {5, "var $name"},
                                      {6, "declare $name;"}})
    options.push_back({cost, cost == 0 ? "" : tokens_of(pattern)[0],
                       [text = pattern](Notation& n) { n.declare = text; }});
  return options;
}

/// A statement that prints is usually sought only once a frame is accepted in silence.
Options endings(const Trials& trials) {
  const auto ending = [](int cost, const std::string& word, std::string Notation::* part) {
    return Option{cost, word, [=](Notation& n) {
                    n.*part = word + (ends_with_semicolons(n) ? " $name;" : " $name");
                  }};
  };
  Options options = {{0, "", [](Notation&) {}}, ending(3, "return", &Notation::result)};
  if (trials.always_complains()) {
    options.push_back(ending(1, "print", &Notation::show));
    options.push_back(ending(3, "write", &Notation::show));
  }
  return options;
}

std::vector<Guess> frames(const Trials& trials, const Examples& examples, const Notation& base) {
  const Option usual{0, "", [](Notation&) {}};
  const std::array<Options, 6> parts = {assignments_of(examples),
                                        declarations(),
                                        surroundings_of(examples),
                                        Options{usual, {1, ";", end_with_semicolons}},
                                        Options{usual,
                                                {examples.has_capitals ? -1 : 2, "",
                                                 [](Notation& n) { n.letters = Letters::upper; }}},
                                        endings(trials)};
  constexpr int kMostUnusual = 13;
  std::vector<Guess> guesses = {{{base, kOneValue, false}}};
  for (const Options& options : parts) {
    std::vector<Guess> longer;
    for (const Guess& guess : guesses) {
      for (const Option& option : options) {
        if (guess.cost + option.cost > kMostUnusual) continue;
        Guess& next = longer.emplace_back(guess);
        option.apply(next.question.notation);
        next.cost += option.cost;
        if (option.cost > 0) next.discounts.emplace_back(option.word, option.cost);
      }
    }
    guesses = std::move(longer);
  }
  return guesses;
}

/// The ways in which statements may follow each other.
std::vector<Notation> sequencings(const Notation& n) {
  std::vector<Notation> ways(n[Op::seq].empty() ? 3 : 6, n);
  ways[1].lines = Lines::per_statement;
  ways[2].lines = Lines::indented;
  if (ways.size() == 3) return ways;
  end_with_semicolons(ways[3]);
  ways[4][Op::seq] = ";;";
  ways[5] = with_line_ends(n);
  return ways;
}

/// For a frame that is accepted in silence.
std::vector<Guess> ways_to_show(const Examples& examples, const Notation& frame) {
  std::vector<std::string> words = {"print",   "write", "return", "output", "println", "writeln",
                                    "display", "show",  "PRINT",  "WRITE",  ""};
  const std::size_t usual = words.size();
  words.insert(words.end(), examples.keywords.begin(), examples.keywords.end());
  std::vector<Guess> guesses;
  for (int way = 0; const Notation& n : sequencings(frame)) {
    for (std::size_t i = 0; i < words.size(); ++i) {
      for (const char* operand : {" $name", "($name)"}) {
        const int cost = i < usual ? 1 + int(i / 3) : 3;
        Guess guess{{n, kOneValue, false}, cost + (2 * way), {{words[i], i < usual ? cost : 1}}};
        (words[i] == "return" ? guess.question.notation.result : guess.question.notation.show) =
            std::string(trimmed(words[i] + operand)) + (ends_with_semicolons(n) ? ";" : "");
        guesses.push_back(std::move(guess));
      }
    }
    ++way;
  }
  return guesses;
}

/// Settles what a program of one variable left open.
bool learn_sequences(Trials& trials, const Notation& frame, ExecSetup& setup) {
  std::vector<Notation> ways = {frame};
  if (!frame.declare.empty()) {
    Notation& listed = ways.emplace_back(frame);
    listed.prologue =
        trimmed(frame.prologue + " " + fill(std::exchange(listed.declare, ""), "name", "$names"));
  }
  for (std::size_t i = 0, count = frame.show.empty() ? 0 : ways.size(); i < count; ++i) {
    Notation once = ways[i];
    std::swap(once.show, once.result);
    ways.push_back(std::move(once));
  }
  for (const Notation& way : ways) {
    for (const Notation& n : sequencings(way)) {
      setup.notation = n;
      if (learn_output(trials, setup)) return true;
    }
  }
  return false;
}

}  // namespace

void end_with_semicolons(Notation& n) {
  for (const Op op : {Op::assign, Op::skip}) n[op] += ";";
  n[Op::seq] = "";
}

bool ends_with_semicolons(const Notation& n) { return n[Op::assign].ends_with(';'); }

Notation with_line_ends(Notation n) {
  n[Op::seq] = "";
  n.lines = Lines::indented;
  return n;
}

bool learn_output(Trials& trials, ExecSetup& setup) {
  Question question{setup.notation, kTelling, false};
  const Trial* trial = &trials.ask(question);
  if (trial->answer != Answer::right && setup.notation.output.empty() && trials.is_quiet(*trial)) {
    const bool is_single = !setup.notation.result.empty();
    const std::string output =
        trials.ask(is_single ? Question{setup.notation, kOneValue, false} : question).reply.output;
    for (const std::string& form : is_single
                                       ? forms_printing(output, "x", std::string(kTellingValue))
                                       : forms_printing(output, "y", "113")) {
      question.notation.output = form;
      trial = &trials.ask(question);
      if (trial->answer == Answer::right) break;
    }
  }
  if (trial->answer != Answer::right) return false;
  setup.notation = question.notation;
  setup.prints_zeros = trial->reply.values[0].has_value();
  const std::array<std::string, 1> name = {"y"};
  setup.prints_names = setup.notation.result.empty() && setup.notation.output.empty() &&
                       read_named_values(trial->reply.output, name)[0] == 113;
  return true;
}

CannotStart no_value_from(const Trial& simplest, std::string_view advice) {
  const Reply& reply = simplest.reply;
  if (reply.transcript.starts_with("exits with status 127") ||
      reply.transcript.starts_with("exits with status 126")) {
    advice = "The shell could not run the command. Try it by hand, with a file in the place of {}.";
  } else if (simplest.answer == Answer::hung) {
    advice =
        "If it reads the program from standard input, leave {} out of the command. If it is slow, "
        "raise --timeout.";
  } else if (!reply.has_complained && !reply.error && shows_the_value(reply)) {
    advice =
        "It shows the value, but several values could not be told apart. Describe its output in a "
        "template (docs/templates.md).";
  } else if (!reply.has_complained) {
    advice =
        "It seems to accept the program, but shows no value. Give --example FILE with a program "
        "that prints one, or add the option that makes it print its store.";
  }
  return CannotStart{
      fmt::format("no final store can be read from --exec. The simplest program tried was\n{}and "
                  "the command {}\n{}",
                  indented(reply.source, "  "), reply.transcript, advice)};
}

void learn_frame(Trials& trials, const Examples& examples, ExecSetup& setup) {
  constexpr std::size_t kMostSilent = 6;
  const Notation canonical = setup.notation;
  if (learn_output(trials, setup)) return;
  trials.learn_end_of_input();
  if (learn_output(trials, setup)) return;
  const Trial& simplest = trials.ask({canonical, kOneValue, false});
  Notation cautious = canonical;
  cautious.lines = Lines::one;
  cautious.spacing = Spacing::everywhere;
  const auto is_whole = [&](Question& question, const Trial& trial) {
    return trials.is_quiet(trial) && shows_the_value(trial.reply) &&
           learn_sequences(trials, question.notation, setup);
  };
  std::size_t silent = 0;
  const auto leads_on = [&](Question& question, const Trial& trial) {
    if (is_whole(question, trial)) return true;
    const bool is_silent = trials.is_quiet(trial) && question.notation.result.empty() &&
                           question.notation.show.empty();
    return is_silent && ++silent <= kMostSilent &&
           trials.search(ways_to_show(examples, question.notation), is_whole);
  };
  const bool cannot_run = simplest.reply.transcript.starts_with("exits with status 127");
  if (cannot_run || !trials.search(frames(trials, examples, cautious), leads_on)) {
    throw no_value_from(simplest, examples.tokens.empty()
                                      ? "Give --example FILE, with a program that it accepts."
                                      : "Check that it accepts the example. If it does, write a "
                                        "template (docs/templates.md).");
  }
}

}  // namespace imp
