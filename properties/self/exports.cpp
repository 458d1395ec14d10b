// `verify.exports`: the scripts of `--smtlib` and `--horn`, for triples whose truth is known.

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include <z3++.h>

#include "properties/common/planted.hpp"
#include "properties/families.hpp"
#include "properties/z3_turn.hpp"
#include "src/support/child.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/parser.hpp"
#include "verifier/infer/spacer.hpp"
#include "verifier/solver.hpp"
#include "verifier/verification_text.hpp"

namespace imp {
namespace {

// With 0 for `$d` the conditions of each are valid, and with 1 the triple is false.
constexpr auto kExportedTriples = std::to_array<std::string_view>({
    "{ n = $k } x' := 0; while x' < n invariant x' <= n and n = $k do x' := x' + 1 done { x' = $k "
    "+ $d }",
    "{ n <= $k and n >= 1 - $d } x' := 6 / n; while n > 0 invariant true do n := n - 1 done { true "
    "}",
    "{ n >= 0 } x' := 0; while n > 0 invariant n >= 0 and x' >= 0 do n := n - 1; x' := $d done; "
    "assert n = 0; x' := $d { x' = 0 }",
});

std::string_view answer_to(z3::context& z3, const std::string& script, const char* logic) {
  z3::solver solver =
      logic == nullptr ? z3::solver(z3, z3::solver::simple()) : z3::solver(z3, logic);
  solver.set("rlimit", 500'000U);
  solver.from_string(script.c_str());
  const z3::check_result result = solver.check();
  if (result == z3::unknown) return "unknown";
  return result == z3::sat ? "sat" : "unsat";
}

/// A line for each condition, or one for all the clauses. Spacer is apt to crash, hence the child.
std::string answers_to(const std::string& script, bool is_horn) {
  z3::context& z3 = context_for_children();
  return lines_from_child([&](const Child& child) {
    child.end_after(5);
    try {
      for (std::size_t from = 0, to = 0; to != std::string::npos; from = to + 8) {
        to = script.find("(reset)\n", from);
        child.send(
            std::string(answer_to(z3, script.substr(from, to - from), is_horn ? "HORN" : nullptr)));
      }
      child.send("end");
    } catch (const z3::exception& error) {
      if (std::string_view(error.msg()).starts_with("(error")) child.send("unreadable");
    }
  });
}

Verdict scripts_say_the_same(const Toolchain& /*tools*/, const Case& c) {
  Rng rng = choices_of(c);
  const Needle needle(rng, c.model);
  const bool is_true = rng.coin();
  const bool is_horn = rng.coin();
  const std::string text =
      filled(needle.fill(rng.pick(kExportedTriples)), "d", is_true ? "0" : "1");
  Program program = parse(text);
  const Z3Turn turn(Z3Runs::in_a_child);
  const std::string script = lines_from_child([&](const Child& child) {
    child.send(is_horn ? horn_script(program, c.model)
                       : conditions_as_smtlib(program, c.model, Correctness::partial));
  });
  if (script.empty()) return Verdict::over_budget();  // The child may have run out of memory.
  const auto fails = [&](std::string_view how) {
    return Verdict::fails(how, {{"the triple", text}, {"the script", abbreviated(script, 4000)}});
  };
  const std::string lines = answers_to(script, is_horn);
  const std::vector<std::string_view> answers = split(lines, '\n');
  const bool has_odd_symbol = std::ranges::any_of(split(script, '\n'), [](std::string_view line) {
    return !line.starts_with(';') && line.find('\'') != std::string_view::npos;
  });
  if (has_odd_symbol || lines.ends_with("unreadable\n")) return fails("a script is not SMT-LIB");
  if (!lines.ends_with("end\n") || std::ranges::count(answers, "unknown") > 0)
    return Verdict::over_budget();
  const bool is_proved = std::ranges::count(answers, is_horn ? "unsat" : "sat") == 0;
  return is_proved == is_true ? Verdict::holds()
                              : fails("a script says something else than its triple");
}

}  // namespace

Properties export_properties() {
  GeneratorParameters exact = kSeedOnly;
  exact.holds_in = [](Model model) { return !model.wraps() && model.unset == Unset::zero; };
  return {{.id = "verify.exports",
           .statement = "Z3 reads the scripts of --smtlib and --horn, and they prove a triple "
                        "exactly if it is true.",
           .parts = {Part::values},
           .inputs = exact,
           .cost = Cost::proof,
           .check = scripts_say_the_same}};
}

}  // namespace imp
