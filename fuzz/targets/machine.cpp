// Any text is refused as machine code, or prints back and runs alike on both machines.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "fuzz/targets/code_input.hpp"
#include "fuzz/targets/target.hpp"
#include "generators/rng.hpp"
#include "properties/toolchain.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

bool machines_agree(const Run& plain, const Run& fast) {
  // They look for a repeated state at different moments.
  if (plain.diverges()) return fast.diverges() || fast.stop == Stop::out_of_steps;
  if (fast.diverges()) return plain.stop == Stop::out_of_steps;
  return end_in_one_state(plain, fast);
}

FuzzFinding run_on_both(const Toolchain& tools, const Code& code, const Names& names, Model model,
                        Rng& rng) {
  const Setting setting{model, {.steps = 2000 + rng.below(64), .bits = 512}};
  Store start(names.size(), model.unset);
  for (const Var x : names.all()) {
    if (rng.percent(80)) start.set(x, model.fit(rng.between(-3, 9)).value_or(0));
  }
  const Run plain = tools.rules<Machine>().run(setting, code, start);
  const Run fast = run_fast(tools.rules<Translator>(), setting, code, start);
  if (machines_agree(plain, fast)) return std::nullopt;
  return fmt::format("with {}, from {}: the plain machine {}, the fast one {}", to_flags(model),
                     show(start, names), describe_end(plain, names), describe_end(fast, names));
}

}  // namespace

FuzzFinding fuzz_machine(const Toolchain& tools, std::string_view bytes) {
  Names names;
  const std::optional<Code> read = code_in(bytes, names);
  if (!read) return std::nullopt;
  const Code& code = *read;
  const std::vector<std::string> text = to_text(code, names);
  if (to_text(read_code(joined(text, "\n"), names), names) != text)
    return "the code does not print back";
  Rng rng = Rng::for_case(0, bytes, 0);
  const Model drawn{rng.pick(kEvery<Ints>), rng.pick(kEvery<Unset>), rng.pick(kEvery<Division>)};
  for (const Division division : {Division::floor, Division::trunc, Division::euclid}) {
    if (FuzzFinding finding = run_on_both(tools, code, names, {.division = division}, rng))
      return finding;
  }
  return run_on_both(tools, code, names, drawn, rng);
}

}  // namespace imp
