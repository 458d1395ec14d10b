#include "generators/idioms/catalogue.hpp"

#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "src/core/walk.hpp"
#include "src/support/enums.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

// Patterns are separated by commas. Neighbouring operators (`+` and `-`, `/` and `%`, `and` and
// `or`, the comparisons) and the order of operands vary when a pattern is used, so one stands for
// all.

// The kinds of rule in LLVM's InstCombine, GCC's match.pd and Halide's simplifier.
constexpr std::string_view kIdentities = R"(
  a + 0, 0 - a, a * 1, a * 0, a * -1, a / 1, a / -1, 0 / a, 1 / a, a - a, a / a, a + a, a * a,
  0 - (0 - a), 0 - (a - b), a - (0 - b), (0 - a) - b, (0 - a) * (0 - b), (0 - a) * k, (0 - a) / d,
  (0 - a) / k, a / (0 - b), (0 - a) / a, 0 - a / k, 0 - a * k, k - (0 - a), (0 - a) - 1,

  (a + k) + l, (a - k) + l, (a + k) - l, (a - k) - l, l + (a - k), l + (k - a), k - (a - l),
  k - (a + l), k - (l - a), (k - a) - l, (a + k) + (b + l),
  (a + k) - (b + l), (k - a) - (l - b), (a + b) - a, a - (a + b), a - (a - b), (a - b) + b,
  (a + b) - (a + c), (a - b) - (a - c), (a - b) - (c - b), (a - b) + (b - c), (a + b) - (a - b),
  (a - b) - (b - a), a - (b - c), (a + b) + (c - a),

  a * p, a * (p + 1), a * (p - 1), a * (0 - p), a * (p + q), a * k * l, (a * k) * (b * l),
  a * k + a, a - a * k, a * k - a * l, a * k + b * k, a * k - b * (k * l), a * b + a * c,
  a * b - c * b, a * b - a, (a + k) * l, (k - a) * l, (a * k + l) * m, (a + b) * (a - b),
  a * a - b * b, (a + k) * (a + l), a * a * a, (a + k) * b - a * b,

  a / p, a % p, a / d, a % d, a / k, a % k, a / (0 - p), k / a, a / d / e, a / k / l, a / b / k,
  a * k / k, a * b / b, a * (k * l) / k, a * k / (k * l), a * k / l, a / k * k, a / d * e,
  (a * k) / (b * k), (a * b) / (a * c), (a + k) / d, (a + k * d) / d, (k - a) / d, (a + b) / b,
  (a * d + k) / d, (a * (d * l) + k) / d, (a * (k * l) + m) / k, (a * k + l) / m, (a * d + b) / d,
  (a * d + k) / (d * e), (a * k + b * l) / k, (b - a * d) / d, (a * b + c) / b, (a + d - 1) / d,
  (a + d - 1) / d * d, (a / d + k) / e, a / d + b / d, (a + b) / 2, a + (b - a) / 2,
  (a + k) / d - a / d,

  a % d % d, a % (d * e) % d, a % d % (d * e), a % k % l, a % b % b, a % d / d, a % d / e,
  a % (d * e) / d, a / d % e, a * d % d, a * (d * k) % d, a * d % (d * e), (a * d + k) % d,
  (a * (d * l) + k) % d, (a * k + l) % m, (a * d + b) % d, (a + k) % d, (a % d + k) % d,
  (a % d + d) % d, (a % d + b % d) % d, (a % d) * k % d, a - a / k * k, a - a / b * b,
  a - a / d * e, a - a % k, (a - a % d) / d, a / k * k + a % k, a / d * e + a % d,
  a / d % e * d + a % d, a * (a + 1) / 2, a / b * 0, a / b - a / b
)";

constexpr std::string_view kExpressionShapes = R"(
  (a + k) * l, (a + k) * l, (k + a) * l, k * (a + l), k * (l + a), (a + b) * a, (a + b) * b,
  a * (a + b), (a + b) * k, (a + k) * b, (a + k) * a, (a + k) * (a + l), (a + k) * (b + k),
  (a + k) * (b - l), (a + b) * (a + c), (a + b) * (c + b), (a + b) * (b + a), (a + b) * (a - b),
  ((a + k) * l) - m, ((a + k) * b) - k, (a + k) * k, E + E, E * k, (0 - a) * k, (0 - a) * b
)";

constexpr std::string_view kConditions = R"(
  a < a, a + k < a, a + k < l, k - a < l, 0 - a < k, 0 - a < b, 0 - a < 0 - b, a - b < 0, a - b < k,
  a + b < k, a + k < b, a + 1 <= b, a - 1 < b, a + k < b + l, a + b < a, a + c < b + c,
  c - a < c - b, k - a < l - b, a * k < 0, a * k < l, a * d < l, a * d <= l, a * k < k * l,
  a * k = l, a * k + l < m, a * k < b * k, a * k < b * l, a * k + b * l < m, a * d - b * d < k,
  a * c < b * c, a * k < a, a * b = 0, a * a < 0, a * a < d, a * b < 0, a / d < k, a / d <= k,
  a / d = k, a / k < l, a / d = 0, a / d < b / d, a / d < b, (a + k) / d < l, a / d < a, k / a < l,
  a / d * d = a, a % d = 0, a % d = g, a % p = 1, a % d < 0, a % d < d, a % d < d - 1, a % k < l,
  a % k >= 0, a % b < b, a % b >= 0, a % d = b % d, a % d = a, (a + k) % d = g, a * k % d = 0,
  E < k, E = a,

  not a < b, not a = k, not not P, not (P and Q), not (P or not Q), not P and not Q, P and P,
  P and not P, P and true, P and false, P and (P or Q), P or (not P and Q),
  (P and Q) or (P and not Q), (P or Q) and (P or R), (P and Q) or (not P and not Q),

  a > k and a < l, a >= k and a <= k + g, a > k and a < k + g, a < k or a > k + g, a < k and a < l,
  a < k or a <= l, a <= k and a >= k, a < k or a = k, a <= k and a != k, a = k and a < l,
  a = k and a = l, a != k or a != l, a = k or a = k + 1, a = k or a = l, a = k or a = 0 - k,
  a = k or a = k + 1 or a = k + 2, a = k or a = k + g or a = k + h, a = k or a = l or a = m,
  a != k and a != k + 1 and a != k + g, a = k or a = k + 2 or a = k + 1 or a = k + g,
  (a >= k and a <= k + g) or a = k + g + 1, (a > k and a < k + g) or (a > l and a < l + h),
  a >= k and a <= k + h and a != k + g, a < b or a = b, a <= b and b <= a, a < b or a > b,
  a <= b and a != b, a < b and b < a, a < b and b < c, a < b and b < c and a < c, a = b and b < k,
  a = k and b < a, a = 0 and b = 0, a < k and b < k, a >= 0 and a < b, a < b and a + 1 < b,
  b != 0 and a / b < k, b = 0 or a % b = 0, a % d = 0 and a % e = 0, a > 0 and a % d = g
)";

constexpr std::string_view kTestShapes = R"(
  a + k < l, a + k < l, a + k < b, a + k < a, k + a < l, a + b < k, a + b < a, a + k < b + k,
  a + k < b + l, a + k < a * l, a + b < a + c, (a + k) * l < m, (a + k) * b < l, a < k and a > l,
  a < k and a > l, a < b and a > b, a < b and b > k, a + k < l and a > m,
  (a < k and a > l) or a = m, not (a < k and b > l)
)";

constexpr std::string_view kPlainTests =
    "x < k, x < k, x = k, x > 0, x < y, x < y, x = y, a < b, a < k, y < k, v < k, x % 2 = 0, R, R, "
    "R";

constexpr std::string_view kResults =
    "r := k, r := k, r := v, r := v + k, r := x - y, r := E, r := r + 1, r := r + k, r := r + v, "
    "r := r + v, r := r * 2 + v, r := v - r, r := r + v * k, r := r + E";

constexpr std::string_view kWrites = R"(
  v := v + 1, v := v - 1, v := v + k, v := k, v := z, v := 0 - v, v := v * k, v := z - v, r := k,
  if z < k then v := v + l end, if P then v := k end, if z < k then S else v := l end,
  if P then if z < k then v := z end end, while v < k do v := v + d done,
  j := 0; while j < g do v := v + k; j := j + 1 done
)";

constexpr std::string_view kUses = R"(
  r := E, r := E, r := E, r := E, r := E, r := E, x := E, r := r + E, if P then r := E end,
  if x >= 0 then r := E else r := k end, if x > k and x < k + d then r := E else r := l end,
  if R then r := 1 else r := 0 end, if R then r := 1 else r := 0 end,
  if R then r := k else r := l end, if R then r := k else r := l end, if R then S else T end,
  if R then S end, if R then r := x else r := k end, if R then r := k else r := x end,
  if P then if R then r := 1 else r := 2 end else r := 3 end
)";

// Propagation, common subexpressions, dead stores, and what a register allocator must get right.
constexpr std::string_view kStraightLines = R"(
  t := x; W; r := t + y, t := x; u := t; W; r := u - x, t := k; W; r := t * x,
  t := x; x := E; r := t, t := x; x := y; y := t, x := x + y; y := x - y; x := x - y,
  t := x; x := y; y := z; z := t, x := y; y := x, t := x; W; x := t, t := x; t := t + k; r := t - x,
  x := x + k; x := x - l, x := x * k; x := x + l, x := x + k; r := x; x := x - k,
  x := x - k; x := x + l, t := a - k; r := t + l,
  x := 0 - x; x := 0 - x, r := a + b; W; s := a + b, r := a - b; W; s := b - a,
  r := a * b; W; s := b * a + c, r := E; W; s := E, x := x + y; r := x + y, x := E; r := E,
  y := x - y; r := x - y, r := a + b; r := k; s := a + b, r := a + b + c; s := a + (b + c),
  r := a - b - c; s := a - (b - c), r := a / d; W; s := a % d, r := a / b; s := a % b,
  t := a / k; r := a - t * k, t := a + k; W; r := t + l, t := a * k; W; r := t / k,
  t := a - b; W; r := t + b, t := x; r := x + y; W; s := t + y,
  t := a - b; W; if t < 0 then S else T end, r := a; r := b, r := a; s := r; r := b,
  r := a / b; r := k, r := a; r := r + b, x := x; S, r := a; if P then r := b end,
  r := a; if P then r := b else s := r end; r := c, x := y - x, x := k - x, x := y / x,
  x := (y + z) - x, x := x * y + x, x := (x + k) * (y - x),
  t := x + k; u := y + l; s := z + m; r := (t - u) * (s - x) + (y - z) * (t + s),
  r := ((x + y) * (y - z) - (z + n) * (n - x)) - ((x - k) * (y + l) + (z - m) * (n + x)),
  t := x; u := y; s := z; C; r := t - u + s * 2, t := x; C; r := t - x, t := E; C; r := E - t
)";

// Merging, threading, hoisting and sinking, selects and switches.
constexpr std::string_view kBranches = R"(
  if x = y then r := 0 else r := x - y end, if x = y then r := 0 else r := x % y end,
  if x = y then r := 1 else r := x / y end, if x = y then r := x else r := y end,
  if x = 0 then r := 0 else r := E end, if x = k then r := k + l else r := x + l end,
  if x != 0 then r := x / x else r := 1 end, if y != 1 then r := x / y else r := x end,
  if P then t := k; if Q then t := l end else t := l end; if t = k then S else T end,
  if P then x := k; W else x := l end; if x < m then S else T end,
  if P then x := k else x := l; W end; if x = l then S else T end,
  if x < k then if Q then x := x + d end; S end; if x < k then T end,
  if P then S end; if P then T end, if P then S else T end; W; if P then T else S end,
  if P then S; W end; if P then T end, if P then S else W end; if P then T else r := k end,
  if P then W; S else T end; if P then r := k else r := l end, if P then S end; if not P then T end,
  if x < k then S end; W; if x < l then T end, if x < y then S end; if x >= y then T end,
  if P then W; if P then S else T end end, if P then S else W; if P then T else r := k end end,
  if P then if Q then S end end, if P then if Q then S else T end end,
  if P then if Q then S end else T end, if P then if Q then S else T end else T end,
  if P then S else if Q then S else T end end,
  if P then if Q then S else T end else if Q then T else S end end,
  if x < k then W; if x < l then S else T end end,
  if x < k then S else if x > l then T else r := x end end,
  if x < y then W; if y <= x then S else T end end,
  if x < y then if y < z then if x < z then S else T end end end, if P then S else S end,
  if P then S; T else S; r := k end, if P then T; S else r := k; S end,
  if P then W; S else W; T end, if P then x := x + k; S else x := x + k; T end,
  if P then S; T else T; S end, if P then r := a + k else r := a + l end,
  if P then r := a - b else r := c - b end, if P then r := a + b end; W; s := a + b,
  if P then r := E else W end; s := E, t := E; if P then W; r := t else r := E end,
  if P then t := k else t := l end; r := t + x, t := k; if P then t := l end; r := t * x,
  t := x; if P then W else t := y end; r := t, if P then t := x else t := x; W end; r := t,
  if P then t := 1 else t := 0 end; W; if t = 1 then S else T end,
  t := 0; if P then t := k; W end; if t != 0 then S else T end,
  if P then t := k else t := x end; if t < l then S else T end,
  if a < b then r := a else r := b end, if a < k then r := k else r := a end,
  r := a; if b < r then r := b end, if a < 0 then r := 0 - a else r := a end,
  if x < 0 then x := 0 - x end; r := E, if a < b then r := b - a else r := a - b end,
  if x < k then x := k end; if x > l then x := l end; r := E,
  if x > y then t := x; x := y; y := t end, if P then r := k + 1 else r := k end,
  if P then r := r + k end, if P then r := a else r := 0 end,
  if y != 0 then r := a / y else r := k end, if y = 0 then r := k else r := a % y end,
  if y > k then r := a / (y - k) end, if P then r := a / b else r := c end,
  if x = k then r := E else r := x end, if x = y then W; r := x - y else r := x end,
  if x != k then r := x else W; r := x + l end, if x > 0 then W; r := x / p else r := x % p end,
  if x >= 0 and x < d then r := x % d else r := x / d end, t := a % k; if t < 0 then t := t + k end,
  if a / b < k then skip end, if P then skip else S end,
  if x = k then r := 1 else if x = k + 1 then r := 2 else if x = k + 2 then r := 3 else r := 4 end
    end end,
  if x = k then S else if x = l then T else if x = m then r := 1 else r := 2 end end end,
  if x = k then r := l else if x = k + g then r := l + 1 else if x = k + h then r := l + 2 end end
    end,
  if x = k then r := 1 else if x = k + 1 then r := 2 else if x = k + g then r := 3 else if x = k + 4
    then r := 4 else if x = l then r := 5 else r := 6 end end end end end,
  if x = k + d then r := 1 else if x = k then r := 2 else if x = l then r := 3 else if x = k - 1
    then r := 4 else S end end end end,
  if x < k then r := 1 else if x < k + g then r := 2 else if x < l then r := 3 else r := 4 end end
    end,
  if x = k then S; W end; if x = k + 1 then T end; if x = l then r := m end
)";

// Code motion, induction variables, closed forms, and the changes to a loop's structure.
constexpr std::string_view kLoops = R"(
  t := a; for if P then t := k end; r := r + t next,
  for if i = g then t := k end; S; t := t + i next,
  t := a; for if P then S else t := i end; r := r + t; t := b next,
  t := a; for while z < k do t := z; z := z + 1 done; r := r + t next,
  for t := i; j := 0; while j < y do if j = g then t := k end; r := r + t; j := j + 1 done next,
  t := a; for t := i next; r := t, t := a; for if P then r := r + t else t := t + i end next,
  for S next, for S; T next, for S; W next, for C next, for skip next; r := i, for r := i next,
  for r := r + k next, for r := r + x next, for r := r + i next, for r := r + i * i next,
  for r := r + (i * k + l) next, for r := r * k next, for r := r * k + l next, for r := k - r next,
  for r := r + s; s := s + k next, r := k; for r := r + l next; s := r - i, for r := r + k; W next,
  for t := i * k; r := r + t next, for r := r + i * x; W next,
  for r := r + i * k; s := s + i * l next, I; while G do N; r := r + i * k done,
  I; while G do r := r + i * k; N; s := s + i * k done, for r := r + i / d next,
  for r := r + i % d next, for r := r + j; j := j + k next; s := j, for t := E; r := r + t next,
  for t := a + b; r := r + t; W next, for r := r + t; t := a + b next, for r := k next,
  for r := E next, for r := a / b next, for r := r + a % b next,
  for if y != 0 then r := r + a / y end next, for if P then t := E end; r := r + t next,
  for t := a + k; r := r + t; t := l next, for t := x + k; u := t * l; r := r + u; W next,
  t := E; for r := r + E; W next, for W; r := E next; s := E, t := k; for r := r + t; t := l next,
  t := x; for r := r + t; W next, for r := s; s := t; t := x + i next,
  for t := x; x := y; y := t next, for t := r + s; r := s; s := t next,
  for r := r + t; u := i * k; t := u + x next, for if P then S else T end next,
  for if P then S else T end; W next, for if P then S; W end next,
  for W; if x < k then S else T end next, for if i = g then S else T end next,
  for if i < k then S else T end next, for if i < x then S end next,
  for if i % 2 = 0 then S else T end next, for if G then S else T end next,
  I; while G do N; if G then S else T end done, t := 1; for if t = 1 then S; t := 0 else T end next,
  for if r < i then r := i end next, for S next; for T next,
  for r := r + i next; for s := s + r next, for r := r + x next; for x := x + k next,
  for S next; W; for T next, for S next; while G do T; N done,
  for S next; if G then T else r := i end, I; if G then while G do S; N done else T end,
  I; S; N; while G do S; N done, if P then for S next else for T next end, for S; n := n - 1 next,
  for S; if P then N end next, I; while G do if P then S; N else N; T end done,
  I; while G do S; N; T; N done, I; while G and P do S; W; N done,
  I; while G do S; if i = x then i := n end; N done,
  i := k; j := l; while i < k + g do S; i := i + 1 done,
  j := k; while i < k + g do S; i := i + 1 done, i := 0; W; while i < g do S; i := i + 1 done,
  i := 0; while i * d < n do S; i := i + 1 done,
  for j := 0; while j < g do r := r + i * k + j; j := j + 1 done next,
  for j := 0; while j < i do S; j := j + 1 done next,
  for j := i; while j < y do r := r + E; j := j + 1 done next,
  j := 0; for while j < g do S; j := j + 1 done next,
  for j := 0; while j < y do r := r * 2 + i - j; j := j + 1 done next,
  while x >= d do x := x - d; r := r + 1 done, while x > 0 do x := x / d; r := r + 1 done,
  while x < y do x := x + 1; y := y - 1 done, while x != 0 do x := x - 1; y := y + k done,
  while x < k do x := x + d done, while P do S; W done,
  while y > 0 do t := x % y; x := y; y := t done,
  t := 1; while t = 1 do S; x := x + 1; if x > k then t := 0 end done
)";

// Differences, sums, strides and their joins, as zones, octagons, polyhedra and congruences keep
// them.
constexpr std::string_view kRelations = R"(
  t := x + k; W; r := t - x, t := k - x; W; r := t + x, t := 0 - x; r := t - x,
  t := x * k + l; r := t - x, t := x + y; W; r := t - y, t := x + k; u := t + l; W; r := u - x,
  t := x; x := k - x; r := x - t, t := x; x := x * k; r := x - t, t := x; x := x + y; r := x - t,
  t := E; r := t - x, t := x + k; W; if t < l then r := x else r := m end,
  t := k - x; if x < l then r := t else r := m end,
  t := x + k; W; if t < x then r := 1 else r := 0 end, t := E; if t < k then r := x else r := l end,
  if x < y then r := y - x else r := k end, if x - y < k then W; r := x - y else r := l end,
  if x + y < k then r := x + y else r := l end, if R then r := x - y else r := k end,
  if x <= y and y <= z then r := z - x else r := k end,
  if x <= y then if x != y then r := y - x else r := k end else r := k end,
  if x != k then r := x else r := l end, if x - y != k then r := x - y else r := l end,
  if R then if x = k then r := 1 else r := 0 end else r := 0 end, if R then r := y else r := k end,
  if P then t := x + k else t := x + l end; r := t - x,
  if P then t := k; u := l else t := l; u := m end; r := t - u,
  if P then t := k else t := l end; r := t % d,
  if P then t := x * d else t := x * e + k end; r := t % d,
  if P then t := x * d + k else t := y * d + l end; r := t % d, t := x * d + k; r := t % e,
  t := x * d + k; u := t / e; r := u % d, t := x * (d * e) + k; r := t / d % e,
  t := x * d + k; u := y * e + l; r := t * u % d,
  t := x * d + k; if t = l then r := 1 else r := 0 end,
  t := x * d + k; if t < l then r := t else r := m end,
  t := x * d; u := y * e + k; if t = u then r := t else r := l end, t := E; r := t % d,
  t := E; if t = k then r := 1 else r := 0 end, if x % d = g then r := x % e else r := 0 end,
  r := x * y, r := x / y, r := x % y, r := k / x, r := x * x,
  j := k; for j := j + l next; r := j - i, j := x; for j := j + 1 next; r := j - x,
  for S next; r := i - n, j := k; for j := j + d next; r := j % e,
  j := 0; for if P then j := j + 1 end next; r := i - j,
  j := 0; for j := j + 1; if j >= d then j := 0 end next, j := k; for j := 0 - j next,
  r := 0; for if i = g then r := k end next,
  r := 0; s := 0; t := 0; for r := s; s := t; t := i next
)";

constexpr std::string_view text_of(Chapter chapter) {
  switch (chapter) {
    case Chapter::identities: return kIdentities;
    case Chapter::expression_shapes: return kExpressionShapes;
    case Chapter::conditions: return kConditions;
    case Chapter::test_shapes: return kTestShapes;
    case Chapter::plain_tests: return kPlainTests;
    case Chapter::results: return kResults;
    case Chapter::writes: return kWrites;
    case Chapter::uses: return kUses;
    case Chapter::straight_lines: return kStraightLines;
    case Chapter::branches: return kBranches;
    case Chapter::loops: return kLoops;
    case Chapter::relations: return kRelations;
  }
  return {};
}

/// A hole for a test is read as `P = 0`, and one for a command as `S := 0`.
std::string as_imp(std::string_view pattern) {
  std::string text;
  while (!pattern.empty()) {
    std::string_view word = pattern.substr(0, 1);
    for (const std::string_view keyword : {"for", "next"}) {
      if (pattern.starts_with(keyword)) word = keyword;
    }
    pattern.remove_prefix(word.size());
    if (word == "for") {
      text += "I := 0; while G = 0 do";
    } else if (word == "next") {
      text += "; N := 0 done";
    } else {
      text += word;
      if (word.find_first_of("PQRG") == 0) text += " = 0";
      if (word.find_first_of("STWCIN") == 0) text += " := 0";
    }
  }
  return text;
}

Pattern read_pattern(Chapter chapter, std::string_view text) {
  const bool is_value = chapter == Chapter::identities || chapter == Chapter::expression_shapes;
  const bool is_test = chapter == Chapter::conditions || chapter == Chapter::test_shapes ||
                       chapter == Chapter::plain_tests;
  std::string source = as_imp(text);
  if (is_value) source = "r := " + source;
  if (is_test) source = "if " + source + " then skip end";
  Program program = parse(source);
  const NodeId root = is_value || is_test ? program.body().child(0).id() : program.body_id;
  Pattern pattern{std::move(program), root};
  pattern.size = size(pattern.term());
  for (const Var x : pattern.program.names.all()) pattern.letters += pattern.program.names[x][0];
  for (const Op op : kOps) {
    if (is_binary(op) && !nodes_of(pattern.term(), op).empty()) pattern.operators.push_back(op);
  }
  return pattern;
}

}  // namespace

std::span<const Pattern> patterns_of(Chapter chapter) {
  static const auto all = [] {
    constexpr auto kChapters = every<Chapter, [](Chapter c) { return !text_of(c).empty(); }>();
    EnumMap<Chapter, std::vector<Pattern>, kChapters.size()> patterns;
    for (const Chapter c : kChapters) {
      for (const std::string_view text : split(text_of(c), ','))
        patterns[c].push_back(read_pattern(c, text));
    }
    return patterns;
  }();
  return all[chapter];
}

}  // namespace imp
