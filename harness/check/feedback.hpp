#pragma once

// Learning from a subject's answers. Cases come in generations, and those of one generation depend
// only on the answers to the earlier ones, so it never matters which job ran which.

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "generators/generate.hpp"
#include "generators/hazards.hpp"
#include "properties/verdict.hpp"

namespace imp {

/// The cases from `begin` up to `end`.
struct CaseRange {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
};

/// All is forgotten after so many cases, which bounds the memory, and what a shard must catch up
/// on.
constexpr std::uint64_t kEpoch = 1U << 15U;

/// They grow with the run, so that there is soon enough in one for any number of jobs.
CaseRange generation_of(std::uint64_t number);

/// How often the subject did each thing, and the smallest case that made it do so. The order in
/// which these are added up makes no difference.
class Sightings {
 public:
  struct Kept {
    Case c;
    std::size_t size;
    std::uint64_t number;
  };
  struct Sighting {
    std::uint64_t count = 0;
    std::shared_ptr<const Kept> smallest = {};
  };

  void note(const Case& c, std::uint64_t number, std::span<const Feature> features);
  void add(const Sightings& other);
  [[nodiscard]] const std::map<Feature, Sighting>& by_feature() const { return by_feature_; }

 private:
  std::map<Feature, Sighting> by_feature_;
};

/// The cases of one generation that are made from kept ones. Threads can share it.
class Brood {
 public:
  /// Nothing for a number that the generator should have.
  [[nodiscard]] std::optional<Case> draw(Rng& rng, const CaseGenerator& generator,
                                         std::uint64_t number) const;

 private:
  friend class Feedback;

  struct Parent {
    explicit Parent(std::shared_ptr<const Sightings::Kept> from)
        : kept(std::move(from)), hazards(kept->c) {}
    std::shared_ptr<const Sightings::Kept> kept;
    Hazards hazards;
  };
  struct Child {
    std::shared_ptr<const Parent> parent;
    std::size_t turn;  // How many children that parent had before.
  };

  std::uint64_t first_ = 0;
  std::vector<Child> children_;
};

class Feedback {
 public:
  void learn(const Sightings& sightings) { sightings_.add(sightings); }
  /// Spends most on what has been seen least. Every earlier generation must have been learnt from.
  std::shared_ptr<const Brood> breed(CaseRange generation);

 private:
  Sightings sightings_;
  std::map<std::uint64_t, std::size_t> turns_;  // By the number of a kept case.
};

}  // namespace imp
