#include "properties/answers/features.hpp"

#include <algorithm>
#include <iterator>

#include "generators/rng.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

using Features = std::vector<Feature>;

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

/// A statement's shape has its depth in loops too, so that one which is moved out shows.
void add_shapes(Term t, std::uint64_t loops, Features& shapes) {
  if (t.is(Op::seq)) {
    for (const Com s : Statements{Com(t)}) add_shapes(s, loops, shapes);
    return;
  }
  if (t.child(0))
    shapes.push_back(
        {with_part(shape_of(t), is_command(t.op()) ? std::min<std::uint64_t>(loops, 2) : 0),
         has_guard(t.op())});
  for (std::size_t i = 0; i < 3 && t.child(i); ++i)
    add_shapes(t.child(i), loops + (t.is(Op::while_) ? 1 : 0), shapes);
}

Features sorted_shapes(Com c) {
  Features shapes;
  add_shapes(c, 0, shapes);
  std::ranges::sort(shapes);
  return shapes;
}

/// Whether there are more, fewer or as many of each kind of statement. Loops that are fused,
/// peeled or unswitched show in this, though all their parts are common.
std::uint64_t change_of_structure(Com before, Com after) {
  std::uint64_t hash = 2;
  for (const Op op : {Op::while_, Op::if_, Op::assign, Op::mul, Op::div}) {
    const auto change = std::ssize(nodes_of(after, op)) - std::ssize(nodes_of(before, op));
    hash = with_part(hash, std::uint64_t(std::clamp<std::ptrdiff_t>(change, -1, 1) + 1));
  }
  return with_part(hash, loop_depth(after) + (8 * loop_depth(before)));
}

// What is put in can only come from a rewrite, while much that is taken out is merely dead.
Features rewrites_made(const Case& c, const Program& optimised) {
  const Features before = sorted_shapes(c.body());
  const Features after = sorted_shapes(optimised.body());
  Features features = {{change_of_structure(c.body(), optimised.body()), true}};
  std::ranges::set_difference(after, before, std::back_inserter(features));
  Features lost;
  std::ranges::set_difference(before, after, std::back_inserter(lost));
  if (lost.size() > 8) return features;
  for (const Feature& shape : lost) features.push_back({~shape.hash, shape.changes_control});
  return features;
}

Features sequences_emitted(const Code& code) {
  Features features;
  for (std::size_t i = 2; i < code.size(); ++i) {
    const std::uint64_t pair =
        with_part(std::uint64_t(code[i - 2].opcode), std::uint64_t(code[i - 1].opcode));
    features.push_back({with_part(pair, std::uint64_t(code[i].opcode))});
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
      features.push_back({with_part(shape_of(assignment.expression()), std::uint64_t(tightness))});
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
