#pragma once

// The properties that each file registers.

#include <string_view>

#include "properties/property.hpp"

namespace imp {

/// For a property that makes up its own inputs, and wants the cheapest case to seed them.
inline constexpr GeneratorParameters kSeedOnly{
    .scale = Scale::tiny, .shape = Shape::loop_free, .choice = true, .is_seed_only = true};

// theorems/
Properties expr_properties();
Properties operational_properties();
Properties denotational_properties();
Properties compiler_properties();
Properties dce_properties();
Properties hoare_properties();
Properties vcg_properties();
Properties absint_properties();
Properties errata_claims();

// extras/
Properties reader_properties();
Properties parser_properties();
Properties run_properties();
Properties quick_engine_properties();
Properties optimiser_properties();
Properties condition_properties();
Properties annotation_properties();
Properties verify_properties();
Properties equiv_properties();

// self/
Properties format_properties();
Properties wording_properties();
Properties template_properties();
Properties json_shape_properties();
Properties checker_properties();
Properties long_bound_properties();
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
Properties pair_run_properties();
Properties unroller_properties();
Properties equiv_verdict_properties();
Properties planted_flaw_properties();
Properties product_run_properties();

/// The text of corpus/theorems.tsv, which is built in.
std::string_view table_of_theorems();

}  // namespace imp
