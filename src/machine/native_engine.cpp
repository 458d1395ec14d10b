#include "src/machine/native_engine.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace imp {

NativeEngine::NativeEngine(const Backend& rules, WordEngine& engine, Model model,
                           Assembling assembling)
    : rules_(rules),
      engine_(engine),
      model_(model),
      assembling_(assembling),
      flow_(engine.code()),
      slots_(flow_.regions().size()) {}

bool NativeEngine::can_enter(Pc pc) const {
  const std::optional<std::size_t> first = engine_.code().operation_at(pc);
  return first && flow_.is_label(*first) &&
         engine_.code().operations[*first].action != Action::leave;
}

const NativeEngine::Loaded* NativeEngine::code_for(std::size_t region) {
  // Assembling an operation takes about as long as the threaded engine runs between two calls.
  constexpr std::size_t kCallsToMapMemory = 32;
  constexpr std::size_t kMostOperations = std::size_t{1} << 18U;
  Slot& slot = slots_[region];
  if (slot.loaded || is_refused_) return slot.loaded.get();
  const Region extent = flow_.regions()[region];
  const std::size_t operations = extent.end - extent.first;
  const bool is_due =
      assembling_ == Assembling::at_once || ++slot.calls > kCallsToMapMemory + operations;
  if (!is_due || operations > kMostOperations) return nullptr;
  const auto mark_of = [&](Var x) {
    return engine_.holds(x) && !distrusted_.contains(x) ? nullptr : engine_.mark_of(x);
  };
  Assembly assembly = assemble({rules_, engine_.code(), flow_, extent, model_, mark_of});
  std::optional<ExecutableMemory> memory =
      ExecutableMemory::holding(std::exchange(assembly.bytes, {}));
  is_refused_ = !memory;
  if (memory)
    slot.loaded = std::make_unique<Loaded>(Loaded{std::move(assembly), std::move(*memory)});
  return slot.loaded.get();
}

NativeEngine::Position NativeEngine::run(Position from, std::uint64_t limit) {
  const std::size_t first = engine_.code().entry[std::size_t(from.pc)];
  const Loaded* const code = code_for(flow_.region_of(first));
  if (code == nullptr) return from;
  const auto bounded_limit = std::int64_t(std::min<std::uint64_t>(limit, INT64_MAX / 2));
  const Assembly::Entry entry = code->assembly.entries.at(first);
  const auto function = std::bit_cast<Assembly::Function>(code->memory.at(code->assembly.function));
  const Assembly::Result result =
      function(engine_.words(), bounded_limit - (std::int64_t(from.steps) - from.pc) - entry.base,
               code->memory.at(entry.offset));
  const Assembly::Exit exit = code->assembly.exits[result.exit];
  return {exit.pc, std::uint64_t(bounded_limit - result.counter - exit.base + exit.pc)};
}

// Code that took the variable for a word is thrown away, and tests for one when it is made again.
void NativeEngine::distrust(Var x) {
  if (distrusted_.contains(x)) return;
  distrusted_.insert(x);
  for (const std::uint32_t first : engine_.code().users[index(x)])
    slots_[flow_.region_of(first)] = {};
}

}  // namespace imp
