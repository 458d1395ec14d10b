#include "cli/gate.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <filesystem>
#include <mutex>
#include <utility>

#include <fmt/format.h>

#include "cli/output.hpp"
#include "harness/report/status.hpp"
#include "harness/subject/waiting.hpp"
#include "src/core/walk.hpp"
#include "src/support/cores.hpp"
#include "src/support/files.hpp"
#include "src/support/thread.hpp"

namespace imp {

namespace {

constexpr std::string_view kOutOfTime = "the time ran out; allow more --time";

std::vector<Source> sources_of(const ProofTask& question) {
  std::vector<Source> sources;
  std::ranges::transform(question.files, std::back_inserter(sources), read_source);
  return sources;
}

PropertyResult result_of(const ProofTask& question, const ProofResult& answer) {
  PropertyResult result;
  result.id = question.name;
  result.statement = question.statement;
  result.verdict = answer.verdict;
  result.planned_cases = 1;
  if (answer.exit == Exit::holds) {
    result.ledger.enter(Entry::holds);
  } else if (answer.exit == Exit::fails) {
    result.ledger.enter(Entry::fails);
    Counterexample& found = result.counterexamples.emplace_back();
    found.how = answer.verdict;
    found.text = answer.reason;
    found.listing = answer.text;
    found.tree = "null";
    found.origin = question.name;
    found.repeat = answer.repeat;
    for (const auto& [name, value] : answer.json.at("store").items())
      found.store.emplace_back(name, value.get<std::string>());
  } else {
    result.ledger.enter(Entry::budget);
    result.inconclusive_reason = answer.reason;
  }
  judge(result, Programs::generated);
  return result;
}

Report blank_report() {
  Report report;
  const std::string words = read_bytes("/proc/self/cmdline");
  report.command = "impcheck";
  for (std::size_t at = words.find('\0') + 1; at < words.size(); at = words.find('\0', at) + 1)
    report.command += " " + shell_quoted(words.c_str() + at);
  return report;
}

bool is_program(const std::filesystem::path& path) try {
  if (path.extension() == ".imp" || path.extension() == ".c") return true;
  return path.extension() != ".h" && size(parse(read_source(path.string())).body()) > 1;
} catch (const InputError&) {
  return false;
}

}  // namespace

void ProofResult::add_model(Model model, bool is_about_c) {
  const bool ignores_overflow = is_about_c && verdict == "proved" && !model.is_bounded();
  json["model"] = {
      {"ints", name(model.ints)}, {"unset", name(model.unset)}, {"division", name(model.division)}};
  json["ignores_overflow"] = ignores_overflow;
  if (!is_about_c) return;
  const std::string flags =
      fmt::format("--ints {} --division {}", name(model.ints), name(model.division));
  text += fmt::format("  in the model {}\n", flags);
  if (!ignores_overflow) return;
  const std::string caveat =
      "the proof ignores overflow, as its integers are unbounded; see --ints wrap32 and checked32";
  text += "  " + caveat + "\n";
  reason += "; " + caveat;
}

void Gate::declare(Flags& flags) {
  flags.toggle("--require-proof", "Exit with 3 for anything short of a proof", requires_proof_);
  flags.option({"--time", "TIME", "Give up on what is still open after this long, in all"},
               [this](const std::string& text) { seconds_ = read_seconds(text); });
  flags.count(
      {"--jobs", "N", "How many files to work on at once (default: the cores that it may use)"}, 1,
      jobs_);
  reports_.declare_files(flags);
}

ProofResult Gate::no_answer(const std::string& reason, Exit exit) const {
  const std::string verdict = exit == Exit::bad_input ? "refused" : undecided_;
  return {verdict,
          exit,
          reason,
          fmt::format("{}: {}\n", verdict, reason),
          {{"verdict", verdict}, {"reason", reason}, {"store", nullptr}}};
}

ProofResult Gate::gated(ProofResult answer) const {
  if (requires_proof_ && answer.exit == Exit::holds && answer.verdict != "proved") {
    answer.exit = Exit::undecided;
    answer.reason = "a proof is required, and there is none: " + answer.reason;
  }
  answer.json["warnings"] = answer.warnings;
  return answer;
}

// Z3 cannot be stopped from outside, and its state is not for threads to share.
ProofResult Gate::in_child(const ProofTask& question, const std::vector<Source>& sources,
                           double seconds) const {
  Process child([&](const Process::Say& say) {
    ProofResult found = no_answer("");
    try {
      found = question.answer(sources);
    } catch (const InputError& error) {
      found = no_answer(error.what(), Exit::bad_input);
    } catch (const std::exception& error) {
      found = no_answer(std::string("gave up: ") + error.what());
    }
    say(dump(Json::array({found.verdict, found.exit, found.reason, found.text, found.json,
                          found.warnings, found.repeat})));
  });
  constexpr double kAMonth = 2.6e6;
  const Process::Event event = child.await_line(std::clamp(seconds, 0.0, kAMonth));
  if (event == Process::Event::timed_out) return no_answer(std::string(kOutOfTime));
  if (event != Process::Event::line) return no_answer("the prover " + child.ending());
  const Json parts = Json::parse(child.output);
  return {parts[0].get<std::string>(),
          parts[1].get<Exit>(),
          parts[2].get<std::string>(),
          parts[3].get<std::string>(),
          parts[4],
          parts[5].get<std::vector<std::string>>(),
          parts[6].get<std::string>()};
}

Exit Gate::ask_one(const ProofTask& question, const Common& common) const {
  reports_.begin(question.files);
  const Stopwatch stopwatch;
  const std::vector<Source> sources = sources_of(question);
  if (seconds_) handle_signals();
  const ProofResult answer =
      gated(seconds_ ? in_child(question, sources, *seconds_) : question.answer(sources));
  if (answer.exit == Exit::bad_input) throw InputError(answer.reason);
  for (const std::string& warning : answer.warnings) print_notice(warning);
  common.json() ? print_json(answer.json) : print_text(answer.text);
  if (!reports_.has_files()) return answer.exit;
  Report report = blank_report();
  report.results = {result_of(question, answer)};
  report.notes = answer.warnings;
  report.seconds = report.results[0].ledger.seconds = stopwatch.seconds();
  if (const std::vector<std::string> errors = reports_.write(report); !errors.empty())
    throw InputError(joined(errors, "; "));
  return answer.exit;
}

// So that one hard question does not starve the rest, each first gets a share of the time. What is
// left over then goes to those for which that was too little.
std::vector<std::optional<ProofResult>> Gate::answers_to(
    const std::vector<ProofTask>& questions,
    const std::function<void(std::size_t, const ProofResult&)>& on_answer) const {
  const std::size_t jobs = std::min(jobs_.value_or(available_cores()), questions.size());
  const SteadyClock clock;
  const Deadline end{&clock, seconds_.value_or(HUGE_VAL)};
  std::vector<std::optional<ProofResult>> answers(questions.size());
  std::mutex mutex;
  for (const bool is_last_round : {false, true}) {
    std::atomic<std::size_t> next = 0;
    in_parallel(jobs, [&](std::size_t) {
      for (std::size_t i = next++; i < questions.size() && !clock.is_interrupted(); i = next++) {
        if (answers[i]) continue;
        const double share =
            is_last_round ? 1 : std::min(1.0, double(jobs) / double(questions.size() - i));
        ProofResult answer = no_answer(std::string(kOutOfTime));
        try {
          if (!end.has_passed())
            answer = in_child(questions[i], sources_of(questions[i]), share * end.remaining());
        } catch (const InputError& error) {
          answer = no_answer(error.what(), Exit::bad_input);
        } catch (const Interrupted&) {
          return;
        }
        if (answer.reason == kOutOfTime && !is_last_round) continue;
        const std::scoped_lock lock(mutex);
        on_answer(i, answers[i].emplace(gated(std::move(answer))));
      }
    });
  }
  return answers;
}

Exit Gate::ask_all(const std::vector<ProofTask>& questions, const std::vector<std::string>& notes,
                   const Common& common) const {
  std::vector<std::string> inputs;
  for (const ProofTask& question : questions)
    inputs.insert(inputs.end(), question.files.begin(), question.files.end());
  reports_.begin(inputs);
  if (questions.empty()) throw InputError("there is no program to work on. " + joined(notes, " "));
  handle_signals();
  const Stopwatch stopwatch;
  const auto answers = answers_to(questions, [&](std::size_t i, const ProofResult& answer) {
    if (!common.json())
      print_line(printable(
          fmt::format("{:<20} {}: {}", answer.verdict, questions[i].name, answer.reason)));
  });
  Report report = blank_report();
  report.notes = notes;
  bool has_bad_input = false;
  for (std::size_t i = 0; i < questions.size(); ++i) {
    const ProofResult answer = answers[i].value_or(no_answer("it was interrupted"));
    report.results.push_back(result_of(questions[i], answer));
    report.notes.insert(report.notes.end(), answer.warnings.begin(), answer.warnings.end());
    report.complete &= answers[i].has_value();
    has_bad_input |= answer.exit == Exit::bad_input;
  }
  report.seconds = stopwatch.seconds();
  const Exit exit = reports_.deliver(std::move(report), common);
  return has_bad_input && exit != Exit::fails ? Exit::bad_input : exit;
}

std::vector<std::string> programs_under(const std::string& folder,
                                        std::vector<std::string>& notes) try {
  namespace fs = std::filesystem;
  std::vector<std::string> programs;
  std::vector<std::string> others;
  for (auto entry = fs::recursive_directory_iterator(folder); entry != fs::end(entry); ++entry) {
    const fs::path& path = entry->path();
    if (path.filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_symlink() || !entry->is_directory()) {
      const bool is_special = entry->exists() && !entry->is_regular_file();
      (!is_special && is_program(path) ? programs : others)
          .push_back(path.lexically_relative(folder).string());
    }
  }
  std::ranges::sort(programs);
  std::ranges::sort(others);
  if (!others.empty())
    notes.push_back(fmt::format("Passed over in {}, as they are no programs: {}.", folder,
                                abbreviated(joined(others, ", "), 500)));
  return programs;
} catch (const std::filesystem::filesystem_error& error) {
  throw InputError(
      fmt::format("cannot read {}: {}", error.path1().string(), error.code().message()));
}

}  // namespace imp
