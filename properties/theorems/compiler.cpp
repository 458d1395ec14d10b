// The compiler and the machine (leroy09 3).

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "generators/nearby_stores.hpp"
#include "properties/common/behaviour.hpp"
#include "properties/common/simulation.hpp"
#include "properties/families.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// Making a program costs far more than running it, so its code is run from more stores than one.
Verdict compile_program_correct_terminating(const Toolchain& tools, const Case& c) {
  // Someone else's code is tried on stores that are steered, which a slow answer is worth.
  if (tools.outside().compile) return preserves(Outcome::terminates)(tools, c);
  const Behaviour source = source_run(tools, c);
  if (!source.terminates()) return Verdict::undecided(source, "the source ends otherwise");
  const Code code = tools.rules<Compiler>().compile_program(c.body());
  const auto compiled_agrees = [&](const Store& start, const Run& expected) {
    const Run run = tools.rules<Machine>().run(ample_for(c, expected, code.size()), code, start);
    return run.terminates() && run.store == expected.store;
  };
  if (!compiled_agrees(c.store, source)) return preserves(Outcome::terminates)(tools, c);
  Verdict verdict = Verdict::holds();
  const Setting brief{
      c.model,
      {.steps = (2 * std::min<std::uint64_t>(source.steps, 100)) + 20, .bits = kCaseBudget.bits}};
  for (NearbyStores stores(c); const Store* const start = stores.next();) {
    const Run expected = tools.run(Engine::big_step, brief, c.body(), *start);
    if (!expected.terminates()) continue;
    ++verdict.runs;
    if (compiled_agrees(*start, expected)) continue;
    verdict = Verdict::fails(kRunsDiffer);
    verdict.store = *start;
    break;
  }
  return verdict;
}

Verdict forward_implies_backward(const Toolchain& tools, const Case& c) {
  const Behaviour source = run_by(Engine::small_step, tools, c);
  if (source.goes_wrong() || source.is_unknown())
    return Verdict::undecided(source, "the source goes wrong");
  return alike(c, compiled_run(tools, c, source), source, Strictness::outside);
}

/// `C1; code; C2`, and the machine about to run `code` on the stack σ.
struct InContext {
  template <class Compile>
  InContext(const Case& c, const Setting& setting, const Compile& compile)
      : code(c.context.before), m(setting, c.store) {
    m.pc = length(code);
    m.stack = c.context.stack;
    compile(code);
    end = length(code);
    code.insert(code.end(), c.context.after.begin(), c.context.after.end());
  }

  /// That the machine leaves `code` for `pc`, with `stack` and `store`.
  Verdict arrives(const Toolchain& tools, const Case& c, Pc pc, const Stack& stack,
                  const Store& store) {
    tools.rules<Machine>().run_within(code, m.pc, end, m);
    if (m.s.running() && m.pc == pc && m.stack == stack && m.s.store == store)
      return Verdict::holds();
    const std::string reached =
        m.s.running() ? show_state(c, m.pc, m.stack, m.s.store) : show(m.s, c.names());
    return Verdict::fails("the machine arrives in another state",
                          {{"the code", joined(to_text(code, c.names()), "; ")},
                           {"the theorem", show_state(c, pc, stack, store)},
                           {"the machine", reached}});
  }

  static std::string show_state(const Case& c, Pc pc, const Stack& stack, const Store& store) {
    std::string text = "pc " + std::to_string(pc) + ", stack [";
    for (const Int& value : stack) text += (&value == stack.data() ? "" : ", ") + value.str();
    return text + "], " + show(store, c.names());
  }

  Code code;
  MachineState m;
  Pc end = 0;
};

Verdict compile_expr_correct(const Toolchain& tools, const Case& c) {
  return for_all(expressions_of(c), [&](Aexp e) {
    const auto [stop, value] = evaluate(tools, c.model, e, c.store);
    if (stop != Stop::none) return Verdict::premise_false("no expression has a value");
    InContext run(c, setting_of(c),
                  [&](Code& code) { tools.rules<Compiler>().compile_expr(e, code); });
    Stack pushed = c.context.stack;
    pushed.push_back(value);
    return run.arrives(tools, c, run.end, pushed, c.store);
  });
}

Verdict compile_bool_expr_correct(const Toolchain& tools, const Case& c) {
  const Pc offset = c.choice;
  return for_all(guards_of(c), [&](Bexp b) {
    const auto [stop, truth] = evaluate(tools, c.model, b, c.store);
    if (stop != Stop::none) return Verdict::premise_false("no test has a value");
    InContext run(c, setting_of(c),
                  [&](Code& code) { tools.rules<Compiler>().compile_bool_expr(b, offset, code); });
    return run.arrives(tools, c, run.end + (truth != 0 ? 0 : offset), c.context.stack, c.store);
  });
}

Verdict compile_cmd_correct_terminating(const Toolchain& tools, const Case& c) {
  const Behaviour source = source_run(tools, c);
  if (!source.terminates()) return Verdict::undecided(source, "the source does not terminate");
  InContext run(c, ample_for(c, source, 2 * c.program.tree.size()),
                [&](Code& code) { tools.rules<Compiler>().compile_cmd(c.body(), code); });
  return run.arrives(tools, c, run.end, c.context.stack, source.store);
}

Verdict compile_cmd_correct_diverging(const Toolchain& tools, const Case& c) {
  const Behaviour source = source_run(tools, c);
  if (!source.diverges()) return Verdict::undecided(source, "the source does not diverge");
  InContext run(c, ample_for(c, source, 2 * c.program.tree.size()),
                [&](Code& code) { tools.rules<Compiler>().compile_cmd(c.body(), code); });
  tools.rules<Machine>().run_within(run.code, run.m.pc, run.end, run.m);
  if (run.m.s.is_unknown()) return Verdict::over_budget();
  const Stack& below = c.context.stack;
  if (run.m.s.diverges() && std::ranges::mismatch(below, run.m.stack).in1 == below.end())
    return Verdict::holds();
  return Verdict::fails(
      "the machine does not stay in the code, above its stack",
      {{"the code", joined(to_text(run.code, c.names()), "; ")},
       {"the machine comes to", InContext::show_state(c, run.m.pc, run.m.stack, run.m.s.store)}});
}

// The lasso is the set X of the coinduction principle: going round it, each state has a successor,
// and the last one's is the first.
Verdict machine_coinduction(const Toolchain& tools, const Case& c) {
  const auto& machine = tools.rules<Machine>();
  const Code code = tools.rules<Compiler>().compile_program(c.body());
  MachineState first(setting_of(c), c.store);
  machine.run_within(code, 0, length(code), first);
  if (!first.s.diverges()) return Verdict::undecided(first.s, "the machine does not diverge");
  MachineState m(setting_of(c), first.s.store);
  m.pc = first.pc;
  m.stack = first.stack;
  while (m.s.steps < first.s.steps && machine.transition(code, m)) {
    if (m.pc == first.pc && m.stack == first.stack && m.s.store == first.s.store)
      return Verdict::holds();
  }
  return Verdict::fails("the machine leaves its lasso",
                        {{"from", InContext::show_state(c, first.pc, first.stack, first.s.store)},
                         {"it comes to", InContext::show_state(c, m.pc, m.stack, m.s.store)}});
}

}  // namespace

Properties compiler_properties() {
  using enum Part;
  return {
      {.id = "compiler.terminating",
       .statement = "If the source terminates, its compiled code halts with the same store.",
       .theorems = {"compile_cmd_correct_terminating"},
       .parts = {compiler, machine, big_step, expressions},
       .inputs = {.outcome = ExpectedOutcome::terminates, .limit = 1U << 16U},
       .service = Service::compile,
       .check = compile_program_correct_terminating},
      {.id = "compiler.diverging",
       .statement = "If the source diverges, so does its compiled code.",
       .theorems = {"compile_cmd_correct_diverging"},
       .parts = {compiler, machine},
       .inputs = {.outcome = ExpectedOutcome::diverges},
       .service = Service::compile,
       .check = preserves(Outcome::diverges)},

      {.id = "compiler.forward_implies_backward",
       .statement =
           "What the machine does is a behaviour of the source, if the source does not go wrong.",
       .theorems = {"forward_implies_backward"},
       .parts = {machine, small_step, compiler},
       .inputs = {.outcome = ExpectedOutcome::does_not_go_wrong},
       .check = forward_implies_backward},
      {.id = "compiler.compile_expr_correct",
       .statement = "Inside any code and on any stack, an expression's code pushes its value.",
       .theorems = {"compile_expr_correct"},
       .parts = {expressions, compiler, machine},
       .inputs = {.scale = Scale::medium, .context = true},
       .check = compile_expr_correct},
      {.id = "compiler.compile_bool_expr_correct",
       .statement = "Inside any code and on any stack, a test's code falls through if it is true, "
                    "and jumps by the offset if not.",
       .theorems = {"compile_bool_expr_correct"},
       .parts = {expressions, compiler, machine},
       .inputs =
           {.scale = Scale::medium, .shape = Shape::has_loop, .context = true, .choice = true},
       .check = compile_bool_expr_correct},
      {.id = "compiler.compile_cmd_correct",
       .statement = "Inside any code and on any stack, a command's code gives the same store and "
                    "leaves the stack as it was.",
       .theorems = {"compile_cmd_correct_terminating"},
       .parts = {big_step, compiler, machine},
       .inputs = {.outcome = ExpectedOutcome::terminates, .context = true},
       .check = compile_cmd_correct_terminating},
      {.id = "compiler.compile_cmd_diverging",
       .statement = "Inside any code and on any stack, the code of a diverging command runs for "
                    "ever, and leaves that stack alone.",
       .theorems = {"compile_cmd_correct_diverging"},
       .parts = {big_step, compiler, machine},
       .inputs = {.outcome = ExpectedOutcome::diverges, .scale = Scale::medium, .context = true},
       .check = compile_cmd_correct_diverging},
      {.id = "compiler.machine_coinduction",
       .statement = "Every state of a lasso of the machine steps to a state of that lasso.",
       .theorems = {"machine_coinduction"},
       .parts = {machine},
       .inputs = {.outcome = ExpectedOutcome::diverges, .scale = Scale::medium},
       .check = machine_coinduction},

  };
}

}  // namespace imp
