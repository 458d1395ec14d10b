#include "properties/toolchain.hpp"

#include <optional>
#include <utility>

#include "src/logic/assertion.hpp"

namespace imp {

Toolchain::Toolchain() : rules_(Passes::reference()) {}

Run Toolchain::run(Engine engine, const Setting& setting, Com c, Store store) const {
  const Semantics s = semantics(setting);
  switch (engine) {
    case Engine::big_step: return rules<BigStep>().run(s, c, std::move(store));
    case Engine::small_step: return rules<SmallStep>().run(s, c, std::move(store));
    case Engine::fuel: return rules<Interpreter>().run(s, kEndlessFuel, c, std::move(store));
    case Engine::denotational: return rules<Denotational>().run(s, c, std::move(store));
    case Engine::vm:
    case Engine::fast_vm:
    case Engine::native: break;
  }
  const Code code = rules<Compiler>().compile_program(c);
  if (engine == Engine::vm) return rules<Machine>().run(setting, code, std::move(store));
  if (engine == Engine::fast_vm)
    return run_fast(rules<Translator>(), setting, code, std::move(store));
  return run_native(rules<Translator>(), rules<Backend>(), setting, code, std::move(store)).run;
}

Run Toolchain::run(Model model, const Program& program, const Store& store,
                   const Run& expected) const {
  // The bound is far above what the run needs, however an implementation counts.
  if (outside_.run) return outside_.run(model, program, store, (4 * expected.iterations) + 1000);
  const Budget budget{.steps = (64 * (expected.steps + 1000)) * (1 + (program.tree.size() / 16))};
  return run(Engine::fast_vm, {model, budget}, program.body(), store);
}

Code Toolchain::compile(Model model, const Program& program, Names& names) const {
  if (outside_.compile) return outside_.compile(model, program, names);
  return rules<Compiler>().compile_program(program.body());
}

Program Toolchain::optimize(Model model, const Program& program, const VarSet& live) const {
  if (outside_.optimize) return outside_.optimize(model, program, live);
  return rules<DeadCode>().eliminate(rules<Liveness>(), program, live);
}

std::optional<Ranges> Toolchain::analyze(Model model, const Program& program,
                                         const Ranges& start) const {
  if (outside_.analyze) return outside_.analyze(model, program, start);
  return analyser<Intervals>(model).end_ranges(program.body(), start);
}

Conditions Toolchain::vcg(Model model, Program& program) const {
  if (outside_.vcg) return outside_.vcg(model, program);
  Tree& tree = program.tree;
  const Term p = or_true(tree, program.pre());
  return rules<ConditionGenerator>().vcgen(logic(tree, model), p, program.body(),
                                           or_true(tree, program.post()));
}

ParserAnswer Toolchain::parse(const std::string& text) const {
  if (outside_.parse) return outside_.parse(text);
  try {
    return {.accepts = true,
            .tree = imp::parse(make_source("text", text), canonical_notation().reading,
                               rules<Lexer>(), rules<Grammar>())};
  } catch (const InputError& error) {
    return {.said = error.what()};
  }
}

}  // namespace imp
