#include "generators/swarm.hpp"

#include <array>
#include <cstdint>
#include <utility>

namespace imp {
namespace {

template <std::size_t kCount>
void draw_weights(Rng& rng, std::array<std::uint8_t, kCount>& weights,
                  const std::array<std::uint8_t, kCount>& usual) {
  std::uint64_t bits = rng.next();
  for (std::size_t i = 0; i < kCount; ++i, bits >>= 3U)
    weights[i] = std::uint8_t(usual[i] * policy::kSwarmFactors[bits % 8]);
  if (!any_weight(weights)) weights = usual;
}

/// The usual weight of each operator of a kind, or 0 where it is not allowed.
template <class Kind>
auto usual_weights(Constructs allowed) {
  constexpr auto kOperators = operators_of<Kind>();
  std::array<std::uint8_t, kOperators.size()> weights{};
  std::ranges::transform(kOperators, weights.begin(), [&](Op op) {
    return allowed.has(op) ? policy::operator_weight(kind_of<Kind>(op)) : std::uint8_t{0};
  });
  return weights;
}

Theme draw_theme(Rng& rng, const GeneratorParameters& parameters) {
  if (parameters.idioms && rng.coin()) return Theme::idioms;
  if (parameters.scale == Scale::tiny) return rng.choose(policy::kTinyThemes);
  return rng.choose(parameters.scale == Scale::full ? policy::kFullThemes : policy::kMediumThemes);
}

std::size_t draw_size(Rng& rng, Scale scale) {
  if (scale == Scale::tiny) return policy::kTinySize.uniform(rng);
  if (rng.percent(policy::kSmallSizeChance)) return policy::kSmallSize.uniform(rng);
  return (scale == Scale::medium ? policy::kMediumSize : policy::kFullSize).long_tailed(rng);
}

void apply_theme(Rng& rng, Scale scale, Swarm& swarm) {
  const auto favour = [&](Move move, std::uint8_t weight) { swarm.moves[move] = weight; };
  const bool is_full = scale == Scale::full;
  switch (swarm.theme) {
    case Theme::plain: break;
    case Theme::idioms:
      swarm.size = (is_full ? policy::kFullIdiomSize : policy::kMediumIdiomSize).long_tailed(rng);
      swarm.inputs = 2 + rng.below(3);
      swarm.is_algebraic = rng.percent(30);
      swarm.variables =
          swarm.inputs + 2 + (swarm.size / (swarm.is_algebraic || rng.percent(75) ? 9 : 30));
      swarm.repeats = 15;
      swarm.idioms = 35;
      swarm.groups = 0;
      favour(Move::idiom, rng.percent(70) ? 250 : 60);
      favour(Move::repeat, rng.coin() ? 10 : 40);
      break;
    case Theme::edges: swarm.edge_values = 35 + rng.below(40); break;
    case Theme::chains:
      swarm.variables =
          scale != Scale::tiny && rng.coin() ? rng.long_tailed(7, 28) : 4 + rng.below(4);
      swarm.size += 2 * swarm.variables;
      favour(Move::chain, 40);
      favour(Move::loop, 40);
      break;
    case Theme::nests:
      swarm.max_nesting =
          scale != Scale::tiny && rng.percent(20) ? 4 + rng.below(3) : 2 + rng.below(2);
      swarm.variables = swarm.max_nesting + 1 + rng.below(2);
      swarm.size = std::max(swarm.size, 12 * swarm.max_nesting);
      swarm.max_turns *= 2;
      favour(Move::loop, 120);
      if (rng.percent(35)) favour(Move::conditional, 250);
      break;
    case Theme::long_loops:
      swarm.max_turns =
          (is_full ? policy::kFullLongTurns : policy::kMediumLongTurns).long_tailed(rng);
      swarm.size = 8 + rng.below(16);
      favour(Move::loop, 120);
      break;
    case Theme::large_bodies:
      swarm.size = (is_full ? policy::kFullLargeSize : policy::kMediumLargeSize).long_tailed(rng);
      swarm.variables += 2;
      swarm.max_turns = 6;
      break;
    case Theme::deep_expressions:
      swarm.expression_depth = policy::kDeepExpressions.long_tailed(rng);
      break;
    case Theme::many_variables:
      swarm.variables = policy::kManyVariables.long_tailed(rng);
      swarm.size += 3 * swarm.variables;
      break;
  }
}

Int edge_value(Rng& rng, Model model) {
  if (rng.percent(20)) return random_bits(rng, model);
  unsigned exponent = rng.percent(80) ? rng.pick(policy::kEdgeExponents)
                                      : 2 + unsigned(rng.below(rng.percent(90) ? 64 : 130));
  if (model.is_bounded() && (exponent >= model.width() || rng.coin())) {
    // The ends of the range, and the values whose doubles or squares lie there.
    exponent = rng.pick(
        std::array{model.width() - 1, model.width() - 1, model.width() - 2, model.width() / 2});
  }
  const Int near = Int::power_of_two(exponent) +
                   rng.pick(std::array<std::int64_t, 8>{0, 0, 0, -1, -1, 1, -2, 2});
  return rng.percent(35) ? -near : near;
}

}  // namespace

Int random_bits(Rng& rng, Model model) {
  std::size_t widest = rng.percent(85) ? 64 : 136;
  if (model.is_bounded()) widest = model.width() - 1;
  Int n = 1;
  for (std::size_t left = rng.below(widest); left > 0;) {
    const std::size_t bits = std::min<std::size_t>(left, 30);
    n = (n * (std::int64_t{1} << bits)) + std::int64_t(rng.below(std::size_t{1} << bits));
    left -= bits;
  }
  return rng.percent(40) ? -n : n;
}

Int related_value(Rng& rng, const Int& n) {
  Int factor = rng.pick(std::array<std::int64_t, 8>{1, 1, 1, -1, 2, -2, 3, 4});
  if (rng.percent(12)) factor = rng.coin() ? random_bits(rng, {}) : rng.between(-12, 12);
  return (n * factor) + (rng.percent(55) ? 0 : rng.between(-1, 1));
}

Swarm draw_swarm(Rng& rng, Model model, Constructs allowed, const GeneratorParameters& parameters) {
  const Scale scale = parameters.scale;
  Swarm swarm{model, allowed, draw_theme(rng, parameters)};
  swarm.is_analysed = parameters.ranges;
  swarm.size = draw_size(rng, scale);
  swarm.variables = 1 + rng.below(2);
  swarm.variables += rng.below(2 + std::min<std::size_t>(swarm.size / 8, 4));
  swarm.max_turns = scale == Scale::tiny ? 4 : 24;
  swarm.max_nesting = 2;
  swarm.expression_depth = 1 + rng.weighted(policy::kExpressionDepths);
  swarm.edge_values = policy::kEdgeValues.draw(rng);
  swarm.literal_leaves = policy::kLiteralLeaves.uniform(rng);
  swarm.compound_tests = rng.coin() ? 0 : policy::kCompoundTests.uniform(rng);
  swarm.groups = allowed.has(Construct::groups) ? policy::kGroups.draw(rng) : 0;
  draw_weights(rng, swarm.moves.values, kUsualMoves.values);
  draw_weights(rng, swarm.operators, usual_weights<Arithmetic>(allowed));
  draw_weights(rng, swarm.comparisons, usual_weights<Relation>(allowed));
  swarm.repeats = rng.coin() ? 4 : 16;
  swarm.idioms = scale != Scale::tiny ? policy::kIdioms.draw(rng) : 0;
  if (swarm.idioms == 0) swarm.moves[Move::idiom] = 0;
  if (scale == Scale::tiny) swarm.moves[Move::repeat] = 0;
  apply_theme(rng, scale, swarm);
  ++swarm.moves[Move::assign];
  const bool can_test = swarm.can_compare() || allowed.has(Construct::booleans);
  for (const auto& [move, op] : {std::pair{Move::conditional, Op::if_},
                                 {Move::loop, Op::while_},
                                 {Move::skip, Op::skip},
                                 {Move::assert_, Op::assert_}}) {
    if (!allowed.has(op) || (op != Op::skip && !can_test)) swarm.moves[move] = 0;
  }
  return swarm;
}

Int permitted(Int n, Model model, Constructs allowed) {
  // Most values are small enough for every model, which spares them the tests below.
  const bool takes_negatives = model.ints != Ints::nat && allowed.has(Construct::negatives);
  if (n.is_small() && std::uint64_t(n.small() + (takes_negatives ? 64 : 0)) < 128) return n;
  if (n < 0 && (model.ints == Ints::nat || !allowed.has(Construct::negatives))) n = -n;
  if (!allowed.has(Construct::big) && n.bits() > kPlainBits)
    n = remainder(n, Int::power_of_two(kPlainBits), Division::trunc);
  if (model.contains(n)) return n;
  return n < 0 ? model.least_word() : model.greatest_word();
}

Int draw_value(Rng& rng, Model model, Constructs allowed, std::size_t edge_percent) {
  const std::size_t kind = rng.below(100);
  if (kind == 91 && rng.percent(40)) return permitted(random_bits(rng, model), model, allowed);
  if (kind < edge_percent) return permitted(edge_value(rng, model), model, allowed);
  return permitted(
      kind >= 92 ? rng.between(-40, kind == 99 ? 2000 : 100) : rng.pick(policy::kSmallValues),
      model, allowed);
}

}  // namespace imp
