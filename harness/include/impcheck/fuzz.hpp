#pragma once

// libFuzzer targets. Link with impcheck::fuzz, and use one of these macros in one source file. See
// docs/fuzzing.md.

#include <cstddef>
#include <cstdint>

#include <impcheck/check.hpp>
#include <impcheck/detail.hpp>

/// A target whose body is run on cases. It fails by throwing, crashing or never ending. `Options`
/// may follow the parameter.
///
///     IMPCHECK_FUZZ(const impcheck::Case& c) { fold(c.program); }
#define IMPCHECK_FUZZ(parameter, ...)                                                  \
  static void impcheck_fuzz_body(parameter);                                           \
  IMPCHECK_DETAIL_FUZZER(                                                              \
      ::impcheck::detail::make_fuzzer(impcheck_fuzz_body __VA_OPT__(, ) __VA_ARGS__)); \
  static void impcheck_fuzz_body(parameter)

/// A target that holds an `Implementation` to its theorems. `Options` may follow it.
///
///     IMPCHECK_FUZZ_IMPLEMENTATION({.optimize = my_optimiser});
#define IMPCHECK_FUZZ_IMPLEMENTATION(...) \
  IMPCHECK_DETAIL_FUZZER(::impcheck::detail::implementation_fuzzer(__VA_ARGS__))

/// A target for a parser, as `Implementation::parse` describes one. It changes trees, tokens and
/// bytes, and checks the tree wherever that is known. `Options` may follow the parser.
///
///     IMPCHECK_FUZZ_PARSER(my_parser, {.syntax = "c"});
#define IMPCHECK_FUZZ_PARSER(parser, ...) \
  IMPCHECK_FUZZ_IMPLEMENTATION({.parse = (parser)} __VA_OPT__(, ) __VA_ARGS__)

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

#define IMPCHECK_DETAIL_FUZZER(...)                                                             \
  namespace {                                                                                   \
  ::impcheck::detail::Fuzzer& impcheck_fuzzer() {                                               \
    static const auto fuzzer = __VA_ARGS__;                                                     \
    return *fuzzer;                                                                             \
  }                                                                                             \
  extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {                                \
    return ::impcheck::detail::initialize(impcheck_fuzzer(), *argc, *argv);                     \
  }                                                                                             \
  extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {           \
    return ::impcheck::detail::test_one(impcheck_fuzzer(), data, size);                         \
  }                                                                                             \
  extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,          \
                                                 std::size_t max_size, unsigned seed) {         \
    return ::impcheck::detail::mutate(impcheck_fuzzer(), data, size, max_size, seed,            \
                                      LLVMFuzzerMutate);                                        \
  }                                                                                             \
  extern "C" std::size_t LLVMFuzzerCustomCrossOver(const std::uint8_t* first,                   \
                                                   std::size_t first_size,                      \
                                                   const std::uint8_t* second,                  \
                                                   std::size_t second_size, std::uint8_t* out,  \
                                                   std::size_t max_size, unsigned seed) {       \
    return ::impcheck::detail::cross(impcheck_fuzzer(), first, first_size, second, second_size, \
                                     out, max_size, seed);                                      \
  }                                                                                             \
  }                                                                                             \
  static_assert(true)
