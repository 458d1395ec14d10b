#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "harness/check/runner.hpp"
#include "harness/library/convert.hpp"
#include "harness/report/text_report.hpp"
#include "harness/subject/outside.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"

namespace imp {
namespace {

Operations operations_from(const impcheck::Implementation& own) {
  const auto source = [](const Program& program) {
    return to_public(erased(program).body(), program.names);
  };
  Operations operations;
  if (own.run) {
    operations.run = [=](Model model, const Program& program, const Store& store,
                         std::uint64_t max_iterations) {
      const impcheck::Run run =
          own.run(source(program), to_public(store, program.names), max_iterations);
      return Run{from_public(run.outcome), from_public(run.store, program.names, model.unset)};
    };
  }
  if (own.compile) {
    operations.compile = [=](Model, const Program& program, Names& names) {
      Code code;
      for (const std::string& line : own.compile(source(program)))
        code.push_back(read_instruction(line, names));
      return code;
    };
  }
  if (own.optimize) {
    operations.optimize = [=](Model, const Program& program, const VarSet& live) {
      Program result = blank_like(program);
      result.set_body(read_command(
          from_public(own.optimize(source(program), to_public(live, program.names))), result));
      return result;
    };
  }
  if (own.analyze) {
    operations.analyze = [=](Model, const Program& program, const Ranges& start) {
      const std::optional<impcheck::Ranges> end =
          own.analyze(source(program), to_public(start, program.names));
      return end ? std::optional(from_public(*end, program.names)) : std::nullopt;
    };
  }
  if (own.vcg) {
    operations.vcg = [=](Model, Program& program) {
      const auto part = [&](Term t) { return to_public(or_true(program.tree, t), program.names); };
      Conditions conditions;
      for (const impcheck::Term& p :
           own.vcg(part(program.pre()), part(program.body()), part(program.post())))
        conditions.push_back(read_assertion(from_public(p), program));
      return conditions;
    };
  }
  return operations;
}

Plan plan_from(const impcheck::Options& options) {
  if (options.cases == 0 || options.jobs == 0)
    throw InputError("cases and jobs must be at least 1");
  Plan plan;
  plan.seed = options.seed;
  plan.cases = options.cases;
  plan.jobs = options.jobs;
  plan.sampled_cases = 0;
  plan.space.fix(from_public(options.model));
  plan.space.allowed =
      plan.space.allowed - read_constructs(options.without) - Constructs{Construct::unfit};
  return plan;
}

impcheck::Result result_of(const Plan& plan) {
  Report report = run_check(plan);
  impcheck::Result result{to_public(report.status()), "", std::nullopt};
  for (PropertyResult& property : report.results) {
    result.report += result_line(property) + "\n";
    for (Counterexample& found : property.counterexamples) {
      found.repeat = "run this test again, with the seed " + std::to_string(plan.seed);
      if (!result.counterexample)
        result.counterexample = to_public(read_saved_case({"case", found.saved_case}).c);
    }
  }
  result.report += closing_text(report);
  return result;
}

}  // namespace
}  // namespace imp

namespace impcheck {

Result check(const Implementation& implementation, const Options& options) {
  const imp::Operations operations = imp::operations_from(implementation);
  std::vector<imp::Service> services;
  std::ranges::copy_if(imp::kEvery<imp::Service>, std::back_inserter(services),
                       [&](imp::Service service) { return operations.has(service); });
  if (services.empty()) throw imp::InputError("the implementation has no operation to check");
  imp::Plan plan = imp::plan_from(options);
  imp::confine(plan, services, {imp::Construct::assert_});
  plan.open_workbench = [&] {
    imp::Workbench bench;
    bench.tools.replace(operations);
    return bench;
  };
  return imp::result_of(plan);
}

Result check(const std::function<Verdict(const Case&)>& property, const Options& options) {
  const auto judge = [&](const imp::Toolchain&, const imp::Case& c) {
    const Verdict verdict = property(imp::to_public(c));
    if (verdict == Verdict::undecided) return imp::Verdict::premise_false("it answers undecided");
    return verdict == Verdict::holds ? imp::Verdict::holds()
                                     : imp::Verdict::fails("the property is false");
  };
  imp::Plan plan = imp::plan_from(options);
  plan.properties = {{"your.property",
                      "A property of your own.",
                      {},
                      {},
                      judge,
                      {.live = true, .without = {imp::Construct::assert_}}}};
  return imp::result_of(plan);
}

}  // namespace impcheck
