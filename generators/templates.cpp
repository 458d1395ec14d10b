#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "generators/annotations.hpp"
#include "generators/stores.hpp"
#include "src/logic/assertion.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

// `k` is a constant from 1 to 3, and `c` one from 0 to 5. The bounds keep every value within 8
// bits, so these are valid in every model.
constexpr std::array<std::string_view, 7> kTemplates = {
    "[n >= 0 and n <= 9] i := 0; s := {c}; "
    "while i < n invariant i >= 0 and i <= n and n <= 9 and s = {c} + {k} * i variant n - i do s "
    ":= s + {k}; i := i + 1 done "
    "[s = {c} + {k} * n]",

    "[x >= 0 and x <= 20 and y = {c} and z = x] "
    "while 0 < x invariant x >= 0 and x <= z and z <= 20 and y >= 0 and y <= 30 and x + y = z + "
    "{c} variant x do x := x - 1; y := y + 1 done "
    "[y = z + {c}]",

    "[a >= 0 and a <= 40] r := a; q := 0; "
    "while {k} < r + 1 invariant r >= 0 and r <= 40 and q >= 0 and q <= 40 and a <= 40 and a = {k} "
    "* q + r variant r do r := r - {k}; q := q + 1 done "
    "[a = {k} * q + r and r < {k}]",

    "[x >= 0 and x <= 30 and y >= 0 and y <= 30] "
    "while x < y invariant x >= 0 and x <= 40 and y >= 0 and y <= 30 variant y + {k} - x do x := x "
    "+ {k} done [y <= x]",

    "[n >= 0 and n <= 9] i := 0; m := {c}; "
    "while i < n invariant i >= 0 and i <= n and n <= 9 and m >= {c} and m + 1 >= i variant n - i "
    "do "
    "if m < i then m := i else skip end; i := i + 1 done [m >= {c} and m + 1 >= n]",

    "[n >= 0 and n <= 5] i := 0; "
    "while i < n invariant i >= 0 and i <= n and n <= 5 variant n - i do j := 0; "
    "while j < {k} invariant j >= 0 and j <= {k} and i >= 0 and i < n and n <= 5 variant {k} - j "
    "do j := j + 1 done; "
    "i := i + 1 done [i = n]",

    "[x >= 0 and x <= 20] while 0 < x invariant x >= 0 and x <= 20 variant x do x := x - 1 done [x "
    "= 0]",
};

}  // namespace

bool generate_from_template(Rng& rng, Constructs allowed, Case& c) {
  for (int attempt = 0; attempt < 8; ++attempt) {
    const std::string_view pattern = rng.pick(kTemplates);
    const std::int64_t k = rng.between(1, 3);
    Program program = parse(
        fmt::format(fmt::runtime(pattern), fmt::arg("k", k), fmt::arg("c", rng.between(0, 5))));
    if (!allowed.has_all(constructs_of(program, {}, c.model))) continue;
    std::optional<Store> store = StoreSampler(program, c.model, allowed).draw_satisfying(rng);
    if (!store) continue;
    c.program = std::move(program);
    c.program.declared = named_variables(c.program);
    c.store = overlay(*store, {});
    return true;
  }
  return false;
}

}  // namespace imp
