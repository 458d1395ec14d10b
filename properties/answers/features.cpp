#include "properties/answers/features.hpp"

#include <algorithm>
#include <iterator>

#include "generators/rng.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

using Features = std::vector<std::uint64_t>;

std::uint64_t with_part(std::uint64_t hash, std::uint64_t part) {
  return Rng((hash * 31) + part).next();
}

/// The constructors of a node and of its children.
std::uint64_t shape_of(Term t) {
  std::uint64_t hash = with_part(1, std::uint64_t(t.op()));
  for (std::size_t i = 0; i < 3 && t.child(i); ++i)
    hash = with_part(hash, std::uint64_t(t.child(i).op()));
  return hash;
}

Features sorted_shapes(Com c) {
  Features shapes;
  for_each_node(c, [&](Term t) {
    if (t.child(0) && !t.is(Op::seq)) shapes.push_back(shape_of(t));
  });
  std::ranges::sort(shapes);
  return shapes;
}

// What is put in can only come from a rewrite, while much that is taken out is merely dead.
Features rewrites_made(const Case& c, const Program& optimised) {
  const Features before = sorted_shapes(c.body());
  const Features after = sorted_shapes(optimised.body());
  Features features;
  std::ranges::set_difference(after, before, std::back_inserter(features));
  Features lost;
  std::ranges::set_difference(before, after, std::back_inserter(lost));
  if (lost.size() > 8) return features;
  for (const std::uint64_t shape : lost) features.push_back(~shape);
  return features;
}

Features sequences_emitted(const Code& code) {
  Features features;
  for (std::size_t i = 2; i < code.size(); ++i) {
    const std::uint64_t pair =
        with_part(std::uint64_t(code[i - 2].opcode), std::uint64_t(code[i - 1].opcode));
    features.push_back(with_part(pair, std::uint64_t(code[i].opcode)));
  }
  return features;
}

Features bounds_found(const Case& c, const Ranges& ranges) {
  Features features;
  for (const Com assignment : nodes_of<Com>(c.body(), Op::assign)) {
    if (index(assignment.var()) >= ranges.size()) continue;
    const Interval& range = ranges[index(assignment.var())];
    const int tightness =
        int(range.low.is_finite()) + int(range.high.is_finite()) + int(range.is_singleton());
    if (tightness > 0)
      features.push_back(with_part(shape_of(assignment.expression()), std::uint64_t(tightness)));
  }
  return features;
}

}  // namespace

Features features_of(const Case& c, const OutsideAnswer& answer) {
  Features features;
  if (answer.optimised) features = rewrites_made(c, *answer.optimised);
  if (answer.code) features = sequences_emitted(*answer.code);
  if (answer.ranges) features = bounds_found(c, *answer.ranges);
  std::ranges::sort(features);
  features.erase(std::ranges::unique(features).begin(), features.end());
  return features;
}

}  // namespace imp
