#include "harness/library/settings.hpp"

#include <algorithm>
#include <cerrno>
#include <optional>
#include <string_view>

#include <fmt/format.h>

#include "harness/library/convert.hpp"
#include "src/support/files.hpp"
#include "src/support/quantities.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// What `read` makes of an environment variable, unless that is unset or empty.
template <class Read>
auto setting(const char* name, const Read& read)
    -> std::optional<decltype(read(std::string_view()))> {
  const std::string_view value = environment(name);
  if (value.empty()) return std::nullopt;
  try {
    return read(value);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

std::optional<std::uint64_t> count_setting(const char* name, std::uint64_t least) {
  return setting(name, [least](std::string_view text) { return read_count(text, least); });
}

ExpectedOutcome expected_for(std::optional<impcheck::Outcome> outcome) {
  if (!outcome) return ExpectedOutcome::any;
  switch (*outcome) {
    case impcheck::Outcome::terminates: return ExpectedOutcome::terminates;
    case impcheck::Outcome::diverges: return ExpectedOutcome::diverges;
    case impcheck::Outcome::wrong: return ExpectedOutcome::goes_wrong;
    case impcheck::Outcome::unknown: break;
  }
  throw InputError("the outcome must be terminates, diverges or wrong");
}

}  // namespace

Constraints constraints_of(const impcheck::Options& options) {
  Constraints constraints;
  constraints.fix(from_public(options.model));
  constraints.allowed =
      Constructs::all() - read_constructs(options.without) - Constructs{Construct::unfit};
  constraints.size = options.size;
  if (options.size > Constraints::kMaxSize)
    throw InputError(fmt::format("the size must be at most {}", Constraints::kMaxSize));
  return constraints;
}

GeneratorParameters inputs_of(const impcheck::Options& options) {
  return {.outcome = expected_for(options.outcome), .live = true, .without = {Construct::assert_}};
}

bool has_outcome(const Case& c, const impcheck::Options& options) {
  return !options.outcome ||
         to_public(reference_run(setting_of(c), c.body(), c.store).outcome()) == options.outcome;
}

impcheck::Options overridden(impcheck::Options options) {
  options.seed = count_setting("IMPCHECK_SEED", 0).value_or(options.seed);
  if (const std::optional<double> seconds = setting("IMPCHECK_TIME", read_seconds)) {
    options.time = std::chrono::duration<double>(*seconds);
    options.cases = impcheck::Options().cases;
  }
  options.cases = count_setting("IMPCHECK_CASES", 1).value_or(options.cases);
  options.isolate = count_setting("IMPCHECK_ISOLATE", 0).value_or(options.isolate ? 1 : 0) != 0;
  if (const std::string_view corpus = environment("IMPCHECK_CORPUS"); !corpus.empty())
    options.corpus = corpus;
  if (const std::string_view without = environment("IMPCHECK_WITHOUT"); !without.empty())
    options.without.append(",").append(without);
  return options;
}

CheckRequest request_of(const impcheck::Options& options, const std::string& arguments) {
  if (options.cases == 0 || options.jobs == 0)
    throw InputError("cases and jobs must be at least 1");
  if (options.time.count() < 0 || options.timeout.count() <= 0)
    throw InputError("time and timeout must be positive");
  CheckRequest request{.options = {.seed = options.seed,
                                   .cases = options.cases,
                                   .only_case = count_setting("IMPCHECK_CASE", 0),
                                   .timeout = options.timeout.count(),
                                   .jobs = options.jobs},
                       .constraints = constraints_of(options)};
  if (request.options.only_case >= kEndlessCases)
    throw InputError("IMPCHECK_CASE: there is no case with that number");
  if (options.time.count() > 0) {
    request.options.seconds = options.time.count();
    if (options.cases == impcheck::Options().cases && environment("IMPCHECK_CASES").empty())
      request.options.cases.reset();
  }
  const std::string program =
      fmt::format("{}{}{}{}", options.isolate ? "IMPCHECK_ISOLATE=1 " : "",
                  shell_quoted(program_invocation_name), arguments.empty() ? "" : " ", arguments);
  request.command.of_case = [program](const CheckRequest& own, const Property&,
                                      Constructs without) {
    return fmt::format(
        "IMPCHECK_SEED={} IMPCHECK_CASE=\a {}{}", own.options.seed,
        without.empty() ? "" : "IMPCHECK_WITHOUT=" + joined(without.names(), ",") + " ", program);
  };
  request.command.of_file = [program](const CheckRequest&, const std::string& path) {
    return fmt::format("IMPCHECK_REPLAY={} {}", shell_quoted(path), program);
  };
  request.command.of_check = [program](const CheckRequest& own) {
    return fmt::format("IMPCHECK_SEED={} {}", own.options.seed, program);
  };
  return request;
}

void add_saved_cases(CheckRequest& request, const impcheck::Options& options,
                     const Properties& properties) {
  SavedCases& saved = request.saved;
  const std::string chosen(environment("IMPCHECK_REPLAY"));
  std::vector<Regression> found;
  if (!chosen.empty()) {
    found = {{chosen, read_saved_case(read_source(chosen))}};
    saved.only_replays = true;
  } else if (!options.corpus.empty()) {
    saved.corpus = options.corpus;
    found = read_corpus(options.corpus);
  }
  for (Regression& regression : found) {
    const bool is_own =
        std::ranges::count(properties, regression.saved.property, &Property::id) > 0;
    if (is_own) saved.regressions.push_back(regression);
    // Other tests may share the directory.
    if (is_own || (chosen.empty() && regression.saved.property != kFuzzProperty)) continue;
    regression.must_be_decided = false;
    for (const Property& property : properties) {
      regression.saved.property = property.id;
      saved.regressions.push_back(regression);
    }
  }
}

}  // namespace imp
