#include "harness/targets/target_subject.hpp"

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/check/deduplicate.hpp"
#include "harness/targets/campaign.hpp"
#include "harness/targets/files.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// By default a check gets this many files of cases.
constexpr std::uint64_t kDefaultFiles = 10;

std::unique_ptr<TargetConnection> connection_for(const TargetSetup& setup) {
  return setup.target.reader ? analyser_connection(setup) : compiler_connection(setup);
}

/// Those of the target's variants whose programs are there. Throws CannotStart if there is none.
std::vector<Target> installed_variants(const Target& target) {
  std::vector<Target> installed;
  std::set<std::string> missing;
  for (Target& variant : target.variants()) {
    if (const std::optional<std::string> program = missing_program(variant)) {
      missing.insert("'" + *program + "'");
    } else {
      installed.push_back(std::move(variant));
    }
  }
  if (!installed.empty()) return installed;
  throw CannotStart(fmt::format(
      "the target {} needs {}, which is not installed{}", target.name, fmt::join(missing, " or "),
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
Verdict on_one_assignment(const TargetSetup& setup, const Property& theorem, Deadline cutoff) {
  Case c;
  c.model = setup.target.model;
  c.program = parse("x := 7");
  c.store = Store(1, Unset::zero);
  const auto check = [&] {
    return connection_for(setup)->check(theorem, c, {TimeoutMode::search, cutoff});
  };
  const Verdict verdict = check();
  return verdict.timed_out() ? check() : verdict;
}

/// A line for each thing that was seen, other than these.
std::string lines_of(const Verdict& verdict, std::initializer_list<std::string_view> omitted) {
  std::string text;
  for (const Observation& side : verdict.sides()) {
    if (std::ranges::count(omitted, side.who) == 0)
      text += fmt::format("\n  {}: {}", side.who, side.gave);
  }
  return text;
}

/// Another version of a tool may refuse a flag, but it does not give another value.
bool is_wrong_answer(const Verdict& verdict) {
  return std::ranges::any_of(verdict.sides(), [](const Observation& side) {
    return side.who == "actual" ? side.gave.starts_with(kResultMark)
                                : side.who == "the analyser says";
  });
}

/// Asks a C compiler how wide its types are. If it does not say, only `char` is used beside the
/// target's own type.
void measure_types(Target& target, ToolLimits limits) {
  std::vector<std::string> types = {target.type, "short", "int", "long", "long long"};
  for (; types.size() >= 4; types.pop_back()) {
    const std::vector<std::vector<Int>> lines =
        result_lines(run_tool(target, c_sizes(target, types), limits).output, {});
    if (lines.size() != 1 || lines[0].size() != types.size() ||
        std::ranges::any_of(lines[0], [](const Int& n) { return n.is_absent() || n < 1 || n > 8; }))
      continue;
    const auto width = [&](std::size_t i) {
      return i < types.size() ? 8 * unsigned(lines[0][i].small()) : 0;
    };
    if (width(0) < target.model.width())
      throw CannotStart(
          fmt::format("the target {} has 'ints = {}', but the type '{}' of '{}' has {} bits",
                      target.name, name(target.model.ints), target.type, target.tool, width(0)));
    target.use(IntegerTypes::of_c({width(1), width(2), width(3), width(4)}, width(0))
                   .value_or(target.types));
    return;
  }
}

/// The first variant of the target that works. Throws CannotStart with what each of them said.
TargetSetup working(const TargetSetup& wanted, const Property& theorem, Deadline cutoff,
                    std::vector<std::string>& notes) {
  std::vector<std::string> errors;
  for (Target& variant : installed_variants(wanted.target)) {
    TargetSetup setup{std::move(variant), "", wanted.timeout};
    setup.version = tool_version(setup.target, cutoff);
    if (setup.target.language.is_c() && !setup.target.reader)
      measure_types(setup.target, {20 * setup.timeout, 10 * setup.timeout, cutoff});
    const Stopwatch stopwatch;
    const Verdict verdict = on_one_assignment(setup, theorem, cutoff);
    setup.trivial_seconds = stopwatch.seconds();
    if (verdict.kind() == Verdict::Kind::holds) return setup;
    errors.push_back(fmt::format("the target {} does not work even on 'x := 7': {}{}",
                                 setup.target.name, verdict.reason(),
                                 lines_of(verdict, {"file", "expected"})));
    if (is_wrong_answer(verdict)) break;
    notes.push_back(
        "Passed over, as it does not work on 'x := 7': " + shown_commands(setup.target) +
        lines_of(verdict, {"file", "expected", "command", "version"}));
  }
  throw CannotStart(joined(errors, "\n"));
}

class TargetSubject final : public Subject {
 public:
  explicit TargetSubject(std::vector<TargetSetup> setups) : setups_(std::move(setups)) {}

  Probes probe(const Constraints& constraints, Deadline cutoff) override {
    using enum Construct;
    require_model(constraints, target());
    Probes probes{constraints};
    for (TargetSetup& setup : setups_) {
      setup = working(setup, properties().front(), cutoff, probes.notes);
      const Target& own = setup.target;
      probes.notes.push_back(fmt::format("The target {}: {}{}", own.name, own.tool,
                                         setup.version.empty() ? "" : " (" + setup.version + ")"));
    }
    probes.constraints.fix(target().model);
    probes.constraints.allowed =
        constraints.allowed - Constructs{assert_, unfit, groups, long_names, exotic_names};
    probes.tested = reachable(probes.constraints.allowed);
    return probes;
  }

  [[nodiscard]] Properties properties() const override {
    return {
        *find_property(target().reader ? "absint.abstract_containment" : "compiler.terminating")};
  }
  [[nodiscard]] GeneratorParameters inputs(const Property& /*property*/) const override {
    return {.outcome = ExpectedOutcome::terminates,
            .scale = target().nodes < Target().nodes ? Scale::medium : Scale::full,
            .ranges = target().reader.has_value(),
            .choice = target().reader.has_value(),
            .idioms = true,
            .forms = !target().reader,
            .turns = target().turns,
            .limit = target().nodes < Target().nodes ? 0U : 256U};
  }
  std::unique_ptr<Connection> open() override {
    std::vector<std::unique_ptr<TargetConnection>> tools;
    std::ranges::transform(setups_, std::back_inserter(tools), connection_for);
    return campaign(std::move(tools));
  }
  [[nodiscard]] const Triage& triage() const override { return by_cause(); }
  [[nodiscard]] std::optional<std::uint64_t> default_cases() const override {
    return kDefaultFiles * target().batch;
  }
  [[nodiscard]] std::size_t batch_size(const Property& /*property*/) const override {
    return target().batch;
  }

 private:
  [[nodiscard]] const Target& target() const { return setups_[0].target; }

  std::vector<TargetSetup> setups_;
};

}  // namespace

std::unique_ptr<Subject> target_subject(const Target& target, const std::vector<std::string>& tools,
                                        double timeout) {
  std::vector<TargetSetup> setups;
  if (tools.empty()) setups.push_back({target, "", timeout});
  for (const std::string& tool : tools) {
    Target& own = setups.emplace_back(TargetSetup{target, "", timeout}).target;
    own.tool = tool;
    own.alternatives.erase("tool");
  }
  return std::make_unique<TargetSubject>(std::move(setups));
}

}  // namespace imp
