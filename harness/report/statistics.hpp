#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace imp {

/// How many of the sampled cases fall under each label.
struct Distribution {
  struct Bar {
    std::string label;
    std::uint64_t cases = 0;
  };
  std::string name;
  std::vector<Bar> bars;
};

/// What the first cases of each property look like.
struct Statistics {
  std::uint64_t cases = 0;
  std::uint64_t nodes = 0;  // Of all their programs together.
  std::vector<Distribution> distributions;

  /// Both have the same labels, unless one is empty.
  void add(const Statistics& other) {
    cases += other.cases;
    nodes += other.nodes;
    if (distributions.empty()) {
      distributions = other.distributions;
      return;
    }
    for (std::size_t i = 0; i < other.distributions.size(); ++i) {
      for (std::size_t j = 0; j < other.distributions[i].bars.size(); ++j)
        distributions.at(i).bars.at(j).cases += other.distributions[i].bars[j].cases;
    }
  }
};

}  // namespace imp
