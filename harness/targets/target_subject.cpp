#include "harness/targets/target_subject.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "harness/check/deduplicate.hpp"
#include "harness/targets/connection.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// By default a check gets this many files of cases.
constexpr std::uint64_t kDefaultFiles = 10;

std::unique_ptr<TargetConnection> connection_for(const TargetSetup& setup) {
  return setup.target.reader ? analyser_connection(setup) : compiler_connection(setup);
}

void require_installed(const Target& target) {
  const std::optional<std::string> missing = missing_program(target);
  if (!missing) return;
  throw CannotStart(
      fmt::format("the target {} needs '{}', which is not installed{}", target.name, *missing,
                  target.package.empty()
                      ? ""
                      : "; Debian has the target's usual tools in: apt install " + target.package));
}

void require_model(const Constraints& constraints, const Target& target) {
  const Model model = target.model;
  if (constraints.ints.value_or(model.ints) != model.ints ||
      constraints.unset.value_or(model.unset) != model.unset ||
      constraints.division.value_or(model.division) != model.division)
    throw InputError(
        fmt::format("the target {} has the model {}, which only a target's file can change",
                    target.name, to_flags(model)));
}

/// A tool that cannot even take one assignment is set up wrongly, and is not at fault.
void require_working(const TargetSetup& setup, const Property& theorem, Deadline cutoff) {
  Case c;
  c.model = setup.target.model;
  c.program = parse("x := 7");
  c.store = Store(1, Unset::zero);
  const auto check = [&] {
    return connection_for(setup)->check(theorem, c, {TimeoutMode::search, cutoff});
  };
  Verdict verdict = check();
  if (verdict.timed_out()) verdict = check();
  if (verdict.kind() == Verdict::Kind::holds) return;
  std::string text = fmt::format("the target {} does not work even on 'x := 7': {}",
                                 setup.target.name, verdict.reason());
  for (const Observation& side : verdict.sides())
    text += fmt::format("\n  {}: {}", side.who, side.gave);
  if (!setup.target.package.empty()) text += "\nIt needs these packages: " + setup.target.package;
  throw CannotStart(text);
}

class TargetSubject final : public Subject {
 public:
  TargetSubject(Target target, double timeout) : setup_{std::move(target), "", timeout} {}

  Probes probe(const Constraints& constraints, Deadline cutoff) override {
    using enum Construct;
    const Target& target = setup_.target;
    require_model(constraints, target);
    require_installed(target);
    setup_.version = tool_version(target, cutoff);
    const Stopwatch stopwatch;
    require_working(setup_, properties().front(), cutoff);
    setup_.trivial_seconds = stopwatch.seconds();

    Probes probes{constraints};
    probes.constraints.fix(target.model);
    probes.constraints.allowed =
        constraints.allowed - Constructs{assert_, unfit, groups, long_names, exotic_names};
    probes.tested = reachable(probes.constraints.allowed);
    probes.notes.push_back(fmt::format("The target {}: {}{}", target.name, target.tool,
                                       setup_.version.empty() ? "" : " (" + setup_.version + ")"));
    return probes;
  }

  [[nodiscard]] Properties properties() const override {
    return {*find_property(setup_.target.reader ? "absint.abstract_containment"
                                                : "compiler.terminating")};
  }
  [[nodiscard]] GeneratorParameters inputs(const Property& /*property*/) const override {
    return {.outcome = ExpectedOutcome::terminates,
            .scale = setup_.target.nodes < Target().nodes ? Scale::medium : Scale::full,
            .ranges = setup_.target.reader.has_value(),
            .choice = true,
            .idioms = true};
  }
  std::unique_ptr<Connection> open() override { return connection_for(setup_); }
  [[nodiscard]] const Triage& triage() const override { return by_signature(); }
  [[nodiscard]] std::optional<std::uint64_t> default_cases() const override {
    return kDefaultFiles * setup_.target.batch;
  }
  [[nodiscard]] std::size_t batch_size(const Property& /*property*/) const override {
    return setup_.target.batch;
  }

 private:
  TargetSetup setup_;
};

}  // namespace

std::unique_ptr<Subject> target_subject(Target target, double timeout) {
  return std::make_unique<TargetSubject>(std::move(target), timeout);
}

}  // namespace imp
