#pragma once

#include <string>
#include <vector>

#include "src/support/source.hpp"

namespace imp {

/// What programs that an interpreter accepts suggest about its syntax. All of it is only tried.
struct Examples {
  struct Frame {
    std::string prologue;
    std::string declare;
    std::string opening;
    std::string epilogue;
  };
  struct Header {
    std::string opener;  // As `while`.
    std::string middle;  // As `do`. May be empty.
    bool operator==(const Header&) const = default;
  };

  std::vector<std::string> tokens;
  std::vector<std::string> assignments;  // Patterns.
  std::vector<std::string> keywords;
  std::vector<std::string> symbols;
  std::vector<Frame> frames;
  std::vector<Header> headers;
  bool has_capitals = false;

  void add(const Source& source);
};

}  // namespace imp
