#pragma once

// A guess at the structure of a text, from its brackets and the usual keywords.

#include <cstddef>
#include <string_view>
#include <vector>

namespace imp {

/// Offsets in a text.
struct Extent {
  std::size_t begin = 0;
  std::size_t end = 0;
};

struct Outline {
  /// `( ... )`, `{ ... }` or `while ... done`, and the parts between its own tokens.
  struct Block {
    Extent whole;
    std::vector<Extent> parts;
  };

  /// The outer ones first.
  std::vector<Block> blocks;
  /// By how deeply they are nested, each with the `;` that ends it.
  std::vector<std::vector<Extent>> statements;
};

Outline outline_of(std::string_view text);

}  // namespace imp
