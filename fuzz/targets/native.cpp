// Any machine code runs alike natively and on the slower machines, in every model of integers.
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include <fmt/format.h>

#include "fuzz/targets/code_input.hpp"
#include "fuzz/targets/target.hpp"
#include "generators/rng.hpp"
#include "properties/toolchain.hpp"

namespace imp {
namespace {

/// Small, or beside a power of two up to a little more than a word.
Int value_for_native(Rng& rng) {
  if (rng.coin()) return rng.between(-9, 9);
  const Int power =
      Int::power_of_two(rng.coin() ? rng.pick(std::array{31U, 32U, 63U}) : unsigned(rng.below(66)));
  const Int near = power + rng.between(-1, 1);
  return rng.coin() ? near : -near;
}

struct NativeTrial {
  NativeTrial(const Toolchain& toolchain, const Code& instructions, const Names& variables,
              Ints ints, Rng& rng)
      : tools(toolchain),
        code(instructions),
        names(variables),
        model{ints, rng.pick(kEvery<Unset>), rng.pick(kEvery<Division>)},
        start(names.size(), model.unset) {
    for (const Var x : names.all()) {
      if (rng.percent(95)) start.set(x, model.fit(value_for_native(rng)).value_or(1));
    }
  }

  [[nodiscard]] FuzzFinding difference(std::string_view who, const Run& expected,
                                       const Run& native) const {
    if (end_in_one_state(expected, native)) return std::nullopt;
    return fmt::format("with {}, from {}: the {} machine {}, the native engine {}", to_flags(model),
                       show(start, names), who, describe_end(expected, names),
                       describe_end(native, names));
  }

  [[nodiscard]] FuzzFinding against_plain_machine(std::uint64_t steps) const {
    const Setting setting{model, {.steps = steps, .bits = 256}};
    MachineState m(setting, start);
    while (tools.rules<Machine>().transition(code, m)) continue;
    return difference(
        "plain", m.s.finish(),
        run_native_at_once(tools.rules<Translator>(), tools.rules<Backend>(), setting, code, start)
            .run);
  }

  /// Long enough for a loop to become hot, between windows of the search for divergence.
  [[nodiscard]] FuzzFinding against_fast_machine() const {
    const Setting setting{model, {.steps = 150'000, .bits = 256}};
    return difference(
        "fast", run_fast(tools.rules<Translator>(), setting, code, start),
        run_native(tools.rules<Translator>(), tools.rules<Backend>(), setting, code, start).run);
  }

  const Toolchain& tools;
  const Code& code;
  const Names& names;
  Model model;
  Store start;
};

}  // namespace

FuzzFinding fuzz_native(const Toolchain& tools, std::string_view bytes) {
  Names names;
  const std::optional<Code> read = code_in(bytes, names);
  if (!read) return std::nullopt;
  const Code& code = *read;
  Rng rng = Rng::for_case(0, bytes, 0);
  for (const Ints ints : kEvery<Ints>) {
    const NativeTrial trial(tools, code, names, ints, rng);
    if (FuzzFinding finding = trial.against_plain_machine((8 * code.size()) + rng.below(200)))
      return finding;
  }
  if (!rng.percent(10)) return std::nullopt;
  const Ints ints = rng.pick(kEvery<Ints>);
  return NativeTrial(tools, code, names, ints, rng).against_fast_machine();
}

}  // namespace imp
