#include "harness/subject/reduce.hpp"

#include <filesystem>
#include <unordered_map>
#include <utility>

#include <fmt/format.h>

#include "harness/check/counterexample.hpp"
#include "harness/subject/outside.hpp"
#include "src/support/files.hpp"

namespace imp {

Reduced reduce(const Program& program, Model model, const Reducer& reducer) {
  const TemporaryDirectory directory;
  const std::filesystem::path file = directory.path() / ("case" + reducer.notation.extension);
  std::string last_outcome;
  // Many steps change only the store, which the command never sees.
  std::unordered_map<std::string, bool> known;
  const auto is_wanted = [&](const Case& c) {
    const std::string text =
        Printer().print(compacted(c.program), {.notation = &reducer.notation}) + "\n";
    const auto [entry, is_new] = known.emplace(text, false);
    if (!is_new) return entry->second;
    replace_file(file, text);
    Process process(with_file(reducer.command, file));
    try {
      const Process::Event event = process.await_end(reducer.timeout_seconds);
      last_outcome = misbehaviour_of(event, process, reducer.timeout_seconds).what();
    } catch (const Interrupted&) {
      last_outcome = "was interrupted";
    }
    return entry->second = process.exit_status() == 0;
  };
  Case first;
  first.model = model;
  first.program = program;
  first.store = Store(program.names.size(), Unset::zero);
  if (!is_wanted(first)) {
    throw InputError(fmt::format(
        "--test must exit 0 on the program as it is given (written in the syntax '{}'), but it {}",
        reducer.notation.name, last_outcome));
  }
  Shrunk shrunk = shrink_against_clock(first, {.fails = is_wanted}, reducer.seconds);
  return {std::move(shrunk.smallest.program), known.size()};
}

}  // namespace imp
