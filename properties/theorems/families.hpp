#pragma once

// Most are in the file of their name.

#include <cstdint>

#include "properties/property.hpp"

namespace imp {

/// For a property that makes up its own inputs, and wants the cheapest case to seed them.
inline constexpr Demand kSeedOnly{
    .scale = Scale::tiny, .shape = Shape::loop_free, .choice = true, .is_seed_only = true};

/// A lone proof, or any one dear case, is too often undecided for a verdict to rest on it.
constexpr std::uint64_t kLeastProofs = 5;

Properties round_trip_properties();
Properties wording_properties();
Properties template_properties();
Properties json_shape_properties();
Properties expr_properties();
Properties operational_properties();
Properties denotational_properties();
Properties compiler_properties();
Properties dce_properties();
Properties hoare_properties();
Properties vcg_properties();
Properties absint_properties();
Properties checker_properties();
Properties report_properties();
Properties values_properties();
Properties structure_properties();
Properties text_properties();
Properties system_properties();
Properties solver_properties();
Properties algebra_properties();
Properties verify_part_properties();
Properties clause_properties();
Properties store_search_properties();
Properties narration_properties();
Properties export_properties();
Properties long_run_properties();
Properties verify_verdict_properties();
Properties verify_properties();
Properties pair_run_properties();
Properties unroller_properties();
Properties equiv_verdict_properties();
Properties equiv_properties();
Properties product_run_properties();
Properties errata_claims();

}  // namespace imp
