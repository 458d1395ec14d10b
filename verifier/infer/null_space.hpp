#pragma once

#include <cstddef>
#include <vector>

#include "src/logic/polynomial.hpp"

namespace imp {

/// The values that one term had in a list of states.
using Column = std::vector<Int>;

/// Polynomials that were 0 in every state, in which factor i stands for `columns[i]`. None is a
/// multiple of another, and each says what the later columns are in terms of the earlier.
/// The degree is as high as the number of monomials allows; past that, it rises further for the
/// products of the first `favoured` columns alone.
std::vector<Polynomial> vanishing_polynomials(const std::vector<Column>& columns,
                                              std::size_t max_degree, std::size_t favoured);

}  // namespace imp
