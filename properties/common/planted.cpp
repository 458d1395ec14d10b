#include "properties/common/planted.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "src/core/walk.hpp"

namespace imp {

std::string filled(std::string_view pattern, std::string_view hole, std::string_view text) {
  const std::string mark = "$" + std::string(hole);
  std::string result(pattern);
  for (std::size_t at = 0; (at = result.find(mark, at)) != std::string::npos; at += text.size())
    result.replace(at, mark.size(), text);
  return result;
}

Needle::Needle(Rng& rng, Model model)
    : rng_(rng),
      model_(model),
      u_(rng.between(40, 59)),
      v_(rng.between(21, 39)),
      k_(rng.between(2, 4)) {}

std::string Needle::fill(std::string_view pattern) const {
  const std::string test = fmt::format(
      "(u > 0 and u < 63 and v > 0 and v < 63 and u + v = {} and u - v = {})", u_ + v_, u_ - v_);
  std::string text = filled(pattern, "N", test);
  text = filled(text, "u", std::to_string(u_));
  text = filled(text, "v", std::to_string(v_));
  text = filled(text, "k", std::to_string(k_));
  return filled(text, "H", plain::width(model_.ints) == 0 ? std::string(10'000, '9') : "99");
}

std::vector<plain::Values> Needle::stores(const Names& names) const {
  std::vector<plain::Values> stores(150, plain::Values(names.size()));
  for (plain::Values& store : stores) {
    const bool is_planted = rng_.percent(85);
    const std::size_t edge_percent = rng_.coin() ? 90 : 0;
    const std::size_t unset_percent = model_.unset != Unset::zero && rng_.percent(30) ? 50 : 0;
    for (const Var x : names.all()) {
      std::optional<plain::Number>& value = store[index(x)];
      if (is_planted && (names[x] == "u" || names[x] == "v")) {
        value = names[x] == "u" ? u_ : v_;
      } else if (!rng_.percent(unset_percent)) {
        value = rng_.percent(edge_percent) ? edge_value(rng_, model_) : rng_.between(0, 6);
      }
    }
  }
  return stores;
}

bool is_within_easy_reach(Model model, const Program& program) {
  bool is_easy = model.ints == Ints::z && size(program.body()) < 120;
  program.for_each_part([&](Term part) {
    for_each_node(part, [&](Term t) {
      is_easy &= !t.is(Op::while_) && !t.is(Op::mul) && !is_division(t.op()) &&
                 !(t.is(Op::num) && !t.value().is_small());
    });
  });
  return is_easy;
}

bool is_start(Model model, const Program& program, const VarSet& declared,
              const plain::Values& store) {
  if (store.size() != program.names.size()) return false;
  const VarSet given = declared | named_variables(program.pre());
  for (const Var x : program.names.all()) {
    const std::optional<plain::Number>& value = store[index(x)];
    if (value ? !plain::is_value(model.ints, *value)
              : given.contains(x) || model.unset == Unset::zero)
      return false;
  }
  return plain::holds(model, program.pre(), store);
}

}  // namespace imp
