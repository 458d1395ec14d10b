#include "harness/subject/outside.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "src/syntax/text.hpp"
#include "src/syntax/walk.hpp"

namespace imp {
namespace {

bool divides(const Program& program) {
  bool found = false;
  program.for_each_part([&](Term part) { found |= !nodes_where(part, is_division).empty(); });
  return found;
}

}  // namespace

std::string with_errors(const std::string& what, const Process& process) {
  const std::string_view errors = trimmed(process.errors);
  return errors.empty() ? what : fmt::format("{}\nits standard error ends with:\n{}", what, errors);
}

Misbehaviour misbehaviour_of(Process::Event event, const Process& process, double seconds) {
  if (event == Process::Event::timed_out)
    return {
        kHangs,
        with_errors(
            fmt::format("gives no answer within {:.3g} s (--timeout); does it flush its output?",
                        seconds),
            process)};
  if (event == Process::Event::flooded) {
    return {"the subject floods its output",
            with_errors(fmt::format("writes over {} MiB, starting: {}", Process::kMaxOutput >> 20U,
                                    abbreviated(process.output, 80)),
                        process)};
  }
  return {"the subject crashes", with_errors(process.ending(), process)};
}

void confine(Plan& plan, const std::vector<Service>& services, Constructs lacking) {
  using enum Construct;
  const Model model = plan.space.model();
  plan.is_outside = true;
  plan.space.fix(model);
  // Implementations may differ on these without being wrong.
  plan.space.allowed = plan.space.allowed - lacking - Constructs{unfit, exotic_names};
  plan.properties.clear();
  for (Property property : properties()) {
    if (!property.service || std::ranges::count(services, *property.service) == 0) continue;
    const bool is_vcg = property.service == Service::vcg;
    property.demand.without = is_vcg ? Constructs{div, mod} : Constructs{assert_};
    const Constructs unfair =
        (lacking | Constructs{unfit}) - (is_vcg ? Constructs() : Constructs{assert_});
    property.check = [=, check = property.check](const Toolchain& tools, const Case& c) {
      if (c.model != model)
        return Verdict::premise_false("the case is in another model than the subject");
      const Constructs used = constructs_of(c.program, c.store, c.model);
      if (used - unfair != used || (is_vcg && divides(c.program)))
        return Verdict::premise_false("the program has a construct that the subject is not sent");
      return check(tools, c);
    };
    plan.properties.push_back(std::move(property));
  }
}

}  // namespace imp
