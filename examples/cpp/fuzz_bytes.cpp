// Plain libFuzzer on bytes, with the same oracle. It is here only to compare fuzz.cpp with.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <string>

#include "front/front.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using impcheck::Outcome;
  impcheck::Term program;
  try {
    program = front::parse(std::string(data, data + size));
  } catch (const std::runtime_error&) {
    return 0;
  }
  const impcheck::Run expected = impcheck::run(program, {});
  const impcheck::Run optimised = impcheck::run(front::optimise(program), {});
  if (expected.outcome == Outcome::terminates && front::Vm(program)({}) != expected) std::abort();
  if (expected.outcome == Outcome::wrong || expected.outcome == Outcome::unknown) return 0;
  if (optimised.outcome != expected.outcome && optimised.outcome != Outcome::unknown) std::abort();
  for (const auto& [name, value] : optimised.store) {
    if (expected.store.at(name) != value) std::abort();
  }
  return 0;
}
