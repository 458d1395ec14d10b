#include <impcheck/fuzz.hpp>

#include "implementation.hpp"

IMPCHECK_FUZZ_IMPLEMENTATION({.run = implementation().run, .optimize = implementation().optimize});
