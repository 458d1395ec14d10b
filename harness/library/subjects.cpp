#include "harness/library/subjects.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "harness/check/reference.hpp"
#include "harness/library/convert.hpp"
#include "harness/library/settings.hpp"
#include "harness/subject/outside.hpp"
#include "src/logic/assertion.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

using impcheck::detail::Judgement;

/// Set by the headers for GoogleTest and RapidCheck, in a program that includes them.
struct Hooks {
  impcheck::detail::AssertionCatcher catch_assertions = nullptr;
  impcheck::detail::ExceptionReader read_exception = nullptr;
};
constinit Hooks hooks;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables): see above

Verdict verdict_of(const Judgement& judgement) {
  if (judgement.verdict == impcheck::Verdict::holds) return Verdict::holds();
  if (judgement.verdict == impcheck::Verdict::undecided)
    return Verdict::premise_false("it answers undecided");
  if (judgement.message.empty()) return Verdict::fails("the property is false");
  return Verdict::fails("an assertion fails",
                        {{"its message", std::string(trimmed(judgement.message))}});
}

/// `check`, unless an assertion in the user's code says otherwise.
Verdict with_assertions(const std::function<Verdict()>& check, const impcheck::Options& options) {
  if (hooks.catch_assertions == nullptr) return check();
  Verdict verdict = Verdict::holds();
  const Judgement heard =
      hooks.catch_assertions([&] { verdict = check(); }, options.jobs == 1 || options.isolate);
  const bool is_stronger = heard.verdict == impcheck::Verdict::fails ||
                           (heard.verdict == impcheck::Verdict::undecided && !verdict.failed());
  return is_stronger ? verdict_of(heard) : verdict;
}

ParserAnswer answer_of(const impcheck::Implementation& own, const std::string& text) {
  ParserAnswer answer;
  try {
    const std::optional<impcheck::Term> tree = own.parse(text);
    answer.accepts = tree.has_value();
    answer.said = tree ? "" : "nothing";
    if (tree) answer.tree = program_of(*tree);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    answer.said = error.what();
  } catch (...) {
    answer.said = "an exception";
  }
  return answer;
}

Operations operations_from(const impcheck::Implementation& own) {
  const auto source = [](const Program& program) {
    const Program commands = erased(program);
    return to_public(commands.body(), commands);
  };
  Operations operations;
  if (own.run) {
    operations.run = [=](Model model, const Program& program, const Store& store,
                         std::uint64_t max_iterations) {
      const impcheck::Run run =
          own.run(source(program), to_public(store, program.names), max_iterations);
      return Run{from_public(run.outcome), from_public(run.store, program.names, model.unset)};
    };
  }
  if (own.compile) {
    operations.compile = [=](Model, const Program& program, Names& names) {
      Code code;
      for (const std::string& line : own.compile(source(program)))
        code.push_back(read_instruction(line, names));
      return code;
    };
  }
  if (own.optimize) {
    operations.optimize = [=](Model, const Program& program, const VarSet& live) {
      Program result = blank_like(program);
      result.set_body(from_public(own.optimize(source(program), to_public(live, program.names)),
                                  Sort::command, result));
      return result;
    };
  }
  if (own.analyze) {
    operations.analyze = [=](Model, const Program& program, const Ranges& start) {
      const std::optional<impcheck::Ranges> end =
          own.analyze(source(program), to_public(start, program.names));
      return end ? std::optional(from_public(*end, program.names)) : std::nullopt;
    };
  }
  if (own.vcg) {
    operations.vcg = [=](Model, Program& program) {
      const auto part = [&](Term t) { return to_public(or_true(program.tree, t), program); };
      Conditions conditions;
      for (const impcheck::Term& p :
           own.vcg(part(program.pre()), part(program.body()), part(program.post())))
        conditions.push_back(from_public(p, Sort::assertion, program));
      return conditions;
    };
  }
  if (own.parse) operations.parse = [=](const std::string& text) { return answer_of(own, text); };
  return operations;
}

class LibraryConnection final : public OutsideConnection {
 public:
  LibraryConnection(const Scope& scope, const Operations& operations,
                    const impcheck::Options& options)
      : OutsideConnection(scope), operations_(operations), options_(options) {}

  Operations operations(Timeout /*timeout*/) override { return operations_; }
  Verdict check(const Property& property, const Case& c, Timeout timeout) override {
    return with_assertions([&] { return OutsideConnection::check(property, c, timeout); },
                           options_);
  }

 private:
  const Operations& operations_;
  const impcheck::Options& options_;
};

class ImplementationSubject final : public OutsideSubject {
 public:
  ImplementationSubject(Operations operations, impcheck::Options options)
      : OutsideSubject(Connectives::short_circuit),
        operations_(std::move(operations)),
        options_(std::move(options)) {
    std::ranges::copy_if(kEvery<Service>, std::back_inserter(offered_),
                         [&](Service service) { return operations_.has(service); });
    if (offered_.empty()) throw InputError("the implementation has no operation to check");
    speak(parser_dialect(find_notation(options_.syntax), Channel::bytes));
    // Its properties are asked for before it is probed, to choose among saved cases.
    Probes early;
    settle(early, offered_);
  }

  Probes probe(const Constraints& constraints, Deadline /*cutoff*/) override {
    Probes probes{constraints};
    settle(probes, offered_, {Construct::assert_});
    return probes;
  }
  /// They would name flags of the command line.
  std::vector<std::string> hints(const Report& /*report*/, Deadline /*cutoff*/) override {
    return {};
  }

 private:
  std::unique_ptr<OutsideConnection> connect() override {
    return std::make_unique<LibraryConnection>(scope(), operations_, options_);
  }

  Operations operations_;
  impcheck::Options options_;
  std::vector<Service> offered_;
};

Verdict judged_by(const impcheck::detail::Body& body, const impcheck::Case& c) try {
  return verdict_of(body(c));
} catch (...) {
  const std::optional<Judgement> read =
      hooks.read_exception == nullptr ? std::nullopt : hooks.read_exception();
  return read ? verdict_of(*read) : verdict_of_exception();
}

}  // namespace

std::unique_ptr<Subject> implementation_subject(const impcheck::Implementation& implementation,
                                                const impcheck::Options& options) {
  return std::make_unique<ImplementationSubject>(operations_from(implementation), options);
}

std::unique_ptr<Subject> property_subject(const std::string& name,
                                          const impcheck::detail::Body& body,
                                          const impcheck::Options& options) {
  const auto check = [body, options](const Toolchain&, const Case& c) {
    if (!has_outcome(c, options)) return Verdict::premise_false("the run has another outcome");
    return with_assertions([&] { return judged_by(body, to_public(c)); }, options);
  };
  return std::make_unique<Reference>(Properties{{.id = name,
                                                 .statement = "A property of your own.",
                                                 .inputs = inputs_of(options),
                                                 .check = check}});
}

}  // namespace imp

bool impcheck::detail::set_assertion_catcher(AssertionCatcher catcher) {
  imp::hooks.catch_assertions = catcher;
  return true;
}

bool impcheck::detail::set_exception_reader(ExceptionReader reader) {
  imp::hooks.read_exception = reader;
  return true;
}
