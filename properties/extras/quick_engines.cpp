// The fast machine and the native engine, against the machine of the papers.

#include <string>
#include <utility>

#include "properties/common/behaviour.hpp"
#include "properties/families.hpp"

namespace imp {
namespace {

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

Properties quick_engine_properties() {
  using enum Part;
  Properties list = {
      {.id = "compiler.fast_machine",
       .statement =
           "On any code, the fast machine ends as the plain one does, after as many transitions.",
       .parts = {machine, fast_machine},
       .inputs = {.context = true},
       .check = fast_machine_agrees},
  };
  if (!native_skip_reason())
    list.push_back({.id = "compiler.native_engine",
                    .statement = "On any code, the native engine comes to the state that the plain "
                                 "machine does, after as many transitions.",
                    .parts = {machine, native_engine},
                    .inputs = {.context = true, .choice = true},
                    .check = native_engine_agrees});
  return list;
}

}  // namespace imp
