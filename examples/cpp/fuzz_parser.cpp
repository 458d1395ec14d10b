#include <impcheck/fuzz.hpp>

#include "front/front.hpp"

IMPCHECK_FUZZ_PARSER(front::parse);
