#include <functional>
#include <optional>
#include <string>

#include <fmt/format.h>
#include <impcheck/prove.hpp>

#include "harness/library/convert.hpp"
#include "properties/toolchain.hpp"
#include "src/core/walk.hpp"
#include "src/support/thread.hpp"
#include "src/syntax/read/parser.hpp"
#include "verifier/equiv.hpp"
#include "verifier/verification_text.hpp"

namespace imp {
namespace {

/// The prover recurses over formulas, which may be deeper than the caller's stack allows.
impcheck::Result on_a_large_stack(const std::function<impcheck::Result()>& prove) {
  impcheck::Result result;
  in_parallel(1, [&](std::size_t) { result = prove(); });
  return result;
}

VarSet observed_in(const Names& names, const std::optional<impcheck::Variables>& chosen) {
  VarSet observed;
  for (const Var x : chosen ? Variables{0} : names.all()) observed.insert(x);
  for (const std::string& name : chosen.value_or(impcheck::Variables())) {
    const std::optional<Var> x = names.find(name);
    if (!x) throw InputError(fmt::format("observe: neither program has a variable '{}'", name));
    observed.insert(*x);
  }
  return observed;
}

impcheck::Result prove_equal(const impcheck::Term& a, const impcheck::Term& b,
                             const impcheck::ProofOptions& options) {
  ProgramPair pair(program_of(a), program_of(b));
  const Names names = pair.names();
  const VarSet observed = observed_in(names, options.observe);
  const Equivalence found = compare_programs(Toolchain().verifier(), pair, observed,
                                             from_public(options.model), {}, Diligence::full);
  impcheck::Result result{impcheck::Status::inconclusive,
                          fmt::format("{}: {}\n", name(found.verdict), found.reason), std::nullopt};
  if (found.verdict == Equivalence::Verdict::proved) result.status = impcheck::Status::pass;
  if (found.verdict != Equivalence::Verdict::differ) return result;
  const PairWitness::Example& example = found.example.value();
  result.status = impcheck::Status::fail;
  result.report +=
      fmt::format("  from {}\n  the first {}\n  the second {}\n", show(example.start, names),
                  show(example.runs[0], names), show(example.runs[1], names));
  result.counterexample = {options.model, a, to_public(example.start, names),
                           to_public(observed, names)};
  return result;
}

impcheck::Result prove_triple(Program program, Model model, const impcheck::ProofOptions& options) {
  const Program commands = erased(program);
  const Toolchain tools;
  const Correctness correctness = options.total ? Correctness::total : Correctness::partial;
  const Verification found =
      options.infer
          ? verify_inferring(tools.verifier(), program, model, correctness, {}, Diligence::full)
          : verify(tools.verifier(), program, model, correctness, {});
  impcheck::Result result{impcheck::Status::inconclusive, to_text(found, program), std::nullopt};
  if (found.verdict() == Verification::Verdict::proved) result.status = impcheck::Status::pass;
  if (!found.refutation) return result;
  result.status = impcheck::Status::fail;
  result.counterexample = {options.model,
                           to_public(commands.body(), commands),
                           to_public(found.refutation->start, program.names),
                           {}};
  return result;
}

}  // namespace
}  // namespace imp

namespace impcheck {

Result equiv(const Term& a, const Term& b, const ProofOptions& options) {
  return imp::on_a_large_stack([&] { return imp::prove_equal(a, b, options); });
}

Result verify(const Term& pre, const Term& program, const Term& post, const ProofOptions& options) {
  return imp::on_a_large_stack([&] {
    imp::Program triple = imp::program_of(program);
    triple.set_pre(imp::from_public(pre, imp::Sort::assertion, triple));
    triple.set_post(imp::from_public(post, imp::Sort::assertion, triple));
    return imp::prove_triple(triple, imp::from_public(options.model), options);
  });
}

Result verify(std::string_view triple, const ProofOptions& options) {
  return imp::on_a_large_stack([&] {
    imp::Model model = imp::from_public(options.model);
    imp::Program program = imp::read_text(triple, imp::c::Purpose::verify, model);
    return imp::prove_triple(std::move(program), model, options);
  });
}

}  // namespace impcheck
