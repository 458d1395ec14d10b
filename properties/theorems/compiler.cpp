// The compiler and the machines (leroy09 3).

#include <algorithm>
#include <cstdint>
#include <string>
#include <typeinfo>
#include <utility>
#include <vector>

#include "properties/theorems/behaviour.hpp"
#include "properties/theorems/families.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// Whether no seeded fault is in these passes, so that a quicker equal may stand in for them.
template <class... Passes>
bool are_unaltered(const Toolchain& tools) {
  const auto is_own = []<class Pass>(const Pass& rules) { return typeid(rules) == typeid(Pass); };
  return (is_own(tools.rules<Passes>()) && ...);
}

Behaviour source_run(const Toolchain& tools, const Case& c) {
  if (are_unaltered<BigStep, Evaluator>(tools))
    return {"the source", setting_of(c),
            [&c](const Setting& s) { return reference_run(s, c.body(), c.store); }};
  Behaviour source = run_by(Engine::big_step, tools, c);
  source.who = "the source";
  return source;
}

/// The whole compiled program, with enough steps to end as `source` does.
Behaviour compiled_run(const Toolchain& tools, const Case& c, const Run& source) {
  Names names = c.names();
  Code code = tools.compile(c.model, c.program, names);
  // One reduction never takes more transitions than our code is long.
  const Setting setting =
      ample_for(c, source, tools.outside().compile ? 16 + (2 * code.size()) : code.size());
  const bool repays_translation = source.terminates() && source.steps > 40 + (2 * code.size());
  const bool tries_fast_machine = repays_translation && are_unaltered<Machine, Translator>(tools);
  return {
      "the compiled code",
      {c.model, {std::min<std::uint64_t>(setting.budget.steps, 50'000'000), setting.budget.bits}},
      [&tools, &c, code = std::move(code), variables = names.size(),
       tries_fast_machine](const Setting& s) {
        Store store = c.store;
        store.extend(variables, Unset::zero);
        if (tries_fast_machine) {
          Run run = run_fast_unwatched(tools.rules<Translator>(), s, code, store);
          if (!run.is_unknown()) return run;
        }
        return tools.rules<Machine>().run(s, code, std::move(store));
      }};
}

/// Forward simulation, for sources that end with `outcome`.
auto preserves(Outcome outcome) {
  return [outcome](const Toolchain& tools, const Case& c) {
    const Behaviour source = source_run(tools, c);
    if (source.outcome() != outcome) return Verdict::undecided(source, "the source ends otherwise");
    return alike(c, source, compiled_run(tools, c, source), rigour_for(tools, Service::compile));
  };
}

Verdict forward_implies_backward(const Toolchain& tools, const Case& c) {
  const Behaviour source = run_by(Engine::small_step, tools, c);
  if (source.goes_wrong() || source.is_unknown())
    return Verdict::undecided(source, "the source goes wrong");
  return alike(c, compiled_run(tools, c, source), source, Rigour::outside);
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

Verdict compiler_in_lock_step(const Toolchain& tools, const Case& c) {
  std::vector<Store> expected = {c.store};
  const Setting brief{c.model, {.steps = 200, .bits = kCaseBudget.bits}};
  const Run source = tools.rules<SmallStep>().run(tools.semantics(brief), c.body(), c.store,
                                                  [&](const Configuration& k, auto) {
                                                    if (k.state.store != expected.back())
                                                      expected.push_back(k.state.store);
                                                  });
  const Code code = tools.rules<Compiler>().compile_program(c.body());
  MachineState m({c.model, {(source.steps + 1) * code.size(), kCaseBudget.bits}}, c.store);
  for (std::size_t i = 1; i < expected.size(); ++i) {
    while (m.s.store == expected[i - 1] && tools.rules<Machine>().transition(code, m)) continue;
    if (m.s.store == expected[i]) continue;
    return Verdict::fails(kRunsDiffer, {{"the source comes to", show(expected[i], c.names()),
                                         run_by(Engine::small_step, tools, c).replay},
                                        {"the machine comes to", show(m.s.store, c.names()),
                                         run_by(Engine::vm, tools, c).replay}});
  }
  return expected.size() > 1 ? Verdict::holds() : Verdict::premise_false("the store never changes");
}

Code code_in_context(const Toolchain& tools, const Case& c) {
  Code code = c.context.before;
  tools.rules<Compiler>().compile_cmd(c.body(), code);
  code.insert(code.end(), c.context.after.begin(), c.context.after.end());
  code.push_back({Opcode::halt});
  return code;
}

Verdict same_state(const Case& c, const Behaviour& plain, const Behaviour& fast) {
  if (plain.stop == fast.stop && plain.steps == fast.steps && plain.store == fast.store)
    return Verdict::holds();
  const auto side = [&](const Behaviour& b) {
    return Observation{std::string(b.who),
                       std::to_string(b.steps) + " transitions to " + show(b.store, c.names()),
                       b.replay};
  };
  return Verdict::fails(kRunsDiffer, {side(plain), side(fast)});
}

Verdict fast_machine_agrees(const Toolchain& tools, const Case& c) {
  const Code code = code_in_context(tools, c);
  const Behaviour plain{"the plain machine",
                        {c.model, {.steps = 100'000, .bits = kCaseBudget.bits}},
                        [&tools, &c, code](const Setting& s) {
                          return tools.rules<Machine>().run(s, code, c.store);
                        }};
  // Where the plain machine runs out of steps, the fast one must do so in the same state.
  const Setting setting =
      plain.diverges() ? ample_for(c, plain, 4) : Setting{c.model, {100'000, kCaseBudget.bits}};
  const Behaviour fast{"the fast machine", setting, [&tools, &c, code](const Setting& s) {
                         return run_fast(tools.rules<Translator>(), s, code, c.store);
                       }};
  Verdict outcome = alike(c, plain, fast);
  if (outcome.failed() || plain.diverges() || fast.diverges()) return outcome;
  return same_state(c, plain, fast);
}

// Neither side looks for divergence, so an endless run is compared where its budget ends.
Verdict runs_alike_natively(const Toolchain& tools, const Case& c, const Code& code) {
  const Setting setting{c.model,
                        {.steps = (16 * code.size()) + 4000 + c.choice, .bits = kCaseBudget.bits}};
  const Behaviour plain{"the plain machine", setting, [&tools, &c, code](const Setting& s) {
                          MachineState m(s, c.store);
                          while (tools.rules<Machine>().transition(code, m)) continue;
                          return m.s.finish();
                        }};
  const auto natively = [&tools, &c, code](const Setting& s) {
    return run_native_at_once(tools.rules<Translator>(), tools.rules<Backend>(), s, code, c.store);
  };
  NativeRun result = natively(setting);
  Behaviour native("the native engine", std::move(result.run));
  native.replay = [natively](const Setting& s) { return natively(s).run; };
  Verdict verdict = same_state(c, plain, native);
  return verdict.failed() || result.native_steps > 0
             ? verdict
             : Verdict::premise_false("no step is taken in machine code");
}

Verdict native_engine_agrees(const Toolchain& tools, const Case& c) {
  Verdict verdict = runs_alike_natively(tools, c, code_in_context(tools, c));
  if (verdict.is_decided()) return verdict;
  // The code before may stop the run, or leave a stack that keeps it on the plain machine.
  return runs_alike_natively(tools, c, tools.rules<Compiler>().compile_program(c.body()));
}

}  // namespace

Properties compiler_properties() {
  using enum Part;
  Properties list = {
      {"compiler.terminating",
       "If the source terminates, its compiled code halts with the same store.",
       {"compile_cmd_correct_terminating"},
       {compiler, machine, big_step, expressions},
       preserves(Outcome::terminates),
       {.fate = Fate::terminates},
       Service::compile},
      {"compiler.diverging",
       "If the source diverges, so does its compiled code.",
       {"compile_cmd_correct_diverging"},
       {compiler, machine},
       preserves(Outcome::diverges),
       {.fate = Fate::diverges},
       Service::compile},
      {"compiler.going_wrong",
       "If the source goes wrong, so does its compiled code.",
       {},
       {compiler, machine, expressions},
       preserves(Outcome::wrong),
       {.fate = Fate::goes_wrong, .scale = Scale::medium},
       Service::compile},
      {"compiler.forward_implies_backward",
       "What the machine does is a behaviour of the source, if the source does not go wrong.",
       {"forward_implies_backward"},
       {machine, small_step, compiler},
       forward_implies_backward,
       {.fate = Fate::does_not_go_wrong}},
      {"compiler.compile_expr_correct",
       "Inside any code and on any stack, an expression's code pushes its value.",
       {"compile_expr_correct"},
       {expressions, compiler, machine},
       compile_expr_correct,
       {.scale = Scale::medium, .context = true}},
      {"compiler.compile_bool_expr_correct",
       "Inside any code and on any stack, a test's code falls through if it is true, and jumps by "
       "the offset if not.",
       {"compile_bool_expr_correct"},
       {expressions, compiler, machine},
       compile_bool_expr_correct,
       {.scale = Scale::medium, .shape = Shape::has_loop, .context = true, .choice = true}},
      {"compiler.compile_cmd_correct",
       "Inside any code and on any stack, a command's code gives the same store and leaves the "
       "stack as it was.",
       {"compile_cmd_correct_terminating"},
       {big_step, compiler, machine},
       compile_cmd_correct_terminating,
       {.fate = Fate::terminates, .context = true}},
      {"compiler.compile_cmd_diverging",
       "Inside any code and on any stack, the code of a diverging command runs for ever, and "
       "leaves that stack alone.",
       {"compile_cmd_correct_diverging"},
       {big_step, compiler, machine},
       compile_cmd_correct_diverging,
       {.fate = Fate::diverges, .scale = Scale::medium, .context = true}},
      {"compiler.machine_coinduction",
       "Every state of a lasso of the machine steps to a state of that lasso.",
       {"machine_coinduction"},
       {machine, machine},
       machine_coinduction,
       {.fate = Fate::diverges, .scale = Scale::medium}},
      {"compiler.lock_step",
       "The machine passes through the same stores as the source, whether or not the run ends.",
       {},
       {small_step, machine, compiler},
       compiler_in_lock_step,
       {.scale = Scale::medium}},
      {"compiler.fast_machine",
       "On any code, the fast machine ends as the plain one does, after as many transitions.",
       {},
       {machine, fast_machine},
       fast_machine_agrees,
       {.context = true}},
  };
  if (native_obstacle()) return list;
  list.push_back({"compiler.native_engine",
                  "On any code, the native engine comes to the state that the plain machine does, "
                  "after as many transitions.",
                  {},
                  {machine, native_engine},
                  native_engine_agrees,
                  {.context = true, .choice = true}});
  return list;
}

}  // namespace imp
