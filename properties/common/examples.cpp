#include "properties/common/examples.hpp"

#include <string>

#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

Program sum_with(const std::string& predicate) {
  return parse(predicate + R"(
    { x = 0 and y = 0 and n >= 0 }
    while x < n invariant x <= n and pp(y, x) do x := x + 1; y := x + y done
    { pp(y, n) })");
}

}  // namespace

const Program& division_example() {
  static const Program program = parse(R"(
    { a >= 0 and b > 0 }
    r := a; q := 0;
    while b <= r invariant a = b * q + r and r >= 0 and b > 0 variant r do
      r := r - b; q := q + 1
    done
    { a = b * q + r and 0 <= r and r < b })");
  return program;
}

const Program& sum_example() {
  static const Program program = sum_with("predicate pp(s, n) := 2 * s = n * (n + 1);");
  return program;
}

const Program& sum_example_as_printed() {
  static const Program program = sum_with("predicate pp(x, y) := 2 * y = x * (x + 1);");
  return program;
}

}  // namespace imp
