// `expr.json_shapes`: the reader of trees in JSON, against the manual's table.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "properties/common/findings.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"

namespace imp {
namespace {

/// Whether `value` is a tree of this sort, by the manual's table. A sort is one of `a`, `p` (test),
/// `P` (assertion), `c`, `x` (name) and `n` (integer).
bool is_tree(const Json& value, char sort) {
  struct Shape {
    std::string_view sorts;
    std::string_view names;
    std::string_view parts;  // `=` is the sort of the whole.
  };
  // clang-format off
  constexpr auto kShapes = std::to_array<Shape>({
      {"a", "num", "n"}, {"a", "var", "x"}, {"a", "+ - * / %", "aa"}, {"pP", "true false", ""},
      {"pP", "not", "="}, {"pP", "and or", "=="}, {"P", "=>", "=="}, {"pP", "= != < <= > >=", "aa"},
      {"c", "skip", ""}, {"c", ":=", "xa"}, {"c", "seq", "cc"}, {"c", "if", "pcc"},
      {"c", "while", "pc"}, {"c", "while", "pcP"}, {"c", "while", "pcPa"},
      {"c", "assert assume", "P"}, {"c", "print", "a"}});
  // clang-format on
  const std::string text = value.is_string() ? value.get<std::string>() : "";
  if (sort == 'x') return !text.empty() && text.find_first_of(" \"\\") == std::string::npos;
  if (sort == 'n') return value.is_number_integer() || Int::parse(text).has_value();
  if (!value.is_array() || value.empty() || !value[0].is_string()) return false;
  return std::ranges::any_of(kShapes, [&](const Shape& shape) {
    bool fits = shape.sorts.find(sort) != std::string_view::npos &&
                value.size() == 1 + shape.parts.size() &&
                std::ranges::count(split(shape.names, ' '), value[0].get<std::string>()) > 0;
    for (std::size_t i = 0; fits && i < shape.parts.size(); ++i)
      fits = is_tree(value[i + 1], shape.parts[i] == '=' ? sort : shape.parts[i]);
    return fits;
  });
}

void damage(Rng& rng, Json& tree) {
  static const Json pieces = Json::parse(
      R"(["", "a b", "q\"", "\\", "seq", "=>", "not", "if", "while", "assume", "print", "+", "<",
          "ite", "call", 7, 0.5, null, [], {}, ["skip"], ["true"], ["num", "3"], ["var", "x"],
          ["=>", ["true"], ["false"]], ["assume", ["true"]]])");
  const std::size_t at = rng.below(tree.size());
  if (tree[at].is_array() && rng.percent(75)) {
    damage(rng, tree[at]);
  } else if (rng.percent(20)) {
    tree.erase(at);
  } else {
    (rng.percent(25) ? tree.emplace_back() : tree[at]) = pieces[rng.below(pieces.size())];
  }
}

Verdict json_is_judged(const Toolchain& /*tools*/, const Case& c) {
  Rng rng = choices_of(c);
  Tree nodes;
  Term command = rng.pick(nodes_where(c.body(), is_command));
  if (rng.percent(5)) command = nodes.while_(nodes.truth(true), command, {}, nodes.num(1));
  Json tree = to_json(command, c.names());
  Findings findings;
  findings.expect(is_tree(tree, 'c'), [&] { return "this has no shape: " + dump(tree); });
  if (rng.percent(90)) damage(rng, tree);
  Program read;
  const bool is_read = !is_refused([&] { read.set_body(read_command(tree, read)); });
  findings.expect(is_read == is_tree(tree, 'c'),
                  [&] { return "the reader and the manual disagree on " + dump(tree); });
  // A number may be written without its quotes.
  const bool has_bare_number = dump(tree).find(",7]") != std::string::npos;
  findings.expect(!is_read || has_bare_number || to_json(read.body(), read.names) == tree,
                  [&] { return "this is written back otherwise: " + dump(tree); });

  const int factor = rng.coin() ? 1 : 11;
  const std::string n = plain::Number(edge_number(rng, 64) * factor).get_str();
  const Json numbers = parse_json(fmt::format(R"(["\" {0}", {0}, "{0}", -3.0, 1e+21, "\\"])", n));
  findings.expect(numbers[0] == "\" " + n && read_int(numbers[1]).str() == n &&
                      read_int(numbers[2]).str() == n && read_int(numbers[3]) == -3 &&
                      read_int(numbers[4]).str() == "1" + std::string(21, '0'),
                  [&] { return "a number is misread in " + dump(numbers); });
  return findings.verdict("JSON is not read as the manual says");
}

}  // namespace

Properties json_shape_properties() {
  return {
      {.id = "expr.json_shapes",
       .statement = "A damaged tree in JSON is accepted exactly if it still has one of the "
                    "manual's shapes, and numbers of any length are read exactly.",
       .parts = {Part::values},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::arbitrary, .choice = true},
       .cost = Cost::moderate,
       .check = json_is_judged},
  };
}

}  // namespace imp
