#include "harness/subject/reduce.hpp"

#include <filesystem>
#include <unordered_map>
#include <utility>

#include <fmt/format.h>

#include "generators/shrink/shrink_text.hpp"
#include "harness/check/shrink.hpp"
#include "harness/subject/waiting.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// `command` for another directory: each plain word that names a file here, other than the one
/// that is being shrunk, is given its whole path.
std::string relocated(std::string_view command, const std::filesystem::path& input) {
  std::string result;
  while (!command.empty()) {
    const std::string word(command.substr(0, std::max<std::size_t>(1, command.find(' '))));
    command.remove_prefix(word.size());
    std::error_code ignored;
    if (std::filesystem::is_regular_file(word, ignored) && is_same_place(word, input)) {
      result += shell_quoted("./" + input.filename().string());
    } else if (std::filesystem::is_regular_file(word, ignored) &&
               word.find_first_of("./") != std::string::npos) {
      result += shell_quoted(std::filesystem::absolute(word).string());
    } else {
      result += word;
    }
  }
  return result;
}

/// The user's command, which is asked about each text once.
class UserTest {
 public:
  UserTest(const Reducer& reducer, const std::filesystem::path& input)
      : reducer_(reducer),
        is_given_file_(reducer.command.find("{}") != std::string::npos),
        command_(is_given_file_ ? reducer.command : relocated(reducer.command, input)),
        name_(is_given_file_ || input == "-" ? "case" + reducer.notation.extension
                                             : input.filename().string()) {}

  bool accepts(const std::string& text) {
    const auto [entry, is_new] = known_.emplace(std::hash<std::string>()(text), false);
    if (!is_new) return entry->second;
    const TemporaryDirectory directory;
    const std::filesystem::path file = directory.path() / name_;
    replace_file(file, text);
    const std::string start =
        is_given_file_ ? ""
                       : fmt::format("cd {} || exit\n", shell_quoted(directory.path().string()));
    Process process(start + with_file(command_, file));
    try {
      const Process::Event event = process.await_end(reducer_.timeout_seconds);
      last_outcome = error_of(event, process, reducer_.timeout_seconds).what();
    } catch (const Interrupted&) {
      last_outcome = "was interrupted";
    }
    return entry->second = process.exit_status() == 0;
  }

  [[nodiscard]] bool is_given_file() const { return is_given_file_; }
  [[nodiscard]] std::size_t calls() const { return known_.size(); }

  std::string last_outcome;

 private:
  const Reducer& reducer_;
  bool is_given_file_;
  std::string command_;
  std::string name_;
  std::unordered_map<std::size_t, bool> known_;
};

std::string reprinted(const Program& program, const Notation& notation) {
  return Printer().print(compacted(program), {.notation = &notation}) + "\n";
}

[[noreturn]] void refuse_blind_test() {
  throw InputError(
      "--test also exits 0 on an empty file, so it does not tell the problem from any other. "
      "Have it look at the file: {}, or the file's own name in the current directory");
}

Reduced reduce_tree(const Reducer& reducer, UserTest& test, const Program& program) {
  // A test for a parser's refusal takes an empty file, and can still tell programs apart.
  if (test.accepts("") &&
      (!test.is_given_file() || test.accepts(reprinted(parse("skip"), reducer.notation))))
    refuse_blind_test();
  const Case first{.model = reducer.model,
                   .program = program,
                   .store = Store(program.names.size(), Unset::zero)};
  const auto fails = [&](const Case& c) {
    return test.accepts(reprinted(c.program, reducer.notation));
  };
  const SteadyClock clock;
  const Program smallest =
      shrink_within(first, {.fails = fails}, {reducer.seconds, kSlowWalkSeconds}, {&clock})
          .smallest.program;
  return {reprinted(smallest, reducer.notation), smallest, test.calls()};
}

Reduced reduce_text(const Reducer& reducer, UserTest& test, std::string smallest) {
  if (test.accepts("")) refuse_blind_test();
  const SteadyClock clock;
  const Deadline deadline{&clock, reducer.seconds};
  try {
    shrink_text(smallest, [&](const std::string& text) {
      if (deadline.has_passed()) throw OutOfTime();
      const bool is_wanted = test.accepts(text);
      if (is_wanted) smallest = text;
      return is_wanted;
    });
  } catch (const OutOfTime&) {
    return {smallest, std::nullopt, test.calls()};
  }
  return {smallest, std::nullopt, test.calls()};
}

}  // namespace

Reduced reduce(const Reducer& reducer, const std::string& path, const std::string& bytes,
               const std::optional<Program>& program) {
  UserTest test(reducer, path);
  if (program && test.accepts(reprinted(*program, reducer.notation)))
    return reduce_tree(reducer, test, *program);
  if (test.accepts(bytes)) return reduce_text(reducer, test, bytes);
  throw InputError(fmt::format("--test must exit 0 on the program as it is given, but it {}",
                               test.last_outcome));
}

}  // namespace imp
