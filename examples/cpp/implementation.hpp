#pragma once

#include <impcheck/check.hpp>

#include "front/front.hpp"

/// The front end, as the operations that impcheck knows.
inline impcheck::Implementation implementation() {
  return {.run = [](auto& c, auto& store, auto most) { return front::Vm(c)(store, most); },
          .optimize = [](auto& c, auto&) { return front::optimise(c); },
          .parse = front::parse};
}
