#include <string>
#include <string_view>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/library/convert.hpp"
#include "src/support/thread.hpp"
#include "src/syntax/print/printer.hpp"
#include "src/syntax/read/parser.hpp"

namespace impcheck {

Term parse(std::string_view text) {
  // A short text cannot nest deeply enough to fill the caller's stack.
  constexpr std::size_t kShortText = 500;
  Term term;
  const auto read = [&](std::size_t) {
    imp::Model model;
    const imp::Program program = imp::read_text(text, imp::c::Purpose::run, model);
    term = imp::to_public(program.body(), program);
  };
  text.size() <= kShortText ? read(0) : imp::in_parallel(1, read);
  return term;
}

std::string to_text(const Term& term) {
  std::string text;
  imp::with_stack_for(term, [&] {
    const imp::Sort sort = imp::sort_of(term);
    imp::Program program;
    text = imp::to_line(
        imp::from_public(term, sort == imp::Sort::test ? imp::Sort::assertion : sort, program),
        program);
  });
  return text;
}

Run run(const Term& command, const Store& store, Model model) {
  Run outcome;
  imp::with_stack_for(command, [&] {
    const imp::Case c = imp::from_public(model, command, store);
    const imp::Run result = imp::reference_run(imp::setting_of(c), c.body(), c.store);
    outcome = {imp::to_public(result.outcome()),
               result.terminates() ? imp::to_public(result.store, c.names()) : Store()};
  });
  return outcome;
}

namespace detail {

std::string show(const Term& term) try {
  return to_text(term);
} catch (const imp::InputError& error) {
  return fmt::format("a malformed term ({})", error.what());
}

std::string show(const Run& run) {
  if (run.outcome != Outcome::terminates)
    return std::string(name(imp::outcome_of(imp::from_public(run.outcome))));
  return "terminates with " + imp::show(run.store);
}

std::string show(const Case& c) {
  return fmt::format("{}\n  from {}, live {{{}}}", show(c.program), imp::show(c.store),
                     fmt::join(c.live, ", "));
}

}  // namespace detail
}  // namespace impcheck
