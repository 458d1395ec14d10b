#include "properties/property.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include "properties/theorems/families.hpp"
#include "src/logic/assertion.hpp"

namespace imp {

Verdict Property::judge(const Toolchain& tools, const Case& c) const {
  try {
    return check(tools, c);
  } catch (const FormulaTooLarge&) {
    return Verdict::over_budget();
  } catch (const Declined&) {
    return Verdict::declined();
  } catch (const Misbehaviour& misbehaviour) {
    return Verdict::fails(misbehaviour.how(), {{"the subject", misbehaviour.what()}});
  } catch (const CannotStart&) {
    throw;
  } catch (const Exhausted&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    return Verdict::fails("an exception was thrown", {{"its message", error.what()}});
  }
}

const Properties& properties() {
  static const Properties all = [] {
    Properties list;
    for (const auto family :
         {round_trip_properties,    wording_properties,      template_properties,
          json_shape_properties,    expr_properties,         operational_properties,
          denotational_properties,  compiler_properties,     dce_properties,
          hoare_properties,         vcg_properties,          absint_properties,
          checker_properties,       report_properties,       values_properties,
          structure_properties,     text_properties,         system_properties,
          solver_properties,        algebra_properties,      verify_part_properties,
          clause_properties,        store_search_properties, narration_properties,
          export_properties,        long_run_properties,     verify_verdict_properties,
          verify_properties,        pair_run_properties,     unroller_properties,
          equiv_verdict_properties, equiv_properties,        product_run_properties}) {
      for (Property& property : family()) {
        // A family may come from several files.
        const auto last =
            std::ranges::find(list.rbegin(), list.rend(), property.family(), &Property::family);
        list.insert(last == list.rend() ? list.end() : last.base(), std::move(property));
      }
    }
    return list;
  }();
  return all;
}

const Properties& claims() {
  static const Properties all = errata_claims();
  return all;
}

const Property* find_property(std::string_view id) {
  for (const Properties* list : {&properties(), &claims()}) {
    const auto found = std::ranges::find(*list, id, &Property::id);
    if (found != list->end()) return &*found;
  }
  return nullptr;
}

}  // namespace imp
