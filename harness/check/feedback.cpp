#include "harness/check/feedback.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>

#include "generators/offspring.hpp"
#include "generators/policy.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Until then, nearly every answer is new.
constexpr std::uint64_t kFirstGeneration = 256;

bool is_better(const Sightings::Kept& a, const Sightings::Kept& b) {
  return std::tie(a.size, a.number) < std::tie(b.size, b.number);
}

}  // namespace

CaseRange generation_of(std::uint64_t number) {
  const std::uint64_t age = number % kEpoch;
  const std::uint64_t length = age < kFirstGeneration ? kFirstGeneration : std::bit_floor(age) / 2;
  const std::uint64_t begin = number - (age % length);
  return {begin, begin + length};
}

void Sightings::note(const Case& c, std::uint64_t number, std::span<const Feature> features) {
  const std::size_t nodes = features.empty() ? 0 : size(c.body());
  std::shared_ptr<const Kept> kept;
  for (const Feature& feature : features) {
    Sighting& sighting = by_feature_[feature];
    ++sighting.count;
    if (nodes > policy::kLargestParent || (sighting.smallest && sighting.smallest->size <= nodes))
      continue;
    if (!kept) kept = std::make_shared<const Kept>(Kept{c, nodes, number});
    sighting.smallest = kept;
  }
}

void Sightings::add(const Sightings& other) {
  for (const auto& [feature, theirs] : other.by_feature_) {
    Sighting& ours = by_feature_[feature];
    ours.count += theirs.count;
    if (theirs.smallest && (!ours.smallest || is_better(*theirs.smallest, *ours.smallest)))
      ours.smallest = theirs.smallest;
  }
}

std::optional<Case> Brood::draw(Rng& rng, const CaseGenerator& generator,
                                std::uint64_t number) const {
  const std::uint64_t place = (number - first_) / policy::kCasesForAChild;
  if (number % policy::kCasesForAChild != 0 || place >= children_.size()) return std::nullopt;
  const auto& [parent, turn] = children_[place];
  const Case& own = parent->kept->c;
  const bool is_edit = (turn + 1) % policy::kChildrenForAnEdit == 0;
  if (const std::size_t hazard = turn - (turn / policy::kChildrenForAnEdit);
      !is_edit && hazard < parent->hazards.count()) {
    if (std::optional<Case> c = with_hazards(rng, generator, own, parent->hazards.with(hazard)))
      return c;
  }
  return offspring(rng, generator, own, rng.pick(children_).parent->kept->c);
}

std::shared_ptr<const Brood> Feedback::breed(CaseRange generation) {
  if (generation.begin % kEpoch == 0) *this = {};
  // A kept case is as rare as the rarest thing that it stands for.
  struct Claim {
    std::uint64_t commonness = UINT64_MAX;
    std::shared_ptr<const Sightings::Kept> kept = {};
    std::shared_ptr<const Brood::Parent> parent = {};
  };
  std::map<std::uint64_t, Claim> claims;
  for (const auto& [feature, sighting] : sightings_.by_feature()) {
    if (!sighting.smallest) continue;
    Claim& claim = claims[sighting.smallest->number];
    claim = {
        std::min(claim.commonness, policy::commonness(sighting.count, feature.changes_control)),
        sighting.smallest};
  }
  using Bid = std::pair<std::uint64_t, std::uint64_t>;
  std::priority_queue<Bid, std::vector<Bid>, std::greater<>> queue;
  const auto enqueue = [&](std::uint64_t number) {
    const Claim& claim = claims.at(number);
    queue.emplace(policy::price_of_a_child(claim.commonness, claim.kept->size, turns_[number]),
                  number);
  };
  for (const auto& entry : claims) enqueue(entry.first);

  auto brood = std::make_shared<Brood>();
  brood->first_ = generation.begin;
  while (!queue.empty() &&
         brood->children_.size() * policy::kCasesForAChild < generation.end - generation.begin) {
    const std::uint64_t number = queue.top().second;
    queue.pop();
    Claim& claim = claims.at(number);
    if (!claim.parent) claim.parent = std::make_shared<const Brood::Parent>(claim.kept);
    brood->children_.push_back({claim.parent, turns_[number]++});
    enqueue(number);
  }
  return brood;
}

}  // namespace imp
